/*
 * There are 9 x 8! ways to read nine lines: too many for a model, but not for its command table.
 * The right way gives opcodes that are known, that leave few bits open, that get as many
 * parameters as they take, and whose addresses count upwards.
 */
#include "host/judge/identify/bit_orders.h"

#define ORDER_COUNT 40320
#define ORDERS_KEPT 24
#define COMMANDS_READ 48
#define MOST_STRANGE_OPCODES 2

/* Beside a point for each bit of an opcode that its row of the table fixes. */
#define POINTS_OF_PARAMETERS 4
#define POINTS_OF_COUNTING 2
#define COST_OF_STRANGE_OPCODE 12

struct order {
    uint8_t of_nibble[2][16];
};

struct bit_orders {
    struct order all[ORDER_COUNT];
};

static uint8_t reordered(const struct order *order, uint8_t byte)
{
    return order->of_nibble[0][byte & 15] | order->of_nibble[1][byte >> 4];
}

struct bit_orders *bit_orders_new(void)
{
    struct bit_orders *orders = g_new0(struct bit_orders, 1);
    for (int number = 0; number < ORDER_COUNT; number++) {
        int free_bits[8] = {0, 1, 2, 3, 4, 5, 6, 7};
        for (int line = 0, rest = number; line < 8; line++) {
            int place = rest % (8 - line);
            uint8_t *of_nibble = orders->all[number].of_nibble[line / 4];
            for (int lower = 0; lower < 1 << line % 4; lower++) {
                of_nibble[1 << line % 4 | lower] =
                    (uint8_t)(of_nibble[lower] | 1 << free_bits[place]);
            }
            free_bits[place] = free_bits[7 - line];
            rest /= 8 - line;
        }
    }
    return orders;
}

static int compare_channels(const void *a, const void *b)
{
    return *(const int *)a - *(const int *)b;
}

/* The map with D/C on the line of this signal, and the data in the order of the channels. */
static struct channel_map with_dc_on(const struct wiring *wiring, enum signal signal)
{
    struct channel_map map = wiring->map;
    map.channel_of[SIGNAL_DC] = wiring->map.channel_of[signal];
    map.channel_of[signal] = wiring->map.channel_of[SIGNAL_DC];
    qsort(&map.channel_of[SIGNAL_D0], 8, sizeof map.channel_of[0], compare_channels);
    return map;
}

static enum signal line_at(int index)
{
    return index == 0 ? SIGNAL_DC : (enum signal)(SIGNAL_D0 + index - 1);
}

static bool keeps(const struct channel_map *map, const struct channel_map *fixed)
{
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        if (fixed->channel_of[signal] != NO_CHANNEL &&
            fixed->channel_of[signal] != map->channel_of[signal]) {
            return false;
        }
    }
    return true;
}

GArray *bit_orders_plain(const struct wiring *wiring, const struct channel_map *fixed)
{
    GArray *maps = g_array_new(false, false, sizeof(struct channel_map));
    g_array_append_val(maps, wiring->map);
    for (int i = 0; i < 9; i++) {
        struct channel_map both[2] = {with_dc_on(wiring, line_at(i))};
        both[1] = both[0];
        for (int bit = 0; bit < 8; bit++) {
            both[1].channel_of[SIGNAL_D0 + bit] = both[0].channel_of[SIGNAL_D7 - bit];
        }
        for (size_t way = i == 0; way < COUNT_OF(both); way++) {
            g_array_append_vals(maps, &both[way], keeps(&both[way], fixed));
        }
    }
    return maps;
}

/* A byte at the level of D/C that opcodes have, and the number of others on each side of it. */
struct sent {
    uint8_t byte;
    unsigned data_before;
    unsigned data_after;
};

struct script {
    size_t count;
    struct sent items[COMMANDS_READ];
};

static signal_set bit_of(const struct probes *probes, int channel)
{
    int carrier = channel == NO_CHANNEL ? -1 : channel_map_signal_on(&probes->carriers, channel);
    return carrier < 0 ? 0 : SIGNAL_BIT(carrier);
}

static struct script read_script(const struct probes *probes, const struct latch *latch,
                                 const struct channel_map *map, bool command_dc)
{
    signal_set bits[SIGNAL_COUNT];
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        bits[signal] = bit_of(probes, map->channel_of[signal]);
    }
    struct script script = {0};
    const struct edge *edges = (const struct edge *)probes->edges->data;
    unsigned data_count = 0;
    for (guint i = 1; i < probes->edges->len && script.count < COMMANDS_READ; i++) {
        signal_set levels = edges[i - 1].levels;
        if (!latch_acts(latch, levels, edges[i].levels) || levels & bits[SIGNAL_RW] ||
            ~levels & bits[SIGNAL_RES]) {
            continue;
        }
        if (((levels & bits[SIGNAL_DC]) != 0) != command_dc) {
            script.items[MAX(script.count, 1) - 1].data_after = ++data_count;
            continue;
        }
        struct sent *sent = &script.items[script.count++];
        *sent = (struct sent){.data_before = data_count};
        for (int bit = 0; bit < 8; bit++) {
            sent->byte |= (uint8_t)(levels & bits[SIGNAL_D0 + bit] ? 1 << bit : 0);
        }
        data_count = 0;
    }
    return script;
}

