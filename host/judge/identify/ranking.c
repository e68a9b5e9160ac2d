#include "host/judge/identify/ranking.h"

#include "host/judge/capture/channel_map.h"
#include "host/judge/identify/bit_orders.h"

#define FEWEST_CHANGES_OF_CS 4

/* Curing one wrong opcode gains less, and some other order of the lines will often do that. */
#define POINTS_TO_LEAVE_PLAIN_ORDER 5
#define POINTS_BEHIND_THAT_MAY_CATCH_UP 4

static int signal_count(const struct fit *fit)
{
    return __builtin_popcount(channel_map_signals(&fit->reading.map) &
                              module_pins(fit->reading.module));
}

static int best_first(const void *a, const void *b)
{
    int first = ((const struct standing *)a)->fit.points;
    int second = ((const struct standing *)b)->fit.points;
    return (first < second) - (first > second);
}

static const struct module_spec *module_on(const struct standing *standing, enum bus bus)
{
    const struct profile_bus *found = profile_bus(standing->profile, bus);
    return found ? &found->spec : NULL;
}

/* Of two readings that fit alike, the one that explains more channels. */
static bool keep_if_better(struct standing *standing, const struct fit *fit)
{
    bool better = fit->points > standing->fit.points ||
                  (fit->points != NO_FIT && fit->points == standing->fit.points &&
                   signal_count(fit) > signal_count(&standing->fit));
    if (better) {
        *standing = (struct standing){standing->profile, *fit, .possible_cs = NO_CHANNEL};
    }
    return better;
}

static struct trial_ground ground_of(struct capture *capture, const struct channel_map *map,
                                     GArray *edges, int64_t end_ps)
{
    struct analysis_setup setup = {
        .resolution = {capture->sample_period_ps, capture->bench.skew_ps}};
    return (struct trial_ground){capture, map, setup, edges, end_ps};
}

/* They serve only to recognise the module: the capture is judged as it is, and then diagnosed. */
static GArray *mixed_up_readings(const struct channel_map *map)
{
    static const signal_set inversions[] = {LINE(SCK), LINE(DC), LINE(MOSI), DATA_LINES};
    GArray *readings = g_array_new(false, false, sizeof(struct reading));
    signal_set probed = channel_map_signals(map);
    for (size_t i = 0; i < COUNT_OF(inversions); i++) {
        struct reading reading = {.map = *map};
        reading.map.inverted ^= inversions[i];
        g_array_append_vals(readings, &reading, (probed & inversions[i]) == inversions[i]);
    }
    g_array_append_vals(readings, &(struct reading){.map = *map, .lsb_first = true}, 1);
    return readings;
}

static void try_reading(struct ranking *ranking, const struct trial_ground *ground, enum bus bus,
                        struct reading reading)
{
    for (guint i = 0; i < ranking->standings->len; i++) {
        reading.module = module_on(ranking_at(ranking, i), bus);
        struct fit fit = reading.module ? fit_of_reading(ground, &reading) : (struct fit){NO_FIT};
        keep_if_better(ranking_at(ranking, i), &fit);
    }
    g_array_sort(ranking->standings, best_first);
}

bool ranking_try_names(struct ranking *ranking, char *const *choices, GError **error)
{
    for (enum bus bus = 0; bus < BUS_COUNT; bus++) {
        struct channel_map map;
        if (!(ranking->buses >> bus & 1) ||
            !channel_map_build(ranking->capture, bus, choices, &map, NULL) ||
            bus_needed_signals(bus) & ~channel_map_signals(&map)) {
            continue;
        }
        int64_t end_ps = 0;
        g_autoptr(GArray) edges =
            capture_first_edges(ranking->capture, &map, SAMPLED_EDGES, &end_ps, error);
        if (!edges) {
            return false;
        }
        if (ranking->bare_bus_clocks == 0 &&
            channel_map_fitness(ranking->capture, bus, choices) > SIGNAL_COUNT) {
            ranking->bare_bus = (struct wiring){bus, map};
            ranking->bare_bus_clocks = UINT64_MAX;
        }
        struct trial_ground ground = ground_of(ranking->capture, &map, edges, end_ps);
        try_reading(ranking, &ground, bus, (struct reading){.map = map});
        g_autoptr(GArray) mix_ups = mixed_up_readings(&map);
        for (guint i = 0; i < mix_ups->len && !ranking_is_convincing(ranking); i++) {
            try_reading(ranking, &ground, bus, g_array_index(mix_ups, struct reading, i));
        }
    }
    return true;
}

struct round {
    struct ranking *ranking;
    bool has_all_channels;
    struct probes probes;
    struct trial_ground ground;
    struct bit_orders *orders; /* once they are needed */
};

static int possible_cs(const struct round *round, const struct reading *reading)
{
    signal_set settled = channel_map_signals(&reading->map) | reading->map.dropped;
    bool is_open = module_pins(reading->module) & ~settled & LINE(CS);
    for (size_t i = 0; i < round->probes.count && is_open; i++) {
        const struct probe *probe = &round->probes.of[i];
        if (probe->changes >= FEWEST_CHANGES_OF_CS &&
            channel_map_signal_on(&reading->map, probe->channel) < 0) {
            return probe->channel;
        }
    }
    return NO_CHANNEL;
}

