#include "host/judge/line_activity.h"

#include "host/judge/capture/channel_map.h"
#include "host/judge/check.h"

static bool count_changes(void *context, const struct edge *edges, size_t count)
{
    struct line_activity *activity = context;
    for (size_t i = 0; i < count; i++) {
        signal_set changed = edges[i].levels ^ activity->last_levels;
        for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
            activity->changes[signal] += changed >> signal & 1;
        }
        activity->last_levels = edges[i].levels;
    }
    return true;
}

static void note_transfer(void *context, const struct transfer *transfer)
{
    struct line_activity *activity = context;
    if (transfer->op == TRANSFER_WRITE && activity->written_count++ < FIRST_BYTES_KEPT) {
        activity->written[activity->written_count - 1] = transfer->byte;
    }
    activity->address_count += transfer->op == TRANSFER_ADDRESS;
    activity->acknowledged_count += transfer->op == TRANSFER_ADDRESS && transfer->ack;
}

bool line_activity_read(const char *path, enum bus bus, struct line_activity *activity,
                        GError **error)
{
    g_autoptr(capture_t) capture = capture_open(path, 0, error);
    struct channel_map map;
    if (!capture || !channel_map_build(capture, bus, NULL, &map, error)) {
        return false;
    }
    *activity = (struct line_activity){.probed = channel_map_signals(&map)};
    struct analysis_setup bus_alone = {.bus = bus,
                                       .observer = {note_transfer, .context = activity}};
    int64_t end_ps = 0;
    return capture_stream(capture, &map, (struct edge_sink){count_changes, activity}, &end_ps,
                          error) &&
           check_capture(capture, &map, bus_alone, NULL, error);
}