/* Some chips take parameters as they take opcodes, with no change of D/C. */
static bool parameters_follow(const struct script *script, size_t at, unsigned count)
{
    for (size_t i = at; i < at + count; i++) {
        if (i >= script->count || script->items[i].data_after > 0) {
            return false;
        }
    }
    return true;
}

/* What a chip's table says of a byte, in a form that is quick to look up. */
struct opcode {
    bool is_known; /* and not forbidden */
    uint8_t row;   /* below 64 */
    uint8_t fixed_bits;
    uint8_t parameter_count;
};

static struct opcode opcode_of(const struct controller *controller, uint8_t byte)
{
    const struct command *command = controller_command(controller, byte);
    if (!command || command->forbidden) {
        return (struct opcode){false};
    }
    return (struct opcode){true, (uint8_t)((command - controller->commands) % 64),
                           (uint8_t)__builtin_popcount(command->mask), command->parameter_count};
}

static int rate_order(const struct opcode *table, const struct script *script,
                      const struct order *order)
{
    uint64_t rows_seen = 0;
    uint8_t last_opcode[64];
    int strange = 0;
    int points = 0;
    for (size_t i = 0; i < script->count; i++) {
        const struct sent *sent = &script->items[i];
        uint8_t opcode = reordered(order, sent->byte);
        const struct opcode *command = &table[opcode];
        if (!command->is_known && ++strange > MOST_STRANGE_OPCODES) {
            return INT_MIN;
        }
        if (!command->is_known) {
            continue;
        }
        size_t row = command->row;
        unsigned taken = command->parameter_count;
        bool supplied = taken > 0 && (sent->data_after == taken || sent->data_before == taken);
        if (rows_seen >> row & 1) {
            points += POINTS_OF_COUNTING * (opcode == last_opcode[row] + 1);
        } else {
            points += command->fixed_bits + POINTS_OF_PARAMETERS * supplied;
        }
        rows_seen |= UINT64_C(1) << row;
        last_opcode[row] = opcode;
        i += !supplied && parameters_follow(script, i, taken) ? taken : 0;
    }
    return points - COST_OF_STRANGE_OPCODE * strange;
}

static struct channel_map map_under(const struct channel_map *plain, const struct order *order)
{
    struct channel_map map = *plain;
    for (int line = 0; line < 8; line++) {
        int bit = __builtin_ctz(reordered(order, (uint8_t)(1 << line)));
        map.channel_of[SIGNAL_D0 + bit] = plain->channel_of[SIGNAL_D0 + line];
    }
    return map;
}

struct shortlist {
    GArray *maps;
    int points[ORDERS_KEPT + 1];
};

static void enter(struct shortlist *list, const struct channel_map *map, int points)
{
    guint place = list->maps->len;
    for (; place > 0 && list->points[place - 1] < points; place--) {
        list->points[place] = list->points[place - 1];
    }
    list->points[place] = points;
    g_array_insert_vals(list->maps, place, map, 1);
    g_array_set_size(list->maps, MIN(list->maps->len, ORDERS_KEPT));
}

GArray *bit_orders_likeliest(const struct bit_orders *orders, const struct probes *probes,
                             const struct wiring *wiring, const struct channel_map *fixed,
                             const struct controller *controller)
{
    struct opcode table[UINT8_MAX + 1];
    for (int byte = 0; byte <= UINT8_MAX; byte++) {
        table[byte] = opcode_of(controller, (uint8_t)byte);
    }
    struct shortlist list = {g_array_new(false, false, sizeof(struct channel_map))};
    for (int i = 0; i < 9; i++) {
        struct channel_map plain = with_dc_on(wiring, line_at(i));
        struct script script = read_script(probes, &wiring->latch, &plain, controller->command_dc);
        for (const struct order *order = orders->all; order < orders->all + ORDER_COUNT; order++) {
            int points = rate_order(table, &script, order);
            if (points > (list.maps->len < ORDERS_KEPT ? 0 : list.points[ORDERS_KEPT - 1])) {
                struct channel_map map = map_under(&plain, order);
                if (keeps(&map, fixed)) {
                    enter(&list, &map, points);
                }
            }
        }
    }
    return list.maps;
}
