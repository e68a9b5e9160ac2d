#include "host/jobs/trace/trace.h"

#include "host/judge/capture/channel_map.h"
#include "host/judge/check.h"

void trace_inform(const struct traced_run *recording, struct capture *capture,
                  struct analysis_setup *setup)
{
    capture->bench = (struct bench_notes){
        .present = true, .emulated = true, .contention = recording->board->wires.contention};
    setup->witnessed = &recording->board->overtaking.findings;
}

static struct result *judge_slow_run(const struct trace *trace, struct analysis_setup setup,
                                     GError **error)
{
    struct traced_run_request request = trace->request;
    request.slow = true;
    g_autoptr(traced_run_t) recording = traced_run_make(&request, error);
    g_autoptr(capture_t) capture =
        recording ? capture_open(recording->capture_path, VCD_RATE_HZ, error) : NULL;
    struct channel_map map;
    struct result *result = NULL;
    if (capture && channel_map_build(capture, setup.module->bus, NULL, &map, error)) {
        trace_inform(recording, capture, &setup);
        check_capture(capture, &map, setup, &result, error);
    }
    return result;
}

static const struct incident *gravest_incident(const GArray *incidents)
{
    const struct incident *gravest = NULL;
    for (size_t i = 0; i < incidents->len; i++) {
        const struct incident *incident = &g_array_index(incidents, struct incident, i);
        gravest = !gravest || incident->kind > gravest->kind ? incident : gravest;
    }
    return gravest && gravest->kind != INCIDENT_REMARK ? gravest : NULL;
}

static void put_first(struct notes *reasons, const char *opening)
{
    for (size_t i = 0; i < reasons->count; i++) {
        struct note reason = reasons->items[i];
        if (g_str_has_prefix(reason.text, opening) && strchr(" :,", reason.text[strlen(opening)])) {
            memmove(reasons->items + 1, reasons->items, i * sizeof reason);
            reasons->items[0] = reason;
            return;
        }
    }
}

/* A failure stands only if the emulator can vouch for it. */
static bool weigh_failures(struct trace *trace, struct analysis_setup setup, struct result *result,
                           GError **error)
{
    const struct blame *gravest = blames_gravest(trace->blames);
    bool picture_fails = result->picture_state == PICTURE_WRONG;
    bool is_proven = gravest && !gravest->unsure && gravest->overtakes;
    bool is_unsure = gravest && gravest->unsure && (gravest->overtakes || !picture_fails);
    if (!is_proven && !is_unsure) {
        g_autoptr(result_t) slow = judge_slow_run(trace, setup, error);
        if (!slow) {
            return false;
        }
        blames_compare(trace->blames, slow);
        gravest = blames_gravest(trace->blames);
        picture_fails &= slow->picture_state == PICTURE_WRONG;
        is_unsure = (!gravest || gravest->unsure) && !picture_fails;
    }
    if (gravest && (is_unsure || !gravest->unsure)) {
        put_first(&result->reasons, gravest->name);
        trace->stack = gravest->stack;
    } else {
        put_first(&result->reasons, "the picture is wrong");
    }
    if (is_unsure) {
        result->verdict = VERDICT_INCONCLUSIVE;
        notes_add(&result->reasons, "the emulator cannot vouch for the failure: %s",
                  gravest ? gravest->unsure : "the picture is right with a slower CPU");
    }
    return true;
}

static void add_incidents(struct trace *trace, struct result *result)
{
    for (size_t i = 0; i < trace->incidents->len; i++) {
        const struct incident *incident = &g_array_index(trace->incidents, struct incident, i);
        if (incident->kind != INCIDENT_REMARK) {
            result_add_doubt(result, incident->text);
        }
    }
    const struct incident *gravest = gravest_incident(trace->incidents);
    if (gravest && (gravest->kind > INCIDENT_DOUBT || result->verdict != VERDICT_FAIL)) {
        put_first(&result->reasons, gravest->text);
        trace->stack = gravest->stack;
        result->verdict = gravest->kind == INCIDENT_FAULT ? VERDICT_FAIL : VERDICT_INCONCLUSIVE;
    }
}

static void add_caveats(const struct trace *trace, struct result *result)
{
    if (result->frames.total_count > 0) {
        notes_add(&result->unjudged,
                  "frame times and efficiency are unsure: a real RP2040 is slower than this one");
    }
    if (result->module->bus == BUS_I2C) {
        notes_add(&result->unjudged, "I2C edges take no time here, so a real clock is slower");
    }
    if (traced_run_count(trace->recording, "cores") > 1) {
        notes_add(&result->unjudged, "a race between the two cores may go another way on the chip");
    }
    if (!origins_have_lines(trace->recording->origins)) {
        notes_add(&result->remarks, "for source lines, give the ELF file of a build with -g");
    }
}

bool trace_judge(struct trace *trace, struct analysis_setup setup, struct result *result,
                 GError **error)
{
    const struct traced_run *recording = trace->recording;
    trace->blames = blames_find(recording, result, setup.policy.strict);
    trace->incidents = incidents_find(recording, recording->shown || result->frames.total_count);
    const struct incident *gravest = gravest_incident(trace->incidents);
    bool is_decided = gravest && gravest->kind > INCIDENT_DOUBT;
    if (result->verdict == VERDICT_FAIL && !is_decided &&
        !weigh_failures(trace, setup, result, error)) {
        return false;
    }
    add_incidents(trace, result);
    add_caveats(trace, result);
    return true;
}

void trace_clear(struct trace *trace)
{
    traced_run_free(trace->recording);
    g_clear_pointer(&trace->blames, g_array_unref);
    g_clear_pointer(&trace->incidents, g_array_unref);
}
