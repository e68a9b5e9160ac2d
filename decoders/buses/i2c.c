/*
 * I2C with 7-bit addresses, after NXP UM10204 rev. 7.0. Decoding goes on after a missing
 * acknowledge, since some healthy modules give none.
 * The timing of a transfer counts only once its address shows that it is for the module.
 *
 * SDA that changes in the very sample of a clock edge counts as having changed while the clock
 * was low. The other order would make a START or STOP of every bit with no hold time.
 *
 * Lines that merely follow the supply up and down can look like a START, a clock and a STOP. So
 * the intervals of a clock are recorded as it ends, and those of a transfer once a clock has.
 */
#include "decoders/buses/bus_decoder.h"
#include "decoders/core/rules.h"

#define DATA_CLOCKS 8
#define FIRST_BITS 32
#define BOTH_LINES (LINE(SDA) | LINE(SCL))

static const struct rule rule_unclear_start = {
    "unclear-start", SEVERITY_WARNING,
    "SCL must stay high through a START; look for crosstalk between the probes", "NXP UM10204"};

enum bus_state {
    STATE_UNKNOWN, /* no START or STOP yet */
    STATE_FREE,
    STATE_UNCLEAR,
    STATE_STARTED, /* and no whole clock since */
    STATE_RUNNING
};

struct i2c {
    enum bus_state state;
    int clocks; /* of the present byte */
    struct transfer byte;

    /* The present transfer. */
    bool is_ours;
    bool acknowledged; /* its address */
    int bit_count;
    uint32_t first_bits;
    struct measures unclaimed;

    int64_t stopped_ps;
    int64_t started_ps;
    int64_t rose_before_start_ps; /* of a repeated START */

    /* The present clock, which begins with its low phase. */
    int64_t fell_ps;
    int64_t first_change_ps;
    int64_t last_change_ps;
    int64_t rose_ps;
    enum measure valid_measure; /* whose bit it carries; MEASURE_NONE if that is not sure */
};

static void begin_clock(struct i2c *i2c, int64_t fell_ps)
{
    i2c->fell_ps = fell_ps;
    i2c->first_change_ps = i2c->last_change_ps = i2c->rose_ps = NO_TIME;
}

static void restart(void *state, struct byte_framing framing)
{
    (void)framing;
    *(struct i2c *)state = (struct i2c){.stopped_ps = NO_TIME};
    begin_clock(state, NO_TIME);
}

static bool is_in_transfer(const struct i2c *i2c)
{
    return i2c->state == STATE_STARTED || i2c->state == STATE_RUNNING;
}

static struct measures *measures_of(struct i2c *i2c, const struct bus_port *port)
{
    return i2c->is_ours ? port->measures : &i2c->unclaimed;
}

static void claim(struct i2c *i2c, const struct bus_port *port)
{
    i2c->is_ours = true;
    measures_move(port->measures, &i2c->unclaimed);
}

/* Of a transfer that broke off. Clocks too many or too few may have spoilt the module's address. */
static bool may_be_ours(const struct i2c *i2c, const struct bus_port *port)
{
    int spare_clocks = i2c->clocks - 1;
    if (i2c->byte.op != TRANSFER_ADDRESS) {
        return !i2c->acknowledged ||
               port->is_for_module(
                   port->context,
                   (uint8_t)(i2c->first_bits >> (FIRST_BITS - DATA_CLOCKS - spare_clocks)));
    }
    unsigned open_bits = UINT8_MAX >> spare_clocks;
    for (unsigned rest = 0; rest <= open_bits; rest++) {
        if (port->is_for_module(
                port->context,
                (uint8_t)((i2c->first_bits >> (FIRST_BITS - DATA_CLOCKS) & ~open_bits) | rest))) {
            return true;
        }
    }
    return false;
}

