#include "host/bench/emulated/defects.h"

#include <math.h>
#include <string.h>

#include "host/base/text.h"

#define LONGEST_TIME_NS 100000
#define LAST_CELL 255

/* How far beyond the datasheet a time lies unless the user says: more than any tick or sample. */
#define BEYOND_LIMIT_PS (40 * PS_PER_NS)
#define USUAL_CELL_COLUMN 21
#define USUAL_CELL_ROW 5

const char *const defect_names[] = {
    "stuck-line", "shorted-lines",  "bad-ram-cell", "slow-access", "weak-setup",
    "wrong-id",   "no-acknowledge", "busy-stuck",   "dead",        NULL};

static pin_set pin_of(enum signal signal)
{
    return (pin_set)1 << signal_pin(signal);
}

/* 0 unless it is a line of some bus. */
static pin_set pin_named(const char *name)
{
    signal_set of_buses = 0;
    for (int bus = 0; bus < BUS_COUNT; bus++) {
        of_buses |= bus_signals((enum bus)bus);
    }
    enum signal signal = SIGNAL_D0;
    bool known = name && signal_from_name(name, &signal) && of_buses & SIGNAL_BIT(signal);
    return known ? pin_of(signal) : 0;
}

static bool take_stuck_line(struct defects *defects, const char *first, const char *second)
{
    defects->stuck_pin = pin_named(first);
    defects->stuck_high = g_strcmp0(second, "high") == 0;
    return defects->stuck_pin && (!second || defects->stuck_high || strcmp(second, "low") == 0);
}

static bool take_short(struct defects *defects, const char *first, const char *second)
{
    pin_set one = pin_named(first);
    pin_set other = pin_named(second);
    defects->shorted_pins = one | other;
    return one && other && one != other;
}

static bool take_cell(struct defects *defects, const char *first, const char *second)
{
    guint64 column = 0;
    guint64 row = 0;
    bool valid = second && g_ascii_string_to_unsigned(first, 10, 1, LAST_CELL, &column, NULL) &&
                 g_ascii_string_to_unsigned(second, 10, 0, LAST_CELL, &row, NULL);
    defects->cell_column = (int)column;
    defects->cell_row = (int)row;
    return valid;
}

static bool take_time(const char *text, int64_t *time_ps)
{
    double time_ns = 0;
    bool valid = parse_number(text, &time_ns) && time_ns >= 1 && time_ns <= LONGEST_TIME_NS;
    *time_ps = valid ? llround(time_ns * PS_PER_NS) : 0;
    return valid;
}

static bool take_access(struct defects *defects, const char *first, const char *second)
{
    return !second && take_time(first, &defects->access_ps);
}

static bool take_setup(struct defects *defects, const char *first, const char *second)
{
    return !second && take_time(first, &defects->setup_ps);
}

static const struct {
    bool (*take)(struct defects *defects, const char *first, const char *second);
    const char *wanted;
} values[DEFECT_COUNT] = {
    [DEFECT_STUCK_LINE] = {take_stuck_line, "a bus line and its level, such as d3:high"},
    [DEFECT_SHORTED_LINES] = {take_short, "two bus lines, such as d2:d5"},
    [DEFECT_BAD_RAM_CELL] = {take_cell, "a column from 1 and a row or page, such as 21:5"},
    [DEFECT_SLOW_ACCESS] = {take_access, "1 to " G_STRINGIFY(LONGEST_TIME_NS) " nanoseconds"},
    [DEFECT_WEAK_SETUP] = {take_setup, "1 to " G_STRINGIFY(LONGEST_TIME_NS) " nanoseconds"},
};

static bool parse_one(const char *text, struct defects *defects, GError **error)
{
    g_autofree char *name = g_strndup(text, strcspn(text, "="));
    const char *value = strchr(text, '=');
    size_t defect = 0;
    while (defect < DEFECT_COUNT && strcmp(name, defect_names[defect]) != 0) {
        defect++;
    }
    if (defect == DEFECT_COUNT) {
        g_autofree char *mend = suggest_name(name, defect_names);
        return input_error(error, "--fault: unknown fault '%s'; %s", name, mend);
    }
    defects->has[defect] = true;
    if (!value) {
        return true;
    }
    g_auto(GStrv) parts = g_strsplit(value + 1, ":", 2);
    return (values[defect].take && parts[0] && values[defect].take(defects, parts[0], parts[1])) ||
           input_error(error, "--fault %s: %s takes %s", text, name,
                       values[defect].wanted ? values[defect].wanted : "no value");
}

bool defects_parse(const char *text, struct defects *defects, GError **error)
{
    *defects = (struct defects){0};
    g_auto(GStrv) items = g_strsplit(text ? text : "", ",", -1);
    for (size_t i = 0; items[i]; i++) {
        if (!parse_one(items[i], defects, error)) {
            return false;
        }
    }
    return true;
}

struct defects defects_fit(struct defects defects, const struct module_spec *module)
{
    static const enum signal usual_lines[BUS_COUNT][2] = {
        [BUS_SPI] = {SIGNAL_MOSI, SIGNAL_SCK},
        [BUS_SPI3] = {SIGNAL_MOSI, SIGNAL_SCK},
        [BUS_8080] = {SIGNAL_D0 + 3, SIGNAL_D0 + 4},
        [BUS_6800] = {SIGNAL_D0 + 3, SIGNAL_D0 + 4},
        [BUS_I2C] = {SIGNAL_SDA, SIGNAL_SCL}};
    const enum signal *lines = usual_lines[module->bus];
    if (defects.has[DEFECT_STUCK_LINE] && !defects.stuck_pin) {
        defects.stuck_pin = pin_of(lines[0]);
    }
    if (defects.has[DEFECT_SHORTED_LINES] && !defects.shorted_pins) {
        defects.shorted_pins = pin_of(lines[0]) | pin_of(lines[1]);
    }
    if (!defects.cell_column) {
        defects.cell_column = USUAL_CELL_COLUMN;
        defects.cell_row = USUAL_CELL_ROW;
    }
    if (defects.has[DEFECT_SLOW_ACCESS] && !defects.access_ps) {
        defects.access_ps =
            MAX(module_max_ps(module, MEASURE_ACCESS), 2 * BEYOND_LIMIT_PS) + BEYOND_LIMIT_PS;
    }
    if (defects.has[DEFECT_WEAK_SETUP] && !defects.setup_ps) {
        defects.setup_ps = MAX(module_min_ps(module, MEASURE_DATA_SETUP), 0) + BEYOND_LIMIT_PS;
    }
    return defects;
}

pin_set defects_bend_levels(const struct defects *defects, pin_set levels)
{
    if (~levels & defects->shorted_pins) {
        levels &= ~defects->shorted_pins;
    }
    bool powered = levels & pin_of(SIGNAL_VDD_EN);
    return defects->stuck_high && powered ? levels | defects->stuck_pin
                                          : levels & ~defects->stuck_pin;
}
