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
    signal_set listed = guessed | channel_map_signals(given);
    GString *text = g_string_new(NULL);
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        if (listed & SIGNAL_BIT(signal)) {
            g_string_append_printf(text, "%s%s=%d", text->len ? "," : "",
                                   signal_name((enum signal)signal),
                                   wiring->map.channel_of[signal]);
        }
    }
    return g_string_free(text, !guessed);
}

/* The first that lacks no signal, or else the first of all; NULL if there is none. */
static const struct wiring *likeliest(const GArray *wirings)
{
    const struct wiring *all = (const struct wiring *)wirings->data;
    for (guint i = 0; i < wirings->len; i++) {
        if (wiring_is_whole(&all[i])) {
            return &all[i];
        }
    }
    return wirings->len > 0 ? all : NULL;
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
    const struct wiring *best = likeliest(wirings);
    *advice = (struct channel_advice){listing_of(capture, census),
                                      best ? suggestion_of(best, &fixed) : NULL};
    return true;
}