static bool fails_only_by_reset(const struct round *round, const struct fit *fit)
{
    struct reading without = fit->reading;
    without.map.channel_of[SIGNAL_RES] = NO_CHANNEL;
    return fit->outcome.verdict == VERDICT_FAIL &&
           fit_of_reading(&round->ground, &without).outcome.verdict != VERDICT_FAIL;
}

static void offer(const struct round *round, const struct wiring *wiring, struct standing *standing,
                  const struct fit *fit)
{
    if (keep_if_better(standing, fit)) {
        standing->possible_cs = possible_cs(round, &fit->reading);
        standing->reset_decides = wiring->reset_is_unsure && fails_only_by_reset(round, fit);
    }
}

static struct fit fit_in_any_order(struct round *round, const struct wiring *wiring,
                                   const struct module_spec *module)
{
    round->orders = round->orders ? round->orders : bit_orders_new();
    g_autoptr(GArray) maps = bit_orders_likeliest(round->orders, &round->probes, wiring,
                                                  &round->ranking->fixed, module->controller);
    return fit_of_orders(&round->ground, module, maps);
}

static void try_other_orders(struct round *round, const struct wiring *wiring)
{
    struct ranking *ranking = round->ranking;
    guint count = ranking->standings->len;
    g_autofree struct fit *fits = g_new(struct fit, count);
    int most_points = NO_FIT;
    for (guint i = 0; i < count; i++) {
        const struct module_spec *module = module_on(ranking_at(ranking, i), wiring->bus);
        fits[i] = module ? fit_in_any_order(round, wiring, module) : (struct fit){NO_FIT};
        most_points = MAX(most_points, fits[i].points);
    }
    if (most_points < MAX(ranking_at(ranking, 0)->fit.points, 0) + POINTS_TO_LEAVE_PLAIN_ORDER) {
        return;
    }
    for (guint i = 0; i < count; i++) {
        if (fits[i].points >= most_points - POINTS_BEHIND_THAT_MAY_CATCH_UP) {
            fits[i] = fit_improve_order(&round->ground, fits[i], &ranking->fixed);
        }
        offer(round, wiring, ranking_at(ranking, i), &fits[i]);
    }
}

static void try_wiring(struct round *round, const struct wiring *wiring, struct reading reading)
{
    struct ranking *ranking = round->ranking;
    g_autoptr(GArray) orders =
        bus_signals(wiring->bus) & DATA_LINES ? bit_orders_plain(wiring, &ranking->fixed) : NULL;
    for (guint i = 0; i < ranking->standings->len; i++) {
        reading.module = module_on(ranking_at(ranking, i), wiring->bus);
        if (reading.module) {
            struct fit fit = orders ? fit_of_orders(&round->ground, reading.module, orders)
                                    : fit_of_reading(&round->ground, &reading);
            offer(round, wiring, ranking_at(ranking, i), &fit);
        }
    }
    g_array_sort(ranking->standings, best_first);
    if (orders && round->has_all_channels && !fit_is_flawless(&ranking_at(ranking, 0)->fit)) {
        try_other_orders(round, wiring);
        g_array_sort(ranking->standings, best_first);
    }
}

static void try_mix_ups(struct round *round, const struct wiring *wiring)
{
    g_autoptr(GArray) readings = mixed_up_readings(&wiring->map);
    for (guint i = 0; i < readings->len; i++) {
        try_wiring(round, wiring, g_array_index(readings, struct reading, i));
    }
}

static void try_wirings(struct round *round, const GArray *wirings)
{
    struct ranking *ranking = round->ranking;
    const struct wiring *all = (const struct wiring *)wirings->data;
    for (guint i = 0; i < wirings->len; i++) {
        if (all[i].framed && all[i].latch.clock->changes > ranking->bare_bus_clocks) {
            ranking->bare_bus_clocks = all[i].latch.clock->changes;
            ranking->bare_bus = all[i];
        }
        if (wiring_is_whole(&all[i])) {
            try_wiring(round, &all[i], (struct reading){.map = all[i].map});
        }
        if (bus_signals(all[i].bus) & DATA_LINES && fit_is_flawless(&ranking_at(ranking, 0)->fit)) {
            return;
        }
    }
    for (guint i = 0; i < wirings->len && !ranking_is_convincing(ranking); i++) {
        if (all[i].bus == BUS_SPI && wiring_is_whole(&all[i])) {
            try_mix_ups(round, &all[i]);
        }
    }
}

bool ranking_try_behaviour(struct ranking *ranking, size_t skipped, GError **error)
{
    struct round round = {ranking, skipped == 0};
    if (!probes_read(ranking->capture, &ranking->fixed, skipped, &round.probes, error)) {
        return false;
    }
    for (size_t i = 0; i < round.probes.count && round.has_all_channels; i++) {
        const struct probe *probe = &round.probes.of[i];
        g_array_append_vals(ranking->moving_channels, &probe->channel, probe->changes > 0);
    }
    round.ground = ground_of(ranking->capture, &round.probes.carriers, round.probes.edges,
                             round.probes.end_ps);
    g_autoptr(GArray) wirings = wirings_list(&round.probes, ranking->buses, &ranking->fixed);
    try_wirings(&round, wirings);
    probes_clear(&round.probes);
    g_free(round.orders);
    return true;
}
