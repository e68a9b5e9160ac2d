#include "host/judge/identify/fit.h"

#define POINTS_OF_LIGHT 4
#define POINTS_OF_PICTURE 2
#define POINTS_OF_RAM 2
#define POINTS_OF_FULL_FRAME 2
#define COST_OF_ERROR 2
#define COST_OF_WARNING 2
#define COST_OF_STRANGE_OPCODE 2

/* Beyond this, a chip that takes parameters for opcodes would gain by its mistake. */
#define MOST_KINDS_COUNTED 8

#define FEWEST_KINDS 2
#define FEWEST_KINDS_TO_CONVINCE 5
#define FEWEST_POINTS_TO_CONVINCE 6
#define EDGES_THAT_SHOW_THE_ORDER ((guint)1 << 11)

struct fit fit_of_reading(const struct trial_ground *ground, const struct reading *reading)
{
    struct fit fit = {NO_FIT, *reading, trial_on_start(ground, reading, TRIAL_UNTIL_NONSENSE)};
    const struct evidence *seen = &fit.outcome.evidence;
    if (seen->does_something && seen->kinds >= FEWEST_KINDS && (seen->reaches_ram || seen->lit)) {
        fit.points = MIN(seen->kinds, MOST_KINDS_COUNTED) + POINTS_OF_LIGHT * seen->lit +
                     POINTS_OF_PICTURE * seen->shown + POINTS_OF_RAM * seen->reaches_ram +
                     POINTS_OF_FULL_FRAME * seen->full_frame - COST_OF_ERROR * seen->errors -
                     COST_OF_WARNING * seen->warnings -
                     COST_OF_STRANGE_OPCODE * seen->strange_opcodes;
    }
    return fit;
}

bool fit_is_convincing(const struct fit *fit)
{
    const struct evidence *seen = &fit->outcome.evidence;
    return fit->points >= FEWEST_POINTS_TO_CONVINCE && seen->kinds >= FEWEST_KINDS_TO_CONVINCE;
}

bool fit_is_flawless(const struct fit *fit)
{
    const struct evidence *seen = &fit->outcome.evidence;
    return fit_is_convincing(fit) && seen->lit && seen->errors + seen->strange_opcodes == 0;
}

/* Among orders there is no mistake to gain by, so every kind of command counts. */
static int order_points(const struct fit *fit)
{
    return fit->points == NO_FIT
               ? NO_FIT
               : 2 * fit->points + MAX(fit->outcome.evidence.kinds, MOST_KINDS_COUNTED);
}

/* The caller frees its edges. */
static struct trial_ground shortened(const struct trial_ground *ground)
{
    struct trial_ground start = *ground;
    guint count = MIN(ground->edges->len, EDGES_THAT_SHOW_THE_ORDER);
    start.edges = g_array_sized_new(false, false, sizeof(struct edge), count);
    g_array_append_vals(start.edges, ground->edges->data, count);
    if (count < ground->edges->len) {
        start.end_ps = g_array_index(ground->edges, struct edge, count).at_ps;
    }
    return start;
}

struct fit fit_of_orders(const struct trial_ground *ground, const struct module_spec *module,
                         const GArray *maps)
{
    struct trial_ground start = shortened(ground);
    struct fit best = {NO_FIT};
    for (guint i = 0; i < maps->len; i++) {
        struct fit fit = fit_of_reading(
            &start, &(struct reading){module, g_array_index(maps, struct channel_map, i)});
        best = order_points(&fit) > order_points(&best) ? fit : best;
    }
    g_array_unref(start.edges);
    return best.points == NO_FIT ? best : fit_of_reading(ground, &best.reading);
}

static struct fit best_exchange(const struct trial_ground *ground, const struct fit *from,
                                signal_set free_lines)
{
    struct fit best = {NO_FIT};
    for (int second = SIGNAL_D0; second <= SIGNAL_D7; second++) {
        for (int first = SIGNAL_D0; first < second; first++) {
            if (free_lines >> first & free_lines >> second & 1) {
                struct reading reading = from->reading;
                reading.map.channel_of[first] = from->reading.map.channel_of[second];
                reading.map.channel_of[second] = from->reading.map.channel_of[first];
                struct fit fit = fit_of_reading(ground, &reading);
                best = order_points(&fit) > order_points(&best) ? fit : best;
            }
        }
    }
    return best;
}

struct fit fit_improve_order(const struct trial_ground *ground, struct fit fit,
                             const struct channel_map *fixed)
{
    while (true) {
        struct fit next = best_exchange(ground, &fit, ~channel_map_signals(fixed));
        if (order_points(&next) <= order_points(&fit)) {
            /* Among so many orders, some will make fair sense of any traffic. */
            fit.order_is_open = order_points(&next) == order_points(&fit) || !fit_is_flawless(&fit);
            return fit;
        }
        fit = next;
    }
}
