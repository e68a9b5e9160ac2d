/*
 * What the formats that list times have in common. A reader walks through its file and tells a
 * timeline. The first walks check the whole file and find the sample period; later ones give edges.
 */
#pragma once

#include "host/judge/capture/printed_time.h"
#include "host/judge/capture/unknown_levels.h"

struct timeline;

typedef bool timeline_walk(struct capture *capture, const struct edge_batcher *batcher,
                           struct timeline *timeline, GError **error);

/* How the times of a file become those of its edges. */
struct time_base {
    int64_t first_edge_ps;
    int64_t rounding_ps;
    uint64_t rate_hz; /* rounded times are put back on its samples; 0 to leave them */
};

/*
 * The levels from this time on: call it for the start, and for each change on any channel. Without
 * a change it only moves the end. Both return NULL, or what is wrong with the time.
 */
const char *timeline_change(struct timeline *timeline, wide_ps at_ps, struct file_levels levels);
const char *timeline_reach(struct timeline *timeline, wide_ps at_ps);

/* Says that the file may be a simulator's, whose times are exact. */
void timeline_note_dump(struct timeline *timeline);

/* Without this the times count as exact to the picosecond. */
void timeline_note_precision(struct timeline *timeline, const struct printed_time *time);

/* Sets the capture's sample period. A rate is 0 if the file, or the user, gives none. */
bool timeline_open(struct capture *capture, timeline_walk *walk, uint64_t stated_hz,
                   uint64_t given_hz, struct time_base *base, GError **error);
bool timeline_stream(struct capture *capture, timeline_walk *walk, struct time_base base,
                     struct edge_batcher *batcher, int64_t *end_ps, GError **error);
