#include "host/judge/identify/wiring_search.h"

#define MOST_CHANGES_OF_RESET 16
#define LATE_RESETS_TRIED 2

bool wiring_allows(const struct wiring *wiring, enum signal signal, const struct probe *probe)
{
    int channel = wiring->map.channel_of[signal];
    return channel == probe->channel ||
           (channel == NO_CHANNEL && !(wiring->map.dropped & SIGNAL_BIT(signal)) &&
            channel_map_signal_on(&wiring->map, probe->channel) < 0);
}

bool wiring_assign(struct wiring *wiring, enum signal signal, const struct probe *probe)
{
    bool allowed = wiring_allows(wiring, signal, probe);
    wiring->map.channel_of[signal] = allowed ? probe->channel : wiring->map.channel_of[signal];
    return allowed;
}

const struct probe *wiring_assign_steady(const struct probes *probes, const struct habits *habits,
                                         struct wiring *wiring, enum signal signal)
{
    for (size_t i = 0; i < probes->count; i++) {
        const struct probe *probe = &probes->of[i];
        bool is_steady =
            probe->changes > 0 && habits->of[i].at_level[1] <= stray_clocks_of(wiring->bus);
        if ((is_steady || wiring->map.channel_of[signal] == probe->channel) &&
            wiring_assign(wiring, signal, probe)) {
            return probe;
        }
    }
    return NULL;
}

size_t wiring_varied_probes(const struct probes *probes, const struct habits *habits,
                            const struct wiring *wiring, size_t indices[MAX_PROBES])
{
    size_t count = 0;
    for (size_t i = 0; i < probes->count; i++) {
        if (habits->of[i].flips == 0 ||
            channel_map_signal_on(&wiring->map, probes->of[i].channel) >= 0) {
            continue;
        }
        size_t place = count++;
        for (; place > 0 && habits->of[indices[place - 1]].flips < habits->of[i].flips; place--) {
            indices[place] = indices[place - 1];
        }
        indices[place] = i;
    }
    return count;
}

uint64_t stray_clocks_of(enum bus bus)
{
    return bus_signals(bus) & DATA_LINES ? 2 : 7;
}

/* Supplies come up before reset is let go, so of the lines that rise first it is the last. */
static void find_reset(const struct probes *probes, const struct habits *habits,
                       struct wiring *wiring)
{
    const struct probe *best = NULL;
    int64_t released_ps = 0;
    bool pulsed = false;
    for (size_t i = 0; i < probes->count; i++) {
        const struct habit *habit = &habits->of[i];
        if (probes->of[i].changes <= MOST_CHANGES_OF_RESET && habit->rose_ps > 0 &&
            habit->at_level[0] <= stray_clocks_of(wiring->bus) &&
            (habit->pulsed == pulsed ? habit->rose_ps > released_ps : habit->pulsed) &&
            wiring_allows(wiring, SIGNAL_RES, &probes->of[i])) {
            best = &probes->of[i];
            released_ps = habit->rose_ps;
            pulsed = habit->pulsed;
        }
    }
    if (best && wiring->map.channel_of[SIGNAL_RES] == NO_CHANNEL) {
        wiring_assign(wiring, SIGNAL_RES, best);
        wiring->reset_is_unsure = !pulsed;
    }
}

/* Noise or an earlier program may precede the reset. Only the fit can tell such a line from others.
 */
static void add_late_resets(const struct wiring_search *search, const struct habits *habits,
                            const struct wiring *wiring)
{
    const struct probes *probes = search->probes;
    for (size_t i = 0, found = 0; i < probes->count && found < LATE_RESETS_TRIED; i++) {
        struct wiring other = *wiring;
        other.reset_is_unsure = true;
        if (probes->of[i].changes > 0 && probes->of[i].changes <= MOST_CHANGES_OF_RESET &&
            habits->of[i].at_level[1] > habits->of[i].at_level[0] &&
            wiring_assign(&other, SIGNAL_RES, &probes->of[i])) {
            g_array_append_val(search->wirings, other);
            found++;
        }
    }
}

void wiring_add(const struct wiring_search *search, const struct habits *habits,
                struct wiring wiring)
{
    if (!(search->buses >> wiring.bus & 1)) {
        return;
    }
    find_reset(search->probes, habits, &wiring);
    g_array_append_val(search->wirings, wiring);
    if (wiring.map.channel_of[SIGNAL_RES] == NO_CHANNEL) {
        add_late_resets(search, habits, &wiring);
    }
}
