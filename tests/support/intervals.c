/* Other limits may be broken on the way: the tests look at one symbol at a time. */
#include "tests/support/intervals.h"

#include "tests/support/i2c_wave.h"

#define AMPLE_NS 2000

static void write_two(struct wave *wave)
{
    if (wave->setup.bus == BUS_I2C) {
        wave_i2c_transfer(wave, true, BYTES(0x78, 0x40, 0x55, 0xAA));
    } else {
        wave_write(wave, true, BYTES(0x55, 0xAA));
    }
}

static void read_two(struct wave *wave)
{
    wave_read(wave, true, BYTES(0x55, 0xAA));
}

/* Its last bit differs from the one before, and CS stays low. */
static void begin_with_byte(struct wave *wave, enum transfer_op op)
{
    wave_set(wave, LINE(CS), false, AMPLE_NS);
    wave_byte(wave, op, true, 0x01);
}

static void cycle(struct wave *wave, int64_t length_ns)
{
    wave->shape.strobe_ns = wave->shape.data_setup_ns = length_ns / 20 * 10;
    wave->shape.gap_ns = length_ns - wave->shape.strobe_ns;
    write_two(wave);
}

static void write_strobe(struct wave *wave, int64_t length_ns)
{
    wave->shape.strobe_ns = length_ns;
    if (wave->setup.bus == BUS_I2C) {
        wave->shape.data_setup_ns = length_ns; /* or SDA would change under a high clock */
    }
    write_two(wave);
}

static void write_gap(struct wave *wave, int64_t length_ns)
{
    wave->shape.gap_ns = length_ns;
    write_two(wave);
}

static void read_strobe(struct wave *wave, int64_t length_ns)
{
    wave->shape.strobe_ns = length_ns;
    read_two(wave);
}

static void read_gap(struct wave *wave, int64_t length_ns)
{
    wave->shape.gap_ns = length_ns;
    read_two(wave);
}

static void data_setup(struct wave *wave, int64_t length_ns)
{
    wave->shape.data_setup_ns = length_ns;
    write_two(wave);
}

static void data_hold(struct wave *wave, int64_t length_ns)
{
    begin_with_byte(wave, TRANSFER_WRITE);
    wave_set_at(wave, wave->strobe_end_ns + length_ns, DATA_LINES | LINE(MOSI), false);
}

static void address_setup(struct wave *wave, int64_t length_ns)
{
    wave->shape.address_setup_ns = length_ns;
    write_two(wave);
}

static void address_hold(struct wave *wave, int64_t length_ns)
{
    begin_with_byte(wave, TRANSFER_WRITE);
    wave_set_at(wave, wave->strobe_end_ns + length_ns, LINE(DC), false);
}

static void latch_address_setup(struct wave *wave, int64_t length_ns)
{
    address_hold(wave, -length_ns);
}

static void select_setup(struct wave *wave, int64_t length_ns)
{
    int64_t edge_ns = wave->now_ns + (wave->setup.bus == BUS_SPI ? wave->shape.strobe_ns : 0);
    wave_set_at(wave, edge_ns - length_ns, LINE(CS), false);
    wave_byte(wave, TRANSFER_WRITE, true, 0x01);
    wave_set(wave, LINE(CS), true, AMPLE_NS);
}

static void select_hold(struct wave *wave, int64_t length_ns)
{
    begin_with_byte(wave, wave->setup.bus == BUS_SPI ? TRANSFER_WRITE : TRANSFER_READ);
    wave_set_at(wave, wave->strobe_end_ns + length_ns, LINE(CS), true);
}

static void select_pulse(struct wave *wave, int64_t length_ns)
{
    wave_byte(wave, TRANSFER_WRITE, true, 0x01);
    wave_set_at(wave, wave->strobe_start_ns + 100, LINE(CS), false);
    wave_set_at(wave, wave->strobe_start_ns + 100 + length_ns, LINE(CS), true);
}

static void deselect_to_write(struct wave *wave, int64_t length_ns)
{
    begin_with_byte(wave, TRANSFER_WRITE);
    wave_set_at(wave, wave->now_ns - length_ns, LINE(CS), true);
    wave_byte(wave, TRANSFER_WRITE, true, 0x01);
}

static void read_access(struct wave *wave, int64_t length_ns)
{
    wave->shape.access_ns = length_ns;
    read_two(wave);
}

