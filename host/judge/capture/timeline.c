#include "host/judge/capture/timeline.h"

#include "host/judge/capture/sample_grid.h"
#include "host/judge/capture/sample_scan.h"

/* Rounded times are not all multiples of this many printed units by chance. */
#define EXACT_UNITS 5

/* An origin beyond this is a date, which says nothing about a place in the analyzer's window. */
#define MAX_ORIGIN_PS ((wide_ps)MAX_DURATION_S * PS_PER_S)

struct timeline {
    struct edge_batcher *batcher;
    bool started;
    wide_ps origin_ps;
    int64_t reached_ps;
    int64_t changed_ps;
    struct print_precision precision;
    bool is_dump;

    /* One of these three, for the purpose of the walk. */
    struct grid_survey *survey;
    struct grid_fit *fit;
    const struct time_base *base;

    int64_t first_edge_sample;
    int64_t grid_offset_ps;
    int64_t given_ps; /* the time of the last edge that was given */
    struct level_resolver resolver;
};

void timeline_note_precision(struct timeline *timeline, const struct printed_time *time)
{
    print_precision_add(&timeline->precision, time);
}

void timeline_note_dump(struct timeline *timeline)
{
    timeline->is_dump = true;
}

static inline const char *reach(struct timeline *timeline, wide_ps at_ps)
{
    if (!timeline->started) {
        timeline->started = true;
        timeline->origin_ps = at_ps;
    }
    at_ps -= timeline->origin_ps;
    if (at_ps < timeline->reached_ps) {
        return "the time goes backwards, so the file is damaged or was sorted; export it again";
    }
    if (at_ps >= (wide_ps)MAX_DURATION_S * PS_PER_S) {
        return "longer than the limit of " G_STRINGIFY(MAX_DURATION_S) " s; is the unit right?";
    }
    timeline->reached_ps = (int64_t)at_ps;
    return NULL;
}

const char *timeline_reach(struct timeline *timeline, wide_ps at_ps)
{
    return reach(timeline, at_ps);
}

static inline int64_t on_grid_ps(const struct timeline *timeline, int64_t at_ps)
{
    const struct time_base *base = timeline->base;
    if (!base->rate_hz || at_ps < base->first_edge_ps) {
        return at_ps;
    }
    int64_t error = 0;
    int64_t sample = sample_near(at_ps - base->first_edge_ps, base->rate_hz, &error);
    if (!error_is_rounding(error, base->rate_hz, base->rounding_ps)) {
        return at_ps;
    }
    return timeline->grid_offset_ps +
           sample_time_ps((uint64_t)(timeline->first_edge_sample + sample), base->rate_hz);
}

const char *timeline_change(struct timeline *timeline, wide_ps at_ps, struct file_levels levels)
{
    bool is_edge = timeline->started;
    const char *fault = reach(timeline, at_ps);
    if (fault) {
        return fault;
    }
    if (is_edge && timeline->reached_ps == timeline->changed_ps) {
        return "two changes have the same time, so the times were rounded, perhaps by a "
               "spreadsheet; use the analyzer's own file, or export with more digits";
    }
    timeline->changed_ps = timeline->reached_ps;
    if (timeline->base) {
        timeline->given_ps =
            is_edge ? MAX(on_grid_ps(timeline, timeline->changed_ps), timeline->given_ps + 1) : 0;
        level_resolver_add(&timeline->resolver, timeline->batcher, timeline->given_ps, levels);
    } else if (is_edge && timeline->survey) {
        grid_survey_add(timeline->survey, timeline->changed_ps);
    } else if (is_edge && !grid_fit_add(timeline->fit, timeline->changed_ps)) {
        timeline->batcher->stopped = true;
    }
    return NULL;
}

static bool walk_without_edges(struct capture *capture, timeline_walk *walk,
                               struct timeline *timeline, GError **error)
{
    g_autofree struct edge_batcher *unrouted = g_new0(struct edge_batcher, 1);
    timeline->batcher = unrouted;
    bool sound = walk(capture, unrouted, timeline, error);
    timeline->batcher = NULL;
    return sound;
}

/* Rounding counts against the period, unless it is none or can be undone. */
static void use_rate(struct capture *capture, uint64_t rate_hz, bool rounding_is_sure,
                     struct time_base *base)
{
    capture->sample_period_ps = sample_period_ps_at(rate_hz);
    if (PS_PER_S % ((wide_ps)rate_hz * base->rounding_ps) == 0 && base->rounding_ps > 1) {
        return;
    }
    if (rate_shows_through(rate_hz, base->rounding_ps)) {
        base->rate_hz = rate_hz;
    } else if (rounding_is_sure && base->rounding_ps > 1) {
        capture->sample_period_ps += base->rounding_ps;
    }
}