/* Every START or STOP after a byte needs one clock of its own. */
static void signal_condition(struct i2c *i2c, const struct bus_port *port, enum transfer_op op,
                             int64_t at_ps)
{
    if (i2c->clocks > 1) {
        int bit_count = i2c->clocks - 1;
        port->on_fragment(
            port->context,
            &(struct fragment){at_ps, bit_count, i2c->byte.byte >> 1 & ((1 << bit_count) - 1)});
    }
    if (i2c->clocks > 1 && (i2c->is_ours || may_be_ours(i2c, port))) {
        claim(i2c, port);
        findings_add(port->findings, &rule_partial_byte, at_ps,
                     "a %s came after %d of a byte's 9 clocks",
                     op == TRANSFER_START ? "START" : "STOP", i2c->clocks - 1);
    }
    if (i2c->state == STATE_RUNNING && i2c->rose_ps != NO_TIME) {
        measures_record(measures_of(i2c, port), MEASURE_WRITE_STROBE, i2c->fell_ps, i2c->rose_ps);
    }
    i2c->clocks = i2c->bit_count = 0;
    i2c->first_bits = 0;
    i2c->is_ours = false;
    i2c->unclaimed = (struct measures){0};
    begin_clock(i2c, NO_TIME);
    port->on_transfer(port->context,
                      &(struct transfer){.start_ps = at_ps, .at_ps = at_ps, .op = op});
}

static void start(struct i2c *i2c, const struct bus_port *port, int64_t at_ps)
{
    i2c->rose_before_start_ps = i2c->state == STATE_RUNNING ? i2c->rose_ps : NO_TIME;
    signal_condition(i2c, port, TRANSFER_START, at_ps);
    i2c->state = STATE_STARTED;
    i2c->started_ps = at_ps;
    i2c->byte.op = TRANSFER_ADDRESS;
}

static void stop(struct i2c *i2c, const struct bus_port *port, int64_t at_ps)
{
    if (i2c->state == STATE_RUNNING) {
        measures_record(measures_of(i2c, port), MEASURE_STOP_SETUP, i2c->rose_ps, at_ps);
        i2c->stopped_ps = at_ps;
    }
    if (is_in_transfer(i2c)) {
        signal_condition(i2c, port, TRANSFER_STOP, at_ps);
    }
    i2c->state = STATE_FREE;
}

/* A rise into the first bit of a byte may be the module letting go after its acknowledge. */
static enum measure valid_measure_of(const struct i2c *i2c, bool level)
{
    if (i2c->byte.op == TRANSFER_READ || (level && i2c->clocks % DATA_CLOCKS == 0)) {
        return MEASURE_NONE;
    }
    return i2c->clocks == DATA_CLOCKS ? MEASURE_ACK_VALID : MEASURE_DATA_VALID;
}

static void take_address(struct i2c *i2c, const struct bus_port *port)
{
    if (port->is_for_module(port->context, i2c->byte.byte)) {
        claim(i2c, port);
    } else {
        ++*port->foreign_transfers;
    }
    i2c->acknowledged = i2c->byte.ack;
    i2c->byte.op = i2c->byte.byte & 1 ? TRANSFER_READ : TRANSFER_WRITE;
}

static void clock_rises(struct i2c *i2c, const struct bus_port *port, int64_t at_ps, bool level)
{
    struct transfer *byte = &i2c->byte;
    i2c->rose_ps = at_ps;
    i2c->valid_measure = valid_measure_of(i2c, level);
    if (i2c->bit_count < FIRST_BITS) {
        i2c->first_bits |= level ? UINT32_C(0x80000000) >> i2c->bit_count : 0;
        i2c->bit_count++;
    }
    if (i2c->clocks == 0) {
        byte->start_ps = at_ps;
    }
    if (i2c->clocks++ < DATA_CLOCKS) {
        byte->byte = (uint8_t)(byte->byte << 1 | level);
        byte->at_ps = at_ps;
        return;
    }
    i2c->clocks = 0;
    byte->ack = !level;
    port->on_transfer(port->context, byte);
    if (byte->op == TRANSFER_ADDRESS) {
        take_address(i2c, port);
    }
}

static void measure_start(struct i2c *i2c, struct measures *measures)
{
    measures_close(measures, MEASURE_BUS_FREE, &i2c->stopped_ps, i2c->started_ps);
    measures_record(measures, MEASURE_START_SETUP, i2c->rose_before_start_ps, i2c->started_ps);
    measures_record(measures, MEASURE_START_HOLD, i2c->started_ps, i2c->fell_ps);
}

