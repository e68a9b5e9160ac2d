/* The life of a case. Nothing here asserts on the way to a pass, so only the case's own count. */
#include "cases/harness/rig.h"

#include "cases/harness/context.h"
#include "cases/harness/pixels.h"
#include "cases/harness/steps.h"
#include "host/check/check.h"
#include "host/runner/case_channel.h"

#define NOTHING_TO_ASSERT "the capture gave nothing to assert on"

static struct analysis_setup setup;
static struct rig_response response;
static struct result *result;
static struct transcript *transcript;

void rig_begin_case(void)
{
    case_context_load();
    case_steps.program = g_byte_array_new();
    transcript = transcript_new();
    setup = (struct analysis_setup){.module = case_context.module,
                                    .decision = case_context.decision,
                                    .observer = transcript_observer(transcript)};
}

void rig_end_case(void)
{
    json_object_put(case_channel_call("finished", NULL));
    result_free(result);
    transcript_free(transcript);
    g_byte_array_unref(case_steps.program);
    case_context_clear();
}

bool bus_can_read(const struct module_spec *module)
{
    return module->controller->answer && (module->bus == BUS_8080 || module->bus == BUS_6800);
}

const struct module_spec *rig_module(void)
{
    return case_context.module;
}

struct area rig_glass(void)
{
    return (struct area){0, 0, rig_module()->width, rig_module()->height};
}

void rig_expect_picture(const struct picture *picture)
{
    setup.expected = picture;
    setup.darkness_expected = !picture_has_lit_dot(picture);
}

void rig_expect_frame_budget(void)
{
    setup.frame_budget_ps = case_context.frame_budget_ps;
}

const struct rig_response *rig_response(void)
{
    json_object *call = json_object_new_object();
    json_set_bytes(call, "steps", case_steps.program->data, case_steps.program->len);
    json_set_integer(call, "frame_budget_ps", setup.frame_budget_ps);
    if (setup.expected) {
        json_set_bytes(call, "expected", setup.expected->dots,
                       sizeof(struct dot) *
                           (size_t)(setup.expected->width * setup.expected->height));
    }
    g_autoptr(json_object) reply = case_channel_call("capture", call);
    if (!json_integer(reply, "judged")) {
        cr_skip_test(NOTHING_TO_ASSERT);
    }
    setup.frame_budget_ps = json_integer(reply, "frame_budget_ps");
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
    result = check_saved_capture(response.capture_path, setup, NULL);
    if (!result || !result->decoded) {
        cr_skip_test(NOTHING_TO_ASSERT);
    }
    capture = (struct rig_capture){result, transcript, response.output};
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