static bool infer_rounded_period(struct capture *capture, timeline_walk *walk,
                                 const struct grid_survey *survey, bool is_dump,
                                 struct time_base *base, GError **error)
{
    g_autofree struct grid_fit *fit = g_new0(struct grid_fit, 1);
    fit->rounding_ps = base->rounding_ps;
    fit->first_ps = survey->first_ps;
    fit->may_be_exact = is_dump;
    if (!walk_without_edges(capture, walk, &(struct timeline){.fit = fit}, error)) {
        return false;
    }
    struct grid grid = grid_fit_result(fit);
    int64_t period_ps =
        grid.rate_hz
            ? (int64_t)(((wide_ps)grid.stride * PS_PER_S + grid.rate_hz - 1) / grid.rate_hz)
            : 0;
    if (period_ps > capture->sample_period_ps) {
        capture->sample_period_ps = period_ps;
        base->rate_hz = grid.rate_hz;
    }
    /* An odd rate. Its times cannot be put back, so their rounding counts as well. */
    bool unexplained = capture->sample_period_ps <= base->rounding_ps &&
                       base->rounding_ps <= PS_PER_NS &&
                       (!is_dump || grid_survey_has_jitter(survey, base->rounding_ps));
    int64_t free_ps = unexplained ? grid_survey_free_period_ps(survey, base->rounding_ps) : 0;
    if (free_ps > 0) {
        capture->sample_period_ps = free_ps + base->rounding_ps;
    }
    return true;
}

bool timeline_open(struct capture *capture, timeline_walk *walk, uint64_t stated_hz,
                   uint64_t given_hz, struct time_base *base, GError **error)
{
    struct grid_survey survey = {0};
    struct timeline timeline = {.survey = &survey};
    if (!walk_without_edges(capture, walk, &timeline, error)) {
        return false;
    }
    if (!timeline.started) {
        return input_error(error, "%s: the capture is empty: it holds no samples; capture again",
                           capture->path);
    }
    capture->origin_ps = ABS(timeline.origin_ps) < MAX_ORIGIN_PS ? (int64_t)timeline.origin_ps : 0;
    *base = (struct time_base){survey.first_ps, print_precision_worst_ps(&timeline.precision)};
    bool digits_run_out = base->rounding_ps > print_precision_finest_ps(&timeline.precision);
    if (given_hz || stated_hz) {
        use_rate(capture, given_hz ? given_hz : stated_hz,
                 digits_run_out || (!given_hz && !timeline.precision.places_vary), base);
        return true;
    }
    capture->rate_inferred = true;
    capture->sample_period_ps = survey.count < 2 ? timeline.reached_ps : survey.exact_period_ps;
    capture->sample_period_ps = MAX(capture->sample_period_ps, 1);
    /* Analyzers that round their times in a dump write them to a nanosecond or better. */
    bool exact = survey.exact_period_ps / EXACT_UNITS >= base->rounding_ps ||
                 (timeline.is_dump && base->rounding_ps > PS_PER_NS);
    if (survey.count < 2 || exact) {
        return true;
    }
    if (!infer_rounded_period(capture, walk, &survey, timeline.is_dump, base, error)) {
        return false;
    }
    /* The rounding may hide a period of up to twice its size. */
    if (digits_run_out && capture->sample_period_ps < base->rounding_ps) {
        capture->sample_period_ps = 3 * base->rounding_ps;
    }
    return true;
}

bool timeline_stream(struct capture *capture, timeline_walk *walk, struct time_base base,
                     struct edge_batcher *batcher, int64_t *end_ps, GError **error)
{
    struct timeline timeline = {.batcher = batcher, .base = &base};
    /* Which levels are latched depends on the pins' levels, so these are inverted first. */
    timeline.resolver =
        (struct level_resolver){batcher->inverted, .doubted_ps = &capture->lost_from_ps};
    batcher->inverted = 0;
    int64_t start_error = 0;
    timeline.first_edge_sample = sample_near(base.first_edge_ps, base.rate_hz, &start_error);
    if (!error_is_rounding(start_error, base.rate_hz, base.rounding_ps)) {
        timeline.first_edge_sample = 0;
        timeline.grid_offset_ps = base.first_edge_ps;
    }
    if (!walk(capture, batcher, &timeline, error)) {
        return false;
    }
    if (timeline.resolver.doubted) {
        g_free(capture->lost_levels);
        capture->lost_levels =
            g_strdup_printf("the file gives no level for %s at %.9f s, where it matters",
                            signal_set_text(timeline.resolver.doubted).text,
                            (double)capture->lost_from_ps / PS_PER_S);
    }
    *end_ps = MAX(on_grid_ps(&timeline, timeline.reached_ps), timeline.given_ps);
    return true;
}
