#include "host/jobs/trace/traced_run.h"

#include "host/base/files.h"

#define TURN_PS (20 * PS_PER_MS)
#define OUTPUT_KEPT 4096

/* Sleep costs nothing to emulate, so all but the first of these bound the work, not the time. */
#define SETTLED_AFTER_PS (5 * PS_PER_S)
#define WORK_BEFORE_PICTURE_NS 3000000000
#define WORK_AFTER_PICTURE_NS 300000000
#define ENOUGH_REPAINTS 12
#define ENOUGH_EDGES 4000000
#define ENOUGH_EDGES_TO_SURVEY 200000
#define MOST_EDGES 30000000

#define LONGEST_WAIT_FOR_PAUSE_PS (50 * PS_PER_MS)

struct session {
    const struct traced_run_request *request;
    struct traced_run *recording;
    struct pico *pico;
    GString *usb_output;
    int64_t worked_until_shown_ns;
};

size_t traced_run_count(const struct traced_run *recording, const char *key)
{
    json_object *array = json_object_object_get(recording->report, key);
    return array ? json_object_array_length(array) : 0;
}

json_object *traced_run_item(const struct traced_run *recording, const char *key, size_t index)
{
    return json_object_array_get_idx(json_object_object_get(recording->report, key), index);
}

enum gpio_function traced_run_function(const struct traced_run *recording, int gpio)
{
    return (enum gpio_function)json_object_get_int(traced_run_item(recording, "functions", gpio));
}

const char *gpio_function_name(enum gpio_function function)
{
    static const char *const names[] = {NULL,  "SPI",  "UART", "I2C",   "PWM",
                                        "SIO", "PIO0", "PIO1", "clock", "USB"};
    return function < COUNT_OF(names) ? names[function] : NULL;
}

static void keep_end(GString *text, const void *more, size_t size)
{
    g_string_append_len(text, more, (gssize)size);
    g_string_erase(text, 0, (gssize)(text->len - MIN(text->len, OUTPUT_KEPT)));
}

static const struct model *model_of(const struct traced_run *recording)
{
    const struct virtual_module *module = recording->board->wires.module;
    return module ? virtual_module_model(module) : NULL;
}

static bool take_turn(struct session *session, int64_t duration_ps, GError **error)
{
    struct traced_run *recording = session->recording;
    if (!pico_take_turn(session->pico, duration_ps, &recording->stop, error)) {
        return false;
    }
    recording->end_ps = pico_now_ps(session->pico);
    json_object_put(recording->report);
    recording->report = json_object_get(pico_report(session->pico));
    const char *uart = json_text(recording->report, "uart");
    keep_end(recording->output, uart, strlen(uart));
    g_autoptr(GByteArray) usb = g_byte_array_new();
    pico_take_received(session->pico, usb);
    keep_end(session->usb_output, usb->data, usb->len);
    if (!recording->shown) {
        session->worked_until_shown_ns = json_integer(recording->report, "worked_ns");
        recording->shown = model_of(recording) && model_of(recording)->watch.shown;
    }
    return true;
}

static bool has_repainted_enough(const struct traced_run *recording)
{
    const struct model *model = model_of(recording);
    uint64_t edges = recording->board->edges;
    if (!model) {
        return edges >= ENOUGH_EDGES_TO_SURVEY;
    }
    uint64_t dots = (uint64_t)model->module->width * (uint64_t)model->module->height;
    uint64_t frame_bytes =
        model->module->controller->pixel_format == PIXELS_RGB565 ? 2 * dots : dots / 8;
    return model->frames->pixel_bytes >= ENOUGH_REPAINTS * frame_bytes ||
           (recording->shown && edges >= ENOUGH_EDGES);
}

static const char *reason_to_settle(const struct session *session)
{
    const struct traced_run *recording = session->recording;
    int64_t worked_ns = json_integer(recording->report, "worked_ns");
    if (has_repainted_enough(recording)) {
        return "the program goes on repainting";
    }
    if (!recording->shown) {
        return worked_ns >= WORK_BEFORE_PICTURE_NS ? "the CPU had worked for 3 s" : NULL;
    }
    if (recording->end_ps - recording->board->last_edge_ps >= SETTLED_AFTER_PS) {
        return "the picture had settled";
    }
    return worked_ns - session->worked_until_shown_ns >= WORK_AFTER_PICTURE_NS
               ? "the picture was up, and the CPU stays busy"
               : NULL;
}