static void clock_to_data(struct wave *wave, int64_t length_ns)
{
    data_setup(wave, wave->shape.strobe_ns - length_ns);
}

/* The clock rises soon after, so that its low phase does not count as stretched. */
static void data_valid(struct wave *wave, int64_t length_ns)
{
    wave->shape.strobe_ns = length_ns + 300;
    data_setup(wave, 300);
}

static void start_setup(struct wave *wave, int64_t length_ns)
{
    wave_i2c_start(wave);
    wave_i2c_byte(wave, 0x78, true);
    wave_i2c_clock(wave, true);
    wave->now_ns = wave->strobe_end_ns + length_ns;
    write_two(wave);
}

static void start_hold(struct wave *wave, int64_t length_ns)
{
    wave_set(wave, LINE(SDA), false, length_ns);
    wave_i2c_byte(wave, 0x78, true);
}

static void stop_setup(struct wave *wave, int64_t length_ns)
{
    wave_i2c_start(wave);
    wave_i2c_byte(wave, 0x78, true);
    wave_i2c_clock(wave, false);
    wave_set_at(wave, wave->strobe_end_ns + length_ns, LINE(SDA), true);
}

static void bus_free(struct wave *wave, int64_t length_ns)
{
    write_two(wave);
    wave->now_ns += length_ns - wave->shape.strobe_ns;
    write_two(wave);
}

static void reset_low(struct wave *wave, int64_t length_ns)
{
    wave_set(wave, LINE(RES), false, length_ns);
    wave_set(wave, LINE(RES), true, AMPLE_NS);
}

/* An SPI byte starts with its first rising clock. */
static void reset_recovery(struct wave *wave, int64_t length_ns)
{
    wave_set(wave, LINE(RES) | LINE(CS), false, AMPLE_NS);
    wave_set(wave, LINE(RES), true,
             length_ns - (wave->setup.bus == BUS_SPI ? wave->shape.strobe_ns : 0));
    wave_byte(wave, TRANSFER_WRITE, true, 0x01);
}

/* So does an I2C address, after its START. */
static void i2c_reset_recovery(struct wave *wave, int64_t length_ns)
{
    wave_set(wave, LINE(RES), false, AMPLE_NS);
    wave_set(wave, LINE(RES), true, length_ns - wave->shape.gap_ns - wave->shape.strobe_ns);
    write_two(wave);
}

interval_maker interval_maker_for(enum measure measure, enum bus bus)
{
    static const interval_maker makers[MEASURE_COUNT] = {
        [MEASURE_CYCLE] = cycle,
        [MEASURE_WRITE_STROBE] = write_strobe,
        [MEASURE_WRITE_GAP] = write_gap,
        [MEASURE_READ_STROBE] = read_strobe,
        [MEASURE_READ_GAP] = read_gap,
        [MEASURE_DATA_SETUP] = data_setup,
        [MEASURE_DATA_HOLD] = data_hold,
        [MEASURE_ADDRESS_SETUP] = address_setup,
        [MEASURE_ADDRESS_HOLD] = address_hold,
        [MEASURE_LATCH_ADDRESS_SETUP] = latch_address_setup,
        [MEASURE_LATCH_ADDRESS_HOLD] = address_hold,
        [MEASURE_SELECT_SETUP] = select_setup,
        [MEASURE_SELECT_HOLD] = select_hold,
        [MEASURE_SELECT_PULSE] = select_pulse,
        [MEASURE_DESELECT_TO_WRITE] = deselect_to_write,
        [MEASURE_ACCESS] = read_access,
        [MEASURE_CLOCK_TO_DATA] = clock_to_data,
        [MEASURE_DATA_VALID] = data_valid,
        [MEASURE_ACK_VALID] = data_valid,
        [MEASURE_START_SETUP] = start_setup,
        [MEASURE_START_HOLD] = start_hold,
        [MEASURE_STOP_SETUP] = stop_setup,
        [MEASURE_BUS_FREE] = bus_free,
        [MEASURE_RESET_LOW] = reset_low,
        [MEASURE_RESET_RECOVERY] = reset_recovery,
    };
    return bus == BUS_I2C && measure == MEASURE_RESET_RECOVERY ? i2c_reset_recovery
                                                               : makers[measure];
}
