/* A capture is refused with a message, or its edges rise in time and lie before its end. */
#include "host/judge/capture/channel_map.h"
#include "host/judge/identify/channel_advice.h"
#include "tests/fuzz/input_files.h"

static bool follow_edges(void *context, const struct edge *edges, size_t count)
{
    int64_t *last_ps = context;
    for (size_t i = 0; i < count; i++) {
        g_assert(edges[i].at_ps > *last_ps);
        *last_ps = edges[i].at_ps;
    }
    return true;
}

static bool read_whole(struct capture *capture, enum bus bus, GError **error)
{
    struct channel_map map;
    struct channel_advice advice = {0};
    int64_t last_ps = -1;
    int64_t end_ps = 0;
    g_assert(capture->sample_period_ps > 0);
    bool read =
        channel_map_build(capture, bus, NULL, &map, error) &&
        capture_stream(capture, &map, (struct edge_sink){follow_edges, &last_ps}, &end_ps, error) &&
        channel_advice(capture, bus, &map, &advice, error);
    g_assert(!read || end_ps >= last_ps);
    g_free(advice.listing);
    g_free(advice.suggestion);
    return read;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(capture_t) capture = capture_open(WRITE_INPUT(data, size), 0, &error);
    bool read = capture && read_whole(capture, (enum bus)(size % BUS_COUNT), &error);
    g_assert(read == (error == NULL));
    return 0;
}
