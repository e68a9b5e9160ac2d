#include "cases/unit/lines.h"

#include <string.h>

#include "cases/unit/chips.h"

/* A line that does nothing may still come up with the supply. */
#define CHANGES_OF_A_STUCK_LINE 1

uint8_t walking_byte(size_t step)
{
    uint8_t one = (uint8_t)(1 << step / 2);
    return step % 2 ? (uint8_t)~one : one;
}

/* A line's level in each byte of the walk, as the bits of a number. */
static unsigned history_of(const uint8_t *bytes, int line)
{
    unsigned history = 0;
    for (size_t step = 0; step < WALK_LENGTH; step++) {
        history |= (unsigned)(bytes[step] >> line & 1) << step;
    }
    return history;
}

static void name_line(GString *names, const uint8_t *seen, int line)
{
    unsigned history = history_of(seen, line);
    if (history == 0 || history == (1U << WALK_LENGTH) - 1) {
        g_string_append_printf(names, "%sd%d is stuck %s", names->len ? "; " : "", line,
                               history ? "high" : "low");
        return;
    }
    for (int other = line + 1; other < 8; other++) {
        if (history == history_of(seen, other)) {
            g_string_append_printf(names, "%sd%d and d%d are shorted", names->len ? "; " : "", line,
                                   other);
        }
    }
}

void assert_walk(const uint8_t seen[WALK_LENGTH], const char *how_seen)
{
    uint8_t sent[WALK_LENGTH];
    for (size_t step = 0; step < WALK_LENGTH; step++) {
        sent[step] = walking_byte(step);
    }
    GString *names = g_string_new(NULL);
    int sound_lines = 0;
    for (int line = 0; line < 8; line++) {
        sound_lines += history_of(seen, line) == history_of(sent, line);
        name_line(names, seen, line);
    }
    const char *named = case_keep(g_string_free(names, false));
    /* With no line in order, it is the commands or the strobes that do not get through. */
    cr_assert(!*named || !sound_lines, "%s (%s)", named, how_seen);
    for (size_t step = 0; step < WALK_LENGTH; step++) {
        cr_assert(seen[step] == sent[step], "%02Xh was written and %02Xh was %s", sent[step],
                  seen[step], how_seen);
    }
}

/* A line that is held low can keep the others from moving, so such a line is named first. */
static void assert_none_stuck(const struct line_activity *activity, signal_set lines)
{
    for (unsigned level = 0; level <= 1; level++) {
        for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
            cr_assert(!(lines & activity->probed & SIGNAL_BIT(signal)) ||
                          activity->changes[signal] > CHANGES_OF_A_STUCK_LINE ||
                          (activity->last_levels >> signal & 1) != level,
                      "%s is stuck %s (seen on the wires)", signal_name((enum signal)signal),
                      level ? "high" : "low");
        }
    }
}

static void assert_serial_lines(const struct line_activity *activity, enum signal data,
                                enum signal clock)
{
    cr_assert(activity->changes[data] != activity->changes[clock] ||
                  activity->changes[data] <= CHANGES_OF_A_STUCK_LINE,
              "%s and %s are shorted (seen on the wires)", signal_name(data), signal_name(clock));
    assert_none_stuck(activity, SIGNAL_BIT(data) | SIGNAL_BIT(clock));
}

/* On I2C the walking bytes are addresses of nobody. On other buses only a reset makes them safe. */
static bool can_ignore_walk(const struct module_spec *module)
{
    return module->bus == BUS_I2C || !(module->absent_pins & LINE(RES));
}

Test(unit, wires,
     UNIT_CASE(RANK_WIRES, "No bus line is stuck, or shorted to another",
               .applies = can_ignore_walk))
{
    enum bus bus = rig_module()->bus;
    unit_power_on(); /* in reset, where the chip can take no byte for a command */
    for (size_t step = 0; step < WALK_LENGTH; step++) {
        rig_write(step / 2 % 2, BYTES(walking_byte(step)));
    }

    rig_response();
    struct line_activity activity = unit_line_activity();

    if (bus == BUS_I2C) {
        assert_serial_lines(&activity, SIGNAL_SDA, SIGNAL_SCL);
        cr_assert(activity.address_count > 0, "no address could be seen on the wires");
        return;
    }
    if (bus_is_spi(bus)) {
        assert_serial_lines(&activity, SIGNAL_MOSI, SIGNAL_SCK);
    }
    assert_none_stuck(&activity,
                      module_pins(rig_module()) & (LINE(CS) | LINE(DC) | LINE(WR) | LINE(E)));
    cr_assert(activity.written_count == WALK_LENGTH,
              "%d bytes were written and %zu seen on the wires", WALK_LENGTH,
              activity.written_count);
    assert_walk(activity.written, "seen on the wires");
}

/* A line that is open, or stuck inside the module, looks sound on the wires. */
Test(unit, data_lines,
     UNIT_CASE(RANK_DATA_LINES, "Walking ones and zeros read back on every data line",
               .applies = chip_is_readable))
{
    size_t probe_bytes = chip_of(rig_module())->probe_bytes;
    uint8_t bytes[WALK_LENGTH];
    size_t places[WALK_LENGTH] = {0};
    for (size_t step = 0; step < WALK_LENGTH; step++) {
        bytes[step] = walking_byte(step);
    }
    unit_start();
    for (size_t step = 0; step < WALK_LENGTH; step += probe_bytes) {
        chip_write(bytes + step, NULL);
        places[step] = chip_read(NULL).bytes;
    }

    const uint8_t *output = unit_response()->output;

    for (size_t step = 0; step < WALK_LENGTH; step += probe_bytes) {
        memcpy(bytes + step, output + places[step], probe_bytes);
    }
    assert_walk(bytes, "read back from RAM");
}
