#include "host/jobs/faults/burst.h"

#include "host/bench/pin_map.h"
#include "host/bench/program.h"

/* Longer than any bus limit of the modules, and yet short: the firmware needs a word a tick. */
#define AMPLE_NS 1000
#define AMPLE_I2C_NS 1600
#define QUIET_NS 4000

struct change {
    int at_ns;
    signal_set signals;
    signal_set levels;
};

/* Changes may be added in any order. */
struct drawing {
    GArray *changes;
    signal_set driven;
    signal_set released;
    signal_set start_levels;
};

static void draw(struct drawing *drawing, int at_ns, signal_set signals, signal_set levels)
{
    struct change change = {at_ns, signals, levels & signals};
    g_array_append_val(drawing->changes, change);
}

static void draw_level(struct drawing *drawing, int at_ns, signal_set signals, bool high)
{
    draw(drawing, at_ns, signals, high ? signals : 0);
}

static pin_set pins_of(signal_set signals)
{
    pin_set pins = 0;
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        pins |= signals & SIGNAL_BIT(signal) ? 1U << signal_pin((enum signal)signal) : 0;
    }
    return pins;
}

static int compare_changes(const void *a, const void *b)
{
    return ((const struct change *)a)->at_ns - ((const struct change *)b)->at_ns;
}

static void add_part(GByteArray *payload, signal_set levels, int ticks)
{
    struct link_wave_part part = {pins_of(levels), (uint32_t)ticks};
    g_byte_array_append(payload, (const uint8_t *)&part, ticks > 0 ? sizeof part : 0);
}

static void add_wave_step(GByteArray *script, const struct drawing *drawing, bool open_drain)
{
    g_array_sort(drawing->changes, compare_changes); /* stable */
    const struct change *changes = (const struct change *)drawing->changes->data;
    struct link_wave wave = {pins_of(drawing->driven), pins_of(drawing->released)};
    g_autoptr(GByteArray) payload = g_byte_array_new();
    g_byte_array_append(payload, (const uint8_t *)&wave, sizeof wave);
    signal_set levels = drawing->start_levels;
    int ticks_so_far = 0;
    for (size_t i = 0; i < drawing->changes->len; i++) {
        int tick = (QUIET_NS + changes[i].at_ns - changes[0].at_ns) / LINK_WAVE_TICK_NS;
        add_part(payload, levels, tick - ticks_so_far);
        ticks_so_far = tick;
        levels = (levels & ~changes[i].signals) | changes[i].levels;
    }
    add_part(payload, levels, QUIET_NS / LINK_WAVE_TICK_NS);
    program_add(script, STEP_WAVE, open_drain, payload->data, payload->len);
}

struct burst burst_relaxed(enum bus bus)
{
    const uint8_t i2c_address = 0x78;
    int ample_ns = bus == BUS_I2C ? AMPLE_I2C_NS : AMPLE_NS;
    return (struct burst){.bytes = {bus == BUS_I2C ? i2c_address : 0xAA, bus == BUS_I2C ? 0 : 0x55},
                          .byte_count = 2,
                          .dc = true,
                          .strobe_ns = ample_ns,
                          .gap_ns = ample_ns,
                          .data_setup_ns = AMPLE_NS,
                          .select_lead_ns = ample_ns,
                          .select_lag_ns = ample_ns,
                          .dc_flip_ns = NEVER_NS,
                          .reset_end_ns = NEVER_NS,
                          .restart_ns = NEVER_NS,
                          .restart_in_ns = NEVER_NS};
}

/* One burst as it is being drawn. */
struct pen {
    struct drawing *drawing;
    const struct burst *burst;
    signal_set strobe;
    bool strobe_is_high;
    signal_set data;
    int next_ns; /* the start of the next strobe */
    int latched_ns;
};

static void draw_cycle(struct pen *pen, signal_set data_levels)
{
    pen->latched_ns = pen->next_ns + pen->burst->strobe_ns;
    draw_level(pen->drawing, pen->next_ns, pen->strobe, pen->strobe_is_high);
    draw(pen->drawing, pen->latched_ns - pen->burst->data_setup_ns, pen->data, data_levels);
    draw_level(pen->drawing, pen->latched_ns, pen->strobe, !pen->strobe_is_high);
    pen->next_ns = pen->latched_ns + pen->burst->gap_ns;
}

