#include "host/judge/identify/identify.h"

#include "host/judge/capture/channel_choices.h"
#include "host/judge/capture/channel_map.h"
#include "host/judge/identify/ranking.h"

/* A clock that never rests, or a neighbour's clock and data, can crowd the display out. */
#define MOST_CHANNELS_SKIPPED 3

#define POINTS_OF_A_CLEAR_LEAD 2
#define POINTS_OF_A_LEAD_WITH_ERRORS 4
#define POINTS_BEHIND_THAT_ARE_LISTED 5
#define FEWEST_POINTS_OF_A_DISPLAY 4

static bool load_profiles(GPtrArray *profiles, GArray *standings, GError **error)
{
    g_auto(GStrv) ids = profile_installed_ids();
    for (char **id = ids; *id; id++) {
        struct profile *profile = profile_load(*id, error);
        if (!profile) {
            return false;
        }
        g_ptr_array_add(profiles, profile);
        g_array_append_vals(standings, &(struct standing){profile, {NO_FIT}}, 1);
    }
    return profiles->len > 0 ||
           input_error(error, "no module is installed; give one with --module");
}

/*
 * A name that puts a signal on another of the bus's channels is believed, since two wires that are
 * swapped on the board look just like that. One on a channel outside the bus is a neighbour's.
 */
static void prefer_names(const struct channel_map *named, struct candidate_module *candidate)
{
    const struct channel_map found = candidate->map;
    struct channel_map *map = &candidate->map;
    *map = *named;
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        int channel = found.channel_of[signal];
        int by_name = named->channel_of[signal];
        bool believed = by_name != NO_CHANNEL &&
                        (channel == NO_CHANNEL || channel_map_signal_on(&found, by_name) >= 0);
        if (!believed && channel != NO_CHANNEL && channel_map_signal_on(named, channel) < 0) {
            map->channel_of[signal] = channel;
            map->passed_over[signal] = NO_CHANNEL;
            candidate->guessed |= SIGNAL_BIT(signal);
        }
    }
}

static void add_candidate(const struct ranking *ranking, char *const *choices,
                          struct candidate_module candidate, GArray *candidates)
{
    signal_set extra_pins = candidate.profile ? candidate.profile->common.extra_pins : 0;
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        if (!((bus_signals(candidate.bus) | extra_pins) & SIGNAL_BIT(signal))) {
            candidate.map.channel_of[signal] = NO_CHANNEL;
        }
    }
    struct channel_map named;
    if (channel_map_build_for(ranking->capture, candidate.bus, extra_pins, choices, &named, NULL)) {
        named = channel_map_without_probe_numbers(&named, &ranking->fixed);
    } else {
        named = ranking->fixed;
    }
    prefer_names(&named, &candidate);
    g_array_append_val(candidates, candidate);
}

static char *doubt_of(const struct ranking *ranking, const struct identity *identity)
{
    const struct candidate_module *candidate = identity_at(identity, 0);
    const struct standing *best = ranking_at(ranking, 0);
    const struct capture *capture = ranking->capture;
    if (!ranking_is_convincing(ranking)) {
        return g_strdup("too little of it is understood to tell the module; capture the start-up");
    }
    for (guint i = 1; i < identity->candidates->len; i++) {
        if (identity_at(identity, i)->is_contender) {
            return g_strdup("more than one module fits it");
        }
    }
    if (best->fit.order_is_open) {
        return g_strdup("it does not settle the order of the data lines");
    }
    if (best->possible_cs != NO_CHANNEL && candidate->map.channel_of[SIGNAL_CS] == NO_CHANNEL) {
        return g_strdup_printf("no channel acts as a sound CS, and '%s' may be a faulty one; add "
                               "--map cs=%s or --map cs=none",
                               capture->channel_names[best->possible_cs],
                               channel_map_word(capture, best->possible_cs).text);
    }
    if (best->reset_decides && candidate->guessed & LINE(RES)) {
        int channel = candidate->map.channel_of[SIGNAL_RES];
        return g_strdup_printf("it fails if '%s' is reset, and not if that is a supply or a "
                               "backlight; add --map res=%s or --map res=none",
                               capture->channel_names[channel],
                               channel_map_word(capture, channel).text);
    }
    return NULL;
}

/* Drivers borrow a relative's start-up, so a small lead is no ground to find fault with one. */
static bool contends(const struct fit *fit, const struct fit *best)
{
    bool is_sounder = fit->outcome.evidence.errors == 0 && best->outcome.evidence.errors > 0;
    return best->points - fit->points <
           (is_sounder ? POINTS_OF_A_LEAD_WITH_ERRORS : POINTS_OF_A_CLEAR_LEAD);
}

static void conclude(const struct ranking *ranking, char *const *choices, struct identity *identity)
{
    int best_points = ranking_at(ranking, 0)->fit.points;
    if (best_points < FEWEST_POINTS_OF_A_DISPLAY) {
        if (ranking->bare_bus_clocks > 0) {
            const struct wiring *wiring = &ranking->bare_bus;
            add_candidate(ranking, choices,
                          (struct candidate_module){NULL, wiring->bus, wiring->map},
                          identity->candidates);
        }
        return;
    }
    for (guint i = 0; i < ranking->standings->len; i++) {
        const struct standing *standing = ranking_at(ranking, i);
        const struct fit *fit = &standing->fit;
        if (fit->points >=
            MAX(FEWEST_POINTS_OF_A_DISPLAY, best_points - POINTS_BEHIND_THAT_ARE_LISTED)) {
            struct candidate_module candidate = {
                standing->profile, fit->reading.module->bus, fit->reading.map, .fit = fit->points,
                .is_contender = contends(fit, &ranking_at(ranking, 0)->fit)};
            add_candidate(ranking, choices, candidate, identity->candidates);
        }
    }
    identity->doubt = doubt_of(ranking, identity);
    identity->state = identity->doubt ? IDENTITY_UNCLEAR : IDENTITY_CLEAR;
}

bool identify_capture(struct capture *capture, unsigned buses, char *const *choices,
                      struct identity *identity, GError **error)
{
    *identity =
        (struct identity){.candidates = g_array_new(false, false, sizeof(struct candidate_module)),
                          .moving_channels = g_array_new(false, false, sizeof(int)),
                          .profiles = g_ptr_array_new_with_free_func((GDestroyNotify)profile_free)};
    g_autoptr(GArray) standings = g_array_new(false, false, sizeof(struct standing));
    struct ranking ranking = {capture, buses, .standings = standings,
                              .moving_channels = identity->moving_channels};
    if (!channel_choices_apply(capture, (enum bus)__builtin_ctz(buses), choices, &ranking.fixed,
                               error) ||
        !load_profiles(identity->profiles, standings, error) ||
        !ranking_try_names(&ranking, choices, error)) {
        return false;
    }
    for (size_t skipped = 0; skipped <= MOST_CHANNELS_SKIPPED && !ranking_is_convincing(&ranking);
         skipped++) {
        if (!ranking_try_behaviour(&ranking, skipped, error)) {
            return false;
        }
    }
    conclude(&ranking, choices, identity);
    return true;
}

void identity_clear(struct identity *identity)
{
    g_clear_pointer(&identity->doubt, g_free);
    g_clear_pointer(&identity->candidates, g_array_unref);
    g_clear_pointer(&identity->moving_channels, g_array_unref);
    g_clear_pointer(&identity->profiles, g_ptr_array_unref);
}
