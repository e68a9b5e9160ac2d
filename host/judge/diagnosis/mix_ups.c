#include "host/judge/diagnosis/mix_ups.h"

#include "host/judge/capture/channel_map.h"

#define LOOK_AT_WIRES "look at the wires and at the pins that the driver is given"

struct list {
    const struct reading *given;
    signal_set probed;
    GArray *readings;
};

/* A copy of the given reading, for the caller to change. It lasts until the next is added. */
static struct reading *add(struct list *list, const char *mend, const char *format, ...)
    PRINTF_LIKE(3);

static struct reading *add(struct list *list, const char *mend, const char *format, ...)
{
    g_array_append_val(list->readings, *list->given);
    struct reading *reading =
        &g_array_index(list->readings, struct reading, list->readings->len - 1);
    va_list arguments;
    va_start(arguments, format);
    g_vsnprintf(reading->mix_up, sizeof reading->mix_up, format, arguments);
    va_end(arguments);
    reading->mend = mend;
    return reading;
}

static void add_inversions(struct list *list, signal_set moving)
{
    static const struct {
        signal_set lines;
        const char *mix_up;
        const char *mend;
    } inversions[] = {
        {LINE(CS), "CS is inverted: it is high during the transfers",
         "the chip is selected by a low level"},
        {LINE(DC), "D/C is inverted: commands go as data, and data as commands",
         "exchange its two levels in the driver"},
        {LINE(RES), "reset is inverted: it is active high", "the module is reset by a low level"},
        {LINE(SCK), "the host uses SPI mode 1 or 2, where data is valid at the falling edge",
         "the chip latches on the rising edge, so set mode 0 or 3"},
        {LINE(WR), "WR is inverted", "it must rest high, and pulse low"},
        {LINE(RD), "RD is inverted", "it must rest high, and pulse low"},
        {LINE(E), "E is inverted", "it must rest low, and pulse high"},
        {LINE(RW), "R/W is inverted", "it must be low for a write"},
        {LINE(BUSY), "BUSY is inverted", "the chip drives it high while it is busy"},
        {LINE(VDD_EN), "vdd_en is inverted", "panelrig takes a high level for a supply that is on"},
        {LINE(VCC_EN), "vcc_en is inverted", "panelrig takes a high level for a supply that is on"},
        {LINE(MOSI), "the data line is inverted", "look for an inverting buffer"},
        {DATA_LINES, "the data lines are inverted", "look for an inverting buffer"}};
    /* A driver that never reads holds these two at one level. */
    moving |= LINE(RD) | LINE(RW);
    for (size_t i = 0; i < COUNT_OF(inversions); i++) {
        if (inversions[i].lines & list->probed & moving) {
            add(list, inversions[i].mend, "%s", inversions[i].mix_up)->map.inverted ^=
                inversions[i].lines;
        }
    }
    add(list, "look for an inverting buffer or level shifter", "every line of the bus is inverted")
        ->map.inverted ^= list->probed & (bus_signals(list->given->module->bus) | LINE(RES));
}

static void move_signal(struct channel_map *to, int signal, const struct channel_map *from,
                        int source)
{
    to->channel_of[signal] = from->channel_of[source];
    to->inverted = (to->inverted & ~SIGNAL_BIT(signal)) | (from->inverted >> source & 1) << signal;
}

static void add_data_orders(struct list *list)
{
    const struct channel_map *given = &list->given->map;
    struct reading *reversed =
        add(list, LOOK_AT_WIRES, "the data bus is reversed: D0 carries bit 7, and D7 bit 0");
    for (int bit = 0; bit < 8; bit++) {
        move_signal(&reversed->map, SIGNAL_D0 + bit, given, SIGNAL_D7 - bit);
    }
    for (int places = 1; places < 8; places++) {
        struct reading *rotated =
            add(list, LOOK_AT_WIRES, "the data bus is rotated: bit 0 is on D%d, and bit 7 on D%d",
                places, places - 1);
        for (int bit = 0; bit < 8; bit++) {
            move_signal(&rotated->map, SIGNAL_D0 + bit, given, SIGNAL_D0 + (bit + places) % 8);
        }
    }
}

static void add_swaps(struct list *list)
{
    const struct channel_map *given = &list->given->map;
    for (int second = SIGNAL_COUNT - 1; second > 0; second--) {
        for (int first = second - 1; first >= 0; first--) {
            if (list->probed >> first & list->probed >> second & 1) {
                struct reading *swapped =
                    add(list, LOOK_AT_WIRES, "%s and %s are swapped",
                        signal_name((enum signal)first), signal_name((enum signal)second));
                move_signal(&swapped->map, first, given, second);
                move_signal(&swapped->map, second, given, first);
            }
        }
    }
}

