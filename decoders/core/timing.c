#include "decoders/core/timing.h"

/* A value right on its limit has no rate that is sure to settle it; this much faster is likely to.
 */
#define FINER_WHEN_ON_THE_LIMIT 10

static void pick_worst(struct timing *timing, const struct measure_extremes *extremes)
{
    const struct limit *limit = timing->limit;
    /* With no limit to go by, a host is worst at its fastest and a module at its slowest. */
    bool by_longest = limit->min_ps == NO_TIME && measure_kind(limit->measure)->set_by_module;
    timing->worst = by_longest ? extremes->longest : extremes->shortest;
    if (limit->min_ps != NO_TIME) {
        timing->margin_ps = extremes->shortest.length_ps - limit->min_ps;
    }
    if (limit->max_ps != NO_TIME) {
        int64_t margin_ps = limit->max_ps - extremes->longest.length_ps;
        if (timing->margin_ps == NO_TIME || margin_ps < timing->margin_ps) {
            timing->margin_ps = margin_ps;
            timing->worst = extremes->longest;
        }
    }
}

static enum verdict judge_margin(int64_t margin_ps, int64_t guard_ps)
{
    if (margin_ps >= guard_ps) {
        return VERDICT_PASS;
    }
    return margin_ps <= -guard_ps ? VERDICT_FAIL : VERDICT_INCONCLUSIVE;
}

static double needed_rate_hz(int64_t margin_ps, struct resolution resolution)
{
    int64_t room_ps = (margin_ps < 0 ? -margin_ps : margin_ps) - resolution.skew_ps;
    if (room_ps > 0) {
        return (double)PS_PER_S / (double)room_ps;
    }
    return FINER_WHEN_ON_THE_LIMIT * (double)PS_PER_S / (double)resolution.sample_period_ps;
}

struct timing timing_judge(const struct limit *limit, const struct measures *measures,
                           struct resolution resolution, enum decision decision)
{
    const struct measure_extremes *extremes = &measures->of[limit->measure];
    struct timing timing = {.limit = limit, .count = extremes->count, .margin_ps = NO_TIME};
    if (timing.count == 0) {
        timing.verdict = VERDICT_NOT_MEASURED;
        return timing;
    }
    pick_worst(&timing, extremes);
    if (timing.margin_ps == NO_TIME) {
        timing.verdict = VERDICT_NO_LIMIT;
        return timing;
    }
    bool unguarded =
        decision == DECISION_SIMPLE || (measure_kind(limit->measure)->zero_passes &&
                                        limit->min_ps == 0 && limit->max_ps == NO_TIME);
    int64_t guard_ps =
        unguarded ? 0 : resolution_shortest_sample_ps(resolution) + resolution.skew_ps;
    timing.verdict = judge_margin(timing.margin_ps, guard_ps);
    if (timing.verdict == VERDICT_INCONCLUSIVE) {
        timing.needed_rate_hz = needed_rate_hz(timing.margin_ps, resolution);
    }
    return timing;
}