static void measure_clock(struct i2c *i2c, const struct bus_port *port, int64_t end_ps)
{
    struct measures *measures = measures_of(i2c, port);
    measures_record(measures, MEASURE_CYCLE, i2c->fell_ps, end_ps);
    measures_record(measures, MEASURE_WRITE_STROBE, i2c->fell_ps, i2c->rose_ps);
    measures_record(measures, MEASURE_WRITE_GAP, i2c->rose_ps, end_ps);
    if (i2c->last_change_ps == NO_TIME) {
        return;
    }
    measures_record(measures, MEASURE_CLOCK_TO_DATA, i2c->fell_ps, i2c->first_change_ps);
    measures_record(measures, MEASURE_DATA_SETUP, i2c->last_change_ps, i2c->rose_ps);
    bool stretched = i2c->rose_ps - i2c->fell_ps > port->full_speed_low_ps;
    if (!stretched && i2c->valid_measure != MEASURE_NONE) {
        measures_record(measures, i2c->valid_measure, i2c->fell_ps, i2c->last_change_ps);
    }
}

static void clock_falls(struct i2c *i2c, const struct bus_port *port, int64_t at_ps)
{
    if (i2c->rose_ps != NO_TIME) {
        if (i2c->state == STATE_STARTED) {
            measure_start(i2c, measures_of(i2c, port));
        }
        i2c->state = STATE_RUNNING;
        measure_clock(i2c, port, at_ps);
    }
    begin_clock(i2c, at_ps);
}

static void follow_clock(struct i2c *i2c, const struct bus_port *port, struct edge edge,
                         signal_set changed)
{
    if (changed & ~edge.levels & LINE(SCL)) {
        clock_falls(i2c, port, edge.at_ps);
    }
    if (changed & LINE(SDA)) {
        i2c->first_change_ps = i2c->last_change_ps == NO_TIME ? edge.at_ps : i2c->first_change_ps;
        i2c->last_change_ps = edge.at_ps;
    }
    if (changed & edge.levels & LINE(SCL)) {
        clock_rises(i2c, port, edge.at_ps, edge.levels & LINE(SDA));
    }
}

/*
 * Both lines falling at once on a free bus, with clocks after it, is a START with no hold time or
 * with a spike on SCL. Its bytes could begin at either of two clocks, so they are left out.
 */
static void watch_for_unclear_start(struct i2c *i2c, const struct bus_port *port, struct edge edge,
                                    signal_set changed)
{
    if (i2c->state == STATE_FREE && (changed & ~edge.levels) == BOTH_LINES) {
        i2c->state = STATE_UNCLEAR;
        i2c->started_ps = edge.at_ps;
    } else if (i2c->state == STATE_UNCLEAR && (changed & edge.levels) == BOTH_LINES) {
        i2c->state = STATE_FREE;
    } else if (i2c->state == STATE_UNCLEAR && changed & ~edge.levels & LINE(SCL)) {
        i2c->state = STATE_UNKNOWN;
        i2c->stopped_ps = NO_TIME;
        measures_record(port->measures, MEASURE_START_HOLD, i2c->started_ps, i2c->started_ps);
        findings_add(port->findings, &rule_unclear_start, i2c->started_ps,
                     "SCL fell in the same sample as SDA, so a transfer was not decoded");
    }
}

static inline void step(struct i2c *i2c, const struct bus_port *port, struct edge edge,
                        signal_set changed)
{
    if ((changed & BOTH_LINES) == LINE(SDA) && edge.levels & LINE(SCL)) {
        (edge.levels & LINE(SDA) ? stop : start)(i2c, port, edge.at_ps);
    } else if (is_in_transfer(i2c)) {
        follow_clock(i2c, port, edge, changed);
    } else {
        watch_for_unclear_start(i2c, port, edge, changed & BOTH_LINES);
    }
}

static void feed(void *state, const struct bus_port *port, signal_set before,
                 const struct edge *edges, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        step(state, port, edges[i], edges[i].levels ^ before);
        before = edges[i].levels;
    }
}

const struct bus_decoder i2c_decoder = {sizeof(struct i2c), restart, feed};
