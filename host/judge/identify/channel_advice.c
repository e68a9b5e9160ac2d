#include "host/judge/identify/channel_advice.h"

#include "host/judge/capture/channel_map.h"
#include "host/judge/identify/wirings.h"

#include <inttypes.h>

static char *listing_of(const struct capture *capture, const GArray *census)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < census->len; i++) {
        const struct activity *next = &g_array_index(census, struct activity, i);
        g_string_append_printf(text, "\n  %2d  %-20s ", next->channel,
                               capture->channel_names[next->channel]);
        if (next->changes > 0) {
            g_string_append_printf(text, "%" PRIu64 " edges, ", next->changes);
        }
        g_string_append_printf(text, "%s %s", next->changes ? "starts" : "always",
                               next->starts_high ? "high" : "low");
    }
    return g_string_free(text, false);
}

static char *suggestion_of(const struct wiring *wiring, const struct channel_map *given)
{
    signal_set found = channel_map_signals(&wiring->map);
    signal_set guessed = found & ~channel_map_signals(given) & ~LINE(BUSY);
    GString *text = g_string_new(NULL);
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        if ((guessed | (found & channel_map_signals(given))) & SIGNAL_BIT(signal)) {
            g_string_append_printf(text, "%s%s=%d", text->len ? "," : "",
                                   signal_name((enum signal)signal),
                                   wiring->map.channel_of[signal]);
        }
    }
    return g_string_free(text, !guessed);
}

bool channel_advice(struct capture *capture, enum bus bus, const struct channel_map *map,
                    struct channel_advice *advice, GError **error)
{
    struct channel_map fixed = channel_map_without_probe_numbers(map, NULL);
    g_autoptr(GArray) census = channel_census(capture, UINT64_MAX, error);
    g_auto(probes_t) probes = {0};
    if (!census || !probes_read(capture, &fixed, 0, &probes, error)) {
        return false;
    }
    g_autoptr(GArray) wirings = wirings_list(&probes, 1U << bus, &fixed);
    const struct wiring *best = NULL;
    for (guint i = wirings->len; i-- > 0;) {
        const struct wiring *wiring = &g_array_index(wirings, struct wiring, i);
        best = !best || wiring_is_whole(wiring) >= wiring_is_whole(best) ? wiring : best;
    }
    *advice = (struct channel_advice){listing_of(capture, census),
                                      best ? suggestion_of(best, &fixed) : NULL};
    return true;
}
