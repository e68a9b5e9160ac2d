/*
 * The levels round the worst instance of each timing. Times count from the interval's first edge,
 * so that the same shape in another case or on another night is the same excerpt.
 */
#include <stdlib.h>

#include "host/store/evidence/evidence.h"

#define LEAST_BORDER_SAMPLES 12
#define COLUMNS 160 /* edges closer together than one of these cannot be drawn apart */

struct point {
    int64_t at_ps;
    signal_set levels;
    signal_set changed;
    signal_set blurred; /* changed more than once in this column */
};

struct window {
    size_t position; /* of its timing */
    int64_t origin_ps;
    int64_t from_ps;
    int64_t to_ps;
    GArray *points; /* the first holds the levels at from_ps */
};

struct cutter {
    GArray *windows;
    signal_set signals;
    int64_t last_ps;
};

static void clear_window(void *window)
{
    g_array_unref(((struct window *)window)->points);
}

static struct window window_round(const struct result *result, size_t position)
{
    struct interval worst = result->timings[position].worst;
    int64_t border_ps = MAX(llabs(worst.length_ps) / 4 * 3,
                            LEAST_BORDER_SAMPLES * result->resolution.sample_period_ps);
    struct window window = {
        .position = position,
        .origin_ps = worst.at_ps,
        .from_ps = MAX(worst.at_ps + MIN(worst.length_ps, 0) - border_ps, 0),
        .to_ps = MIN(worst.at_ps + MAX(worst.length_ps, 0) + border_ps, result->end_ps),
        .points = g_array_new(false, false, sizeof(struct point))};
    return window;
}

static void add_edge(struct window *window, int64_t at_ps, signal_set levels)
{
    GArray *points = window->points;
    struct point point = {MAX(at_ps, window->from_ps), levels};
    if (points->len == 0 || at_ps <= window->from_ps) {
        g_array_set_size(points, 0);
        g_array_append_val(points, point);
        return;
    }
    struct point *last = &g_array_index(points, struct point, points->len - 1);
    point.changed = levels ^ last->levels;
    if (points->len > 1 && at_ps - last->at_ps < (window->to_ps - window->from_ps) / COLUMNS) {
        last->blurred |= last->changed & point.changed;
        last->changed |= point.changed;
        last->levels = levels;
    } else if (point.changed) {
        g_array_append_val(points, point);
    }
}

static bool take_edges(void *context, const struct edge *edges, size_t count)
{
    struct cutter *cutter = context;
    for (size_t w = 0; w < cutter->windows->len && count > 0; w++) {
        struct window *window = &g_array_index(cutter->windows, struct window, w);
        size_t first = edges[count - 1].at_ps <= window->from_ps ? count - 1 : 0;
        for (size_t i = first; i < count && edges[i].at_ps <= window->to_ps; i++) {
            add_edge(window, edges[i].at_ps, edges[i].levels & cutter->signals);
        }
    }
    return count == 0 || edges[count - 1].at_ps < cutter->last_ps;
}

/* The bus is always drawn; reset, BUSY and the supplies only where they move. */
static json_object *window_json(const struct window *window, signal_set shown)
{
    json_object *waveform = json_object_new_object();
    json_set_integer(waveform, "to_ps", window->to_ps - window->origin_ps);
    json_object *bits = json_add_object(waveform, "bits");
    json_object *points = json_add_array(waveform, "points");
    for (size_t i = 0; i < window->points->len; i++) {
        const struct point *point = &g_array_index(window->points, struct point, i);
        const int64_t values[] = {point->at_ps - window->origin_ps, point->levels, point->blurred};
        json_object *row = json_object_new_array();
        for (size_t k = 0; k < COUNT_OF(values); k++) {
            json_object_array_add(row, json_object_new_int64(values[k]));
        }
        json_object_array_add(points, row);
        shown |= point->changed;
    }
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        if (shown & SIGNAL_BIT(signal)) {
            json_set_integer(bits, signal_name((enum signal)signal), signal);
        }
    }
    return waveform;
}

bool evidence_cut_waveforms(const struct case_record *record, struct evidence *evidence,
                            GError **error)
{
    const struct result *result = record->result;
    signal_set bus = bus_signals(record->bus) & result->probed;
    g_autoptr(GArray) windows = g_array_new(false, false, sizeof(struct window));
    g_array_set_clear_func(windows, clear_window);
    struct cutter cutter = {windows, result->probed & ~LINE(MARK)};
    for (size_t i = 0; i < result->module->limit_count; i++) {
        if (result->timings[i].count > 0) {
            struct window window = window_round(result, i);
            cutter.last_ps = MAX(cutter.last_ps, window.to_ps);
            g_array_append_val(windows, window);
        }
    }
    int64_t end_ps = 0;
    if (!capture_stream(record->capture, record->map, (struct edge_sink){take_edges, &cutter},
                        &end_ps, error)) {
        return false;
    }
    for (size_t i = 0; i < windows->len; i++) {
        const struct window *window = &g_array_index(windows, struct window, i);
        if (window->points->len > 0) {
            json_object_array_put_idx(evidence->waveforms, window->position,
                                      window_json(window, bus));
        }
    }
    return true;
}
