/* The emulated bench: the emulated Pico, a virtual module, and an analyzer without skew. */
#include "host/bench/backend.h"
#include "host/bench/emulated/pico.h"
#include "host/bench/firmware_image.h"
#include "host/bench/timing_plan.h"
#include "host/judge/capture/sigrok_writer.h"

#define REPLY_TIMEOUT_MS 1000
#define MIN_RATE_HZ 100000
#define MAX_RATE_HZ 2000000000

struct emulated_bench {
    char *analyzer_name;
    char *image_path;
    struct defects defects;
    struct wires wires;
    struct pico *pico;

    struct sigrok_writer *writer; /* while it captures */
    struct pin_translator translator;
    int64_t start_ps;
    uint64_t rate_hz;
};

static void *create(const struct bench_choice *choice, struct bench_facts *facts, GError **error)
{
    uint64_t rate_hz = choice->samplerate_hz ? choice->samplerate_hz : USUAL_SAMPLE_RATE_HZ;
    if (rate_hz < MIN_RATE_HZ || rate_hz > MAX_RATE_HZ) {
        error_set(error, EXIT_BAD_INPUT, "--samplerate: the emulated analyzer takes %s to %s",
                  rate_text(MIN_RATE_HZ).text, rate_text(MAX_RATE_HZ).text);
        return NULL;
    }
    struct defects defects;
    char *image_path = defects_parse(choice->fault, &defects, error)
                           ? firmware_image_find(choice->firmware, error)
                           : NULL;
    if (!image_path) {
        return NULL;
    }
    struct emulated_bench *bench = g_new0(struct emulated_bench, 1);
    bench->image_path = image_path;
    bench->defects = defects;
    bench->analyzer_name = g_strconcat("virtual, ", rate_text((double)rate_hz).text, NULL);
    *facts = (struct bench_facts){.name = "emulated",
                                  .analyzer = bench->analyzer_name,
                                  .rate_hz = rate_hz,
                                  .resolution = {sample_period_ps_at(rate_hz), 0}};
    return bench;
}

static void destroy(void *self)
{
    struct emulated_bench *bench = self;
    pico_stop(bench->pico);
    g_free(bench->analyzer_name);
    g_free(bench->image_path);
    g_free(bench);
}

static bool start_pico(void *self, struct link *link, GError **error)
{
    struct emulated_bench *bench = self;
    if (!bench->pico || !pico_reset(bench->pico)) {
        pico_stop(bench->pico);
        bench->pico = pico_start(bench->image_path, &bench->wires, error);
    }
    link->reply_timeout_ms = REPLY_TIMEOUT_MS;
    link->port = pico_port(bench->pico);
    return bench->pico;
}

/* The Pico runs only when it is asked to, so its process can wait for the next start. */
static void stop_pico(void *self)
{
    struct emulated_bench *bench = self;
    g_clear_pointer(&bench->writer, sigrok_writer_free);
    wires_clear(&bench->wires);
}

static signal_set probes(const void *self, const struct module_spec *module)
{
    (void)self;
    return module_signals(module);
}

static void record_change(void *self, int64_t at_ps, pin_set levels)
{
    struct emulated_bench *bench = self;
    sigrok_writer_set(bench->writer, first_sample_from(at_ps - bench->start_ps, bench->rate_hz),
                      pin_translate(&bench->translator, levels));
}

/*
 * A user's driver is judged by the datasheet, which knows nothing of the rig's transceiver. The
 * rail is that of a quick load switch, so that any settle_us of a profile will do.
 */
static struct bench_parts parts_for(const struct take *take)
{
    enum transceiver kind = take->own_pins ? TRANSCEIVER_OBLIGING : TRANSCEIVER_BY_DIR;
    return (struct bench_parts){.transceiver = take->level_shifted ? kind : NO_TRANSCEIVER,
                                .rail_decay_ps = USUAL_RAIL_DECAY_PS};
}

/* Starting on a whole millisecond keeps earlier cases from shifting this one against the timer. */
static bool start_capture(void *self, struct take *take, GError **error)
{
    struct emulated_bench *bench = self;
    const struct module_spec *module = take->module;
    struct defects defects = bench->defects;
    if ((take->defects && !defects_parse(take->defects, &defects, error)) ||
        (take->follows_calls && !pico_watch(bench->pico, false, error)) ||
        !pico_run_until(bench->pico, (pico_now_ps(bench->pico) / PS_PER_MS + 2) * PS_PER_MS,
                        error)) {
        return false;
    }
    bench->start_ps = pico_now_ps(bench->pico);
    take->origins = pico_origins(bench->pico);
    origins_restart(take->origins, bench->start_ps);
    bench->rate_hz = take->rate_hz;
    bench->writer = sigrok_writer_new(module_signals(module), bench->rate_hz);
    pin_translator_init(&bench->translator, module_signals(module));
    bench->wires.parts = parts_for(take);
    wires_plug_in(&bench->wires, virtual_module_new(module, &defects), bench->start_ps);
    bench->wires.listener = (struct wire_listener){record_change, bench};
    record_change(bench, bench->start_ps, bench->wires.levels);
    return true;
}

static GBytes *finish_capture(void *self, struct take *take, GError **error)
{
    (void)error;
    struct emulated_bench *bench = self;
    struct bench_notes notes = {.emulated = true, .contention = bench->wires.contention};
    take->read_against_dir = bench->wires.read_against_dir;
    notes.contention.first_ps -= bench->start_ps;
    bench->wires.listener = (struct wire_listener){0};
    uint64_t end = first_sample_from(pico_now_ps(bench->pico) - bench->start_ps, bench->rate_hz);
    return sigrok_writer_finish(g_steal_pointer(&bench->writer), end + 1, &notes);
}

const struct bench_backend emulated_backend = {create, destroy,       start_pico,    stop_pico,
                                               probes, start_capture, finish_capture};