static const char *reason_to_stop(const struct session *session, int64_t limit_ps)
{
    const struct traced_run *recording = session->recording;
    if (recording->stop != PICO_RUNS) {
        return "the Pico had stopped";
    }
    if (recording->board->edges >= MOST_EDGES) {
        return "a trace holds at most 30 million edges";
    }
    if (recording->end_ps >= limit_ps) {
        return "the time was up";
    }
    if (session->request->duration_ps) {
        return NULL;
    }
    bool rests = recording->end_ps - recording->board->last_edge_ps > REST_PS;
    return traced_run_count(recording, "cores") == 0 && rests ? "the program had ended"
                                                              : reason_to_settle(session);
}

/* So that the last frame is whole, if the program ever pauses. */
static bool run_to_pause(struct session *session, GError **error)
{
    struct traced_run *recording = session->recording;
    int64_t limit_ps = recording->end_ps + LONGEST_WAIT_FOR_PAUSE_PS;
    while (recording->stop == PICO_RUNS && recording->end_ps < limit_ps &&
           recording->end_ps - recording->board->last_edge_ps < FRAME_PAUSE_PS) {
        if (!take_turn(session, FRAME_PAUSE_PS / 2, error)) {
            return false;
        }
    }
    return true;
}

static bool run(struct session *session, GError **error)
{
    const struct traced_run_request *request = session->request;
    struct traced_run *recording = session->recording;
    int64_t limit_ps = request->duration_ps ? request->duration_ps : USUAL_TRACE_S * PS_PER_S;
    if (!pico_watch(session->pico, request->slow, error)) {
        return false;
    }
    while (!recording->ending) {
        if (!take_turn(session, MIN(TURN_PS, limit_ps - recording->end_ps), error)) {
            return false;
        }
        if (request->show_progress) {
            request->show_progress(recording->end_ps, limit_ps, request->slow);
        }
        recording->ending = reason_to_stop(session, limit_ps);
    }
    if (recording->output->len == 0) {
        keep_end(recording->output, session->usb_output->str, session->usb_output->len);
    }
    return (request->duration_ps || run_to_pause(session, error)) &&
           vcd_writer_close(&recording->board->writer, recording->end_ps, error);
}

struct traced_run *traced_run_make(const struct traced_run_request *request, GError **error)
{
    g_autoptr(traced_run_t) recording = g_new0(struct traced_run, 1);
    recording->output = g_string_new(NULL);
    recording->folder = g_dir_make_tmp("panelrig-trace-XXXXXX", error);
    if (!recording->folder) {
        return NULL;
    }
    g_autofree char *name = g_path_get_basename(request->image_path);
    recording->capture_path = g_strdup_printf("%s/%.200s.vcd", recording->folder, name);
    recording->board = users_board_new(&request->wiring, recording->capture_path, error);
    struct pico *pico =
        recording->board
            ? pico_start_on(request->image_path, users_board_for_pico(recording->board), error)
            : NULL;
    if (!pico) {
        return NULL;
    }
    g_autoptr(GString) usb_output = g_string_new(NULL);
    recording->board->pico = pico;
    bool ran = run(&(struct session){request, recording, pico, usb_output}, error);
    recording->board->pico = NULL;
    recording->origins = pico_steal_origins(pico);
    pico_stop(pico);
    return ran ? g_steal_pointer(&recording) : NULL;
}

void traced_run_free(struct traced_run *recording)
{
    if (!recording) {
        return;
    }
    users_board_free(recording->board);
    if (recording->folder) {
        folder_remove(recording->folder);
    }
    g_free(recording->folder);
    g_free(recording->capture_path);
    origins_free(recording->origins);
    json_object_put(recording->report);
    g_string_free(recording->output, true);
    g_free(recording);
}
