#include "host/judge/diagnosis/diagnosis.h"

#include "decoders/core/rules.h"
#include "host/judge/check.h"
#include "host/judge/diagnosis/symptoms.h"
#include "host/judge/diagnosis/trial.h"

/* Curing one wrong opcode gains less, and some swap of two data lines will often do that. */
#define MERIT_TO_GAIN 5
#define LEAST_MERIT 3

static bool is_sound(const struct result *result)
{
    const struct rule *const signs[] = {&rule_unknown_opcode, &rule_partial_byte,
                                        &rule_data_without_write};
    bool sound = result->verdict == VERDICT_PASS;
    for (size_t i = 0; i < COUNT_OF(signs); i++) {
        const struct finding *finding = findings_find(&result->findings, signs[i]->id);
        sound &= !finding || finding->waiver;
    }
    return sound;
}

/*
 * On a serial bus, each mix-up spoils every byte or every data edge. So where frames were drawn
 * with known commands, and only the glass or other timing is at fault, there is none to look for.
 */
static bool is_plainly_understood(const struct result *result)
{
    bool understood =
        result->frames.total_count > 0 && !(bus_signals(result->module->bus) & DATA_LINES);
    for (size_t i = 0; i < result->findings.count; i++) {
        understood &= result->findings.items[i].rule == &rule_glass_dark;
    }
    for (size_t i = 0; i < result->module->limit_count; i++) {
        const struct timing *timing = &result->timings[i];
        enum measure measure = timing->limit->measure;
        understood &= timing->count == 0 || timing->verdict == VERDICT_PASS ||
                      (measure != MEASURE_DATA_SETUP && measure != MEASURE_DATA_HOLD);
    }
    return understood && result->frames.pixel_bytes > result->writes / 2;
}

static signal_set moving_lines(const GArray *edges)
{
    const struct edge *all = (const struct edge *)edges->data;
    signal_set moving = 0;
    for (guint i = 1; i < edges->len; i++) {
        moving |= all[i].levels ^ all[0].levels;
    }
    return moving;
}

static void name_mix_up(const struct capture *capture, const struct reading *given,
                        const struct reading *reading, enum verdict verdict, struct result *result)
{
    g_autofree char *options = reading_options(capture, given, reading);
    g_autofree char *other_way =
        *options
            ? g_strdup_printf(". If the board is right and the probes are not, check it with %s%s",
                              options,
                              (reading->map.inverted ^ given->map.inverted) == LINE(RES)
                                  ? ", or drop the probe with --map res=none"
                                  : "")
            : g_strdup("");
    notes_add(&result->causes, "it seems that %s. Read that way, the capture %s; %s%s",
              reading->mix_up,
              verdict == VERDICT_PASS ? "passes" : "breaks no rule of the protocol", reading->mend,
              other_way);
    result->mixed_up = true;
}

static void try_mix_ups(const struct trial_ground *ground, const struct profile *profile,
                        struct result *result)
{
    struct reading given = {ground->setup.module, *ground->map};
    struct outcome as_given = trial_on_start(ground, &given, TRIAL_TO_THE_END);
    if (as_given.right && as_given.evidence.lit && !as_given.data_moves_with_clock) {
        return;
    }
    g_autoptr(GArray) readings =
        mix_ups_list(ground->capture, profile, &given, moving_lines(ground->edges));
    const struct reading *best = NULL;
    int merit_needed = MAX(as_given.merit + MERIT_TO_GAIN, LEAST_MERIT);
    for (guint i = 0; i < readings->len; i++) {
        const struct reading *reading = &g_array_index(readings, struct reading, i);
        struct outcome outcome = trial_on_start(ground, reading, TRIAL_UNTIL_ERROR);
        if (outcome.right && outcome.merit >= merit_needed) {
            best = reading;
            merit_needed = outcome.merit + 1;
        }
    }
    struct outcome whole = best ? trial_on_whole(ground, best) : (struct outcome){0};
    if (whole.right) {
        name_mix_up(ground->capture, &given, best, whole.verdict, result);
    }
}

bool diagnose_capture(struct capture *capture, const struct channel_map *map,
                      const struct profile *profile, struct analysis_setup setup,
                      struct result *result, GError **error)
{
    if (is_sound(result) || capture->lost_levels) {
        return true;
    }
    if (!check_complete_setup(capture, map, &setup, error)) {
        return false;
    }
    int64_t end_ps = 0;
    if (!is_plainly_understood(result)) {
        g_autoptr(GArray) edges = capture_first_edges(capture, map, TRIAL_EDGES, &end_ps, error);
        if (!edges) {
            return false;
        }
        try_mix_ups(&(struct trial_ground){capture, map, setup, edges, end_ps}, profile, result);
    }
    if (result->mixed_up) {
        return true;
    }
    struct bus_survey survey = bus_survey_new(&setup);
    if (!capture_stream(capture, map, (struct edge_sink){bus_survey_feed, &survey}, &end_ps,
                        error)) {
        return false;
    }
    bool garbled = findings_find(&result->findings, rule_unknown_opcode.id);
    symptoms_describe(&survey, setup.framing, garbled, &result->causes);
    return true;
}
