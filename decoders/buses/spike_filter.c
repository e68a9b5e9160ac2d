#include "decoders/buses/spike_filter.h"

#include <string.h>

/* To a slower analyzer, a spike looks like any other pulse of one sample. */
struct spike_filter spike_filter_new(int64_t ignored_ps, struct resolution resolution,
                                     signal_set levels)
{
    if (ignored_ps <= 0 || resolution.sample_period_ps > 2 * ignored_ps) {
        return (struct spike_filter){0};
    }
    return (struct spike_filter){ignored_ps,
                                 ignored_ps + resolution_shortest_sample_ps(resolution) - 1,
                                 .levels_before = levels};
}

static size_t release(struct spike_filter *filter, size_t count, struct edge *out)
{
    if (count > 0) {
        memcpy(out, filter->waiting, count * sizeof *out);
        filter->levels_before = out[count - 1].levels;
        filter->waiting_count -= count;
        memmove(filter->waiting, filter->waiting + count, filter->waiting_count * sizeof *out);
    }
    return count;
}

/* A line changes at most once among the waiting edges, since a second change undoes the first. */
static void undo_pulse(struct spike_filter *filter, signal_set line, struct edge edge)
{
    if ((edge.levels ^ filter->levels_before) & line) {
        return;
    }
    int64_t from_ps = NO_TIME;
    for (size_t i = filter->waiting_count; i-- > 0;) {
        struct edge *earlier = &filter->waiting[i];
        if ((earlier->levels ^ edge.levels) & line) {
            earlier->levels ^= line;
            from_ps = earlier->at_ps;
        }
    }
    /* SDA floats up between the host letting go of it and the acknowledge, on any sound bus. */
    bool is_handover = !((edge.levels | filter->levels_before) & (LINE(SCL) | LINE(SDA)));
    if (from_ps != NO_TIME && !(line == LINE(SDA) && is_handover)) {
        filter->count++;
        if (edge.at_ps - from_ps > filter->longest.length_ps) {
            filter->longest = (struct interval){edge.at_ps - from_ps, from_ps};
        }
    }
}

size_t spike_filter_take(struct spike_filter *filter, struct edge edge, struct edge *out)
{
    size_t settled = filter->waiting_count == SPIKE_FILTER_DEPTH;
    while (settled < filter->waiting_count &&
           edge.at_ps - filter->waiting[settled].at_ps > filter->taken_ps) {
        settled++;
    }
    release(filter, settled, out);
    undo_pulse(filter, LINE(SCL), edge);
    undo_pulse(filter, LINE(SDA), edge);
    filter->waiting[filter->waiting_count++] = edge;
    return settled;
}

size_t spike_filter_flush(struct spike_filter *filter, struct edge *out)
{
    return release(filter, filter->waiting_count, out);
}
