#include "host/judge/check.h"

#include "decoders/buses/spi_framing.h"
#include "host/judge/capture/channel_map.h"

static bool search_framing(void *search, const struct edge *edges, size_t count)
{
    return spi_framing_feed(search, edges, count);
}

/* A first pass, which ends at once unless the capture starts with the chip selected. */
static bool find_framing(struct capture *capture, const struct channel_map *map,
                         struct analysis_setup *setup, GError **error)
{
    struct spi_framing_search search = {.bus = setup->bus, .probed = setup->probed};
    int64_t end_ps = 0;
    if (!capture_stream(capture, map, (struct edge_sink){search_framing, &search}, &end_ps,
                        error)) {
        return false;
    }
    setup->framing = spi_framing_result(&search);
    return true;
}

struct judging {
    struct analysis *analysis;
    const struct capture *capture;
};

/* What follows an unknown level could only give findings that nobody can answer for. */
static bool analyse(void *context, const struct edge *edges, size_t count)
{
    const struct judging *judging = context;
    while (count > 0 && edges[count - 1].at_ps >= judging->capture->lost_from_ps) {
        count--;
    }
    analysis_feed(judging->analysis, edges, count);
    return true;
}

/* What is missing from a file may hide a fault. Where levels are lost it may also feign one. */
static void note_losses(const struct capture *capture, struct result *result)
{
    if (capture->lost_levels) {
        g_autofree char *reason =
            g_strconcat(capture->lost_levels, "; what follows is not judged", NULL);
        notes_prepend(&result->reasons, reason);
        result->undecoded_reason++;
        result->picture_doubt = "the file loses levels before its end";
        result->verdict = VERDICT_INCONCLUSIVE;
    }
    if (capture->lost_end) {
        result_add_doubt(result, capture->lost_end);
    }
}

bool check_complete_setup(struct capture *capture, const struct channel_map *map,
                          struct analysis_setup *setup, GError **error)
{
    setup->bus = setup->module ? setup->module->bus : setup->bus;
    setup->probed = channel_map_signals(map) & ~(setup->module ? setup->module->absent_pins : 0);
    setup->resolution = (struct resolution){capture->sample_period_ps, capture->bench.skew_ps};
    setup->contention = capture->bench.contention;
    setup->whole = capture->bench.present && setup->probed & LINE(MARK);
    return !bus_is_spi(setup->bus) || find_framing(capture, map, setup, error);
}

bool check_capture(struct capture *capture, const struct channel_map *map,
                   struct analysis_setup setup, struct result **result, GError **error)
{
    if (!check_complete_setup(capture, map, &setup, error)) {
        return false;
    }
    struct analysis *analysis = analysis_new(&setup);
    struct judging judging = {analysis, capture};
    int64_t end_ps = 0;
    bool whole =
        capture_stream(capture, map, (struct edge_sink){analyse, &judging}, &end_ps, error);
    if (whole && setup.module) {
        *result = analysis_finish(analysis, MIN(end_ps, capture->lost_from_ps));
        note_losses(capture, *result);
    }
    analysis_free(analysis);
    return whole;
}

struct result *check_saved_capture(const char *path, struct analysis_setup setup, GError **error)
{
    g_autoptr(capture_t) capture = capture_open(path, 0, error);
    struct channel_map map;
    struct result *result = NULL;
    if (capture && channel_map_build(capture, setup.module->bus, NULL, &map, error)) {
        check_capture(capture, &map, setup, &result, error);
    }
    return result;
}

const char *check_main_cause(const struct result *result)
{
    if (result->mixed_up && result->verdict != VERDICT_PASS) {
        return result->causes.items[0].text;
    }
    if (result->reasons.count > 0) {
        return result->reasons.items[0].text;
    }
    if (result->waived.count > 0) {
        return "all that is wrong has been waived";
    }
    if (result->glass.state == GLASS_SHOWING && result->picture_doubt) {
        return "the glass is showing, though the capture does not settle every dot";
    }
    if (result->glass.state == GLASS_SHOWING && result->frames.total_count > 0) {
        return "by the datasheet, the glass shows what was sent";
    }
    return "nothing in the capture is against the datasheet, but no picture is seen on the glass "
           "as it ends";
}