static void draw_bytes(struct pen *pen, enum bus bus)
{
    const struct burst *burst = pen->burst;
    bool serial = bus_is_spi(bus) || bus == BUS_I2C;
    for (int i = 0; serial && i < burst->extra_clocks; i++) {
        draw_cycle(pen, 0);
    }
    for (int i = 0; i < burst->byte_count; i++) {
        if (bus == BUS_SPI3) {
            draw_cycle(pen, burst->dc ? pen->data : 0);
        }
        for (int bit = 7; serial && bit >= 0; bit--) {
            draw_cycle(pen, burst->bytes[i] >> bit & 1 ? pen->data : 0);
        }
        if (!bus_is_spi(bus)) {
            draw_cycle(pen, serial ? pen->data : burst->bytes[i]); /* the acknowledge, or a byte */
        }
    }
}

static void draw_i2c(struct drawing *drawing, const struct burst *burst)
{
    struct pen pen = {drawing, burst, LINE(SCL), false, LINE(SDA)};
    drawing->driven = drawing->start_levels = LINE(SDA) | LINE(SCL);
    bool repeated = burst->restart_in_ns != NEVER_NS;
    for (int more = repeated || burst->restart_ns != NEVER_NS; more >= 0; more--) {
        draw_level(drawing, pen.next_ns - burst->select_lead_ns, LINE(SDA), false);
        draw_bytes(&pen, BUS_I2C);
        draw_cycle(&pen, more && repeated ? LINE(SDA) : 0);
        if (!(more && repeated)) {
            draw_level(drawing, pen.latched_ns + burst->select_lag_ns, LINE(SDA), true);
        }
        if (more) {
            int pause_ns =
                repeated ? burst->restart_in_ns : burst->select_lag_ns + burst->restart_ns;
            pen.next_ns = pen.latched_ns + pause_ns + burst->select_lead_ns;
        }
    }
}

static struct pen pen_for(struct drawing *drawing, enum bus bus, const struct burst *burst)
{
    if (bus_is_spi(bus)) {
        return (struct pen){drawing, burst, LINE(SCK), false, LINE(MOSI)};
    }
    signal_set strobe = bus == BUS_6800 ? LINE(E) : burst->reading ? LINE(RD) : LINE(WR);
    return (struct pen){drawing, burst, strobe, bus == BUS_6800, DATA_LINES};
}

static void draw_selected(struct drawing *drawing, const struct profile_bus *bus,
                          const struct burst *burst)
{
    drawing->released = burst->reading ? DATA_LINES : 0;
    drawing->driven = bus_signals(bus->bus) & ~drawing->released;
    drawing->start_levels =
        (LINE(CS) | LINE(WR) | LINE(RD) | (burst->dc ? LINE(DC) : 0) |
         (burst->reading ? LINE(RW) : 0) | (bus->clock_idles_high ? LINE(SCK) : 0)) &
        drawing->driven;
    struct pen pen = pen_for(drawing, bus->bus, burst);
    for (int more = burst->restart_ns != NEVER_NS; more >= 0; more--) {
        draw_level(drawing, pen.next_ns - burst->select_lead_ns, LINE(CS), false);
        draw_bytes(&pen, bus->bus);
        draw_level(drawing, pen.latched_ns + burst->select_lag_ns, LINE(CS), true);
        if (more) {
            pen.next_ns =
                pen.latched_ns + burst->select_lag_ns + burst->restart_ns + burst->select_lead_ns;
        }
    }
    draw(drawing, pen.latched_ns + QUIET_NS, pen.strobe, drawing->start_levels);
    if (burst->dc_flip_ns != NEVER_NS) {
        draw_level(drawing, pen.latched_ns + burst->dc_flip_ns, LINE(DC), !burst->dc);
    }
    if (burst->reset_end_ns != NEVER_NS) {
        drawing->driven |= LINE(RES);
        draw_level(drawing, -burst->reset_end_ns, LINE(RES), true);
    }
}

void burst_add_step(GByteArray *script, const struct profile_bus *bus, const struct burst *burst)
{
    g_autoptr(GArray) changes = g_array_new(false, false, sizeof(struct change));
    struct drawing drawing = {changes};
    if (bus->bus == BUS_I2C) {
        draw_i2c(&drawing, burst);
    } else {
        draw_selected(&drawing, bus, burst);
    }
    add_wave_step(script, &drawing, bus->bus == BUS_I2C && !burst->push_pull);
}

void reset_add_step(GByteArray *script, enum signal rising, int length_ns)
{
    g_autoptr(GArray) changes = g_array_new(false, false, sizeof(struct change));
    struct drawing drawing = {changes, LINE(RES) | SIGNAL_BIT(rising), 0, LINE(RES)};
    draw_level(&drawing, 0, LINE(RES), false);
    draw_level(&drawing, length_ns, SIGNAL_BIT(rising), true);
    add_wave_step(script, &drawing, false);
}
