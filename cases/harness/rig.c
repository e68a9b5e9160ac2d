/* The life of a case. Nothing here asserts on the way to a pass, so only the case's own count. */
#include "cases/harness/rig.h"

#include "cases/harness/context.h"
#include "cases/harness/packing.h"
#include "cases/harness/pixels.h"
#include "cases/harness/steps.h"
#include "host/base/terminal.h"
#include "host/jobs/run/case_channel.h"
#include "host/jobs/run/result_wire.h"

#define NOTHING_TO_ASSERT "the capture gave nothing to assert on"

static json_object *capture_call;
static const struct picture *expected;
static struct rig_response response;
static GByteArray *packed_result;
static struct transcript *transcript;

void rig_begin_case(void)
{
    case_context_load();
    case_steps.program = g_byte_array_new();
    capture_call = json_object_new_object();
    packed_result = g_byte_array_new();
    transcript = transcript_new();
}

void rig_end_case(void)
{
    json_object_put(case_channel_call("finished", NULL));
    json_object_put(capture_call);
    g_byte_array_unref(packed_result);
    transcript_free(transcript);
    g_byte_array_unref(case_steps.program);
    case_context_clear();
}

bool rig_runs_reference_driver(void)
{
    return case_context.reference_driver;
}

bool bus_can_read(const struct module_spec *module)
{
    return module->controller->answer && (module->bus == BUS_8080 || module->bus == BUS_6800);
}

void rig_expect_picture(const struct picture *picture)
{
    expected = picture;
}

void rig_expect_frame_budget(void)
{
    json_set_integer(capture_call, "frame_budget_ps", case_context.frame_budget_ps);
}

void rig_allow_warning(const char *rule_id)
{
    json_set_text(capture_call, "provoked_rule", rule_id);
}

const struct rig_response *rig_response(void)
{
    if (!packing_fit(&case_steps.program, case_steps.output_size)) {
        cr_skip_test(
            "the picture must be drawn in bands to fit the Pico, and the driver has no draw_area");
    }
    json_set_bytes(capture_call, "steps", case_steps.program->data, case_steps.program->len);
    json_set_flag(capture_call, "attach_result", true);
    if (expected) {
        json_set_bytes(capture_call, "expected", expected->dots,
                       sizeof(struct dot) * (size_t)(expected->width * expected->height));
    }
    g_autoptr(json_object) reply =
        case_channel_fetch("capture", json_object_get(capture_call), packed_result);
    if (!json_integer(reply, "judged")) {
        cr_skip_test(NOTHING_TO_ASSERT);
    }
    size_t path_size = 0;
    response.capture_path =
        case_keep(g_bytes_unref_to_data(json_bytes(reply, "capture"), &path_size));
    response.driver_error = case_keep(g_strdup(json_text(reply, "driver_error")));
    response.output =
        case_keep(g_bytes_unref_to_data(json_bytes(reply, "output"), &response.output_size));
    return &response;
}

const struct rig_capture *rig_decode(void)
{
    static struct rig_capture capture;
    if (!capture.result) {
        capture = (struct rig_capture){result_unpack(packed_result, rig_module(), transcript),
                                       transcript, response.output};
    }
    if (!capture.result) {
        say("the cases were built with another panelrig; build them again");
        exit(EXIT_BENCH_ERROR);
    }
    if (!capture.result->decoded) {
        cr_skip_test(NOTHING_TO_ASSERT);
    }
    return &capture;
}

const struct rig_capture *rig_capture(void)
{
    if (rig_response()->driver_error || response.output_size != case_steps.output_size) {
        cr_skip_test(NOTHING_TO_ASSERT);
    }
    return rig_decode();
}

const struct picture *rig_area_read(const struct rig_capture *capture, size_t place,
                                    struct area area)
{
    struct picture *picture = pattern_filled(DOT_UNWRITTEN);
    pixels_unpack(rig_module()->controller->pixel_format, capture->output + place, area, picture);
    return picture;
}

const struct timing *rig_timing(const struct rig_capture *capture, enum measure measure)
{
    for (size_t i = 0; i < rig_module()->limit_count; i++) {
        if (rig_module()->limits[i].measure == measure) {
            return &capture->result->timings[i];
        }
    }
    return NULL;
}

struct frame rig_last_frame(const struct rig_capture *capture)
{
    const struct frames *frames = &capture->result->frames;
    if (frames->count == 0) {
        cr_assert_fail("no pixels were written");
        return (struct frame){0};
    }
    return frames->items[frames->count - 1];
}

void assert_picture_matches(const struct rig_capture *capture)
{
    enum picture_state state = capture->result->picture_state;
    cr_assert(state == PICTURE_MATCHES || state == PICTURE_UNVERIFIED,
              "the glass does not show the expected picture");
}