/* A module's pin serves several buses, under a name on each. */
static void carry_over(const struct channel_map *given, signal_set lines, struct channel_map *map)
{
    static const enum signal twins[][2] = {{SIGNAL_WR, SIGNAL_RW},
                                           {SIGNAL_RD, SIGNAL_E},
                                           {SIGNAL_SCK, SIGNAL_SCL},
                                           {SIGNAL_MOSI, SIGNAL_SDA}};
    signal_set probed = channel_map_signals(given);
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        int source = signal;
        for (size_t i = 0; i < 2 * COUNT_OF(twins) && !(probed & SIGNAL_BIT(signal)); i++) {
            source = (int)twins[i / 2][i % 2] == signal ? (int)twins[i / 2][1 - i % 2] : source;
        }
        if (lines & SIGNAL_BIT(signal) && probed & SIGNAL_BIT(source)) {
            move_signal(map, signal, given, source);
        }
    }
}

/* Once with the channels that the names give that bus, and once with the pins in use now. */
static void add_other_bus(struct list *list, struct capture *capture,
                          const struct module_spec *module)
{
    struct channel_map maps[2];
    if (!channel_map_build_for(capture, module->bus, module->extra_pins, NULL, &maps[0], NULL)) {
        channel_map_clear(&maps[0]);
    }
    maps[1] = maps[0];
    carry_over(&list->given->map, bus_signals(module->bus) | module->extra_pins, &maps[1]);
    for (size_t i = 0; i < COUNT_OF(maps); i++) {
        if (!(bus_needed_signals(module->bus) & ~channel_map_signals(&maps[i]))) {
            struct reading *reading =
                add(list, "the module's straps must select the bus that the driver uses",
                    "the traffic is that of the %s bus, not of %s", bus_name(module->bus),
                    bus_name(list->given->module->bus));
            reading->module = module;
            reading->map = maps[i];
        }
    }
}

GArray *mix_ups_list(struct capture *capture, const struct profile *profile,
                     const struct reading *given, signal_set moving)
{
    enum bus bus = given->module->bus;
    struct list list = {given, channel_map_signals(&given->map) & ~LINE(MARK),
                        g_array_new(false, false, sizeof(struct reading))};
    for (size_t i = 0; i < profile->bus_count; i++) {
        if (profile->buses[i].bus != bus) {
            add_other_bus(&list, capture, &profile->buses[i].spec);
        }
    }
    if (bus == BUS_SPI && list.probed & LINE(CS)) {
        add(&list, "on this bus the chip takes 8 bits, and D/C on a pin of its own",
            "the host sends 9-bit words with D/C first, as for 3-wire SPI")
            ->nine_bits = true;
    }
    if (bus_needed_signals(bus) & ~list.probed) {
        return list.readings;
    }
    if (list.probed & LINE(MOSI)) {
        add(&list, "set the SPI to send the most significant bit first",
            "the host sends each byte LSB first")
            ->lsb_first = true;
    }
    add_inversions(&list, moving);
    if (bus_signals(bus) & DATA_LINES) {
        add_data_orders(&list);
    }
    add_swaps(&list);
    return list.readings;
}

char *reading_options(const struct capture *capture, const struct reading *given,
                      const struct reading *reading)
{
    g_autoptr(GString) choices = g_string_new(NULL);
    const struct channel_map *map = &reading->map;
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        int channel = map->channel_of[signal];
        if (channel != NO_CHANNEL && (channel != given->map.channel_of[signal] ||
                                      (map->inverted ^ given->map.inverted) & SIGNAL_BIT(signal))) {
            g_string_append_printf(choices, "%s%s=%s%s", choices->len ? "," : "",
                                   signal_name((enum signal)signal),
                                   map->inverted & SIGNAL_BIT(signal) ? "!" : "",
                                   channel_map_word(capture, channel).text);
        }
    }
    GString *options = g_string_new(NULL);
    if (reading->module != given->module) {
        g_string_printf(options, "--bus %s%s", bus_name(reading->module->bus),
                        choices->len ? " " : "");
    }
    if (choices->len > 0) {
        g_string_append_printf(options, map->inverted ? "--map '%s'" : "--map %s", choices->str);
    }
    return g_string_free(options, false);
}
