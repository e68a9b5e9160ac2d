/*
 * The 8080 and 6800 buses. Whichever signal ends a strobe latches the byte, so CS may be the
 * strobe. A line that changes in the very sample of the latching edge counts as having changed
 * afterwards. That gives a hold time of zero, so the doubt shows in the timing.
 */
#include "decoders/buses/parallel.h"

#include "decoders/buses/bus_decoder.h"
#include "decoders/core/rules.h"

/* A host that sets its pins one by one, even twice over, changes the data less often. */
#define DATA_CHANGES_OF_MANY_BYTES 32

static const struct rule rule_stuck_strobe = {
    "stuck-strobe", SEVERITY_ERROR, "the chip takes only the last byte of each strobe", NULL};

/* On the 8080 bus one signal frames a transfer and the other pulses inside it. Either may be CS. */
struct framing_roles {
    signal_set frame;
    signal_set pulse;
    bool reading;
    bool hold_measured;
    int64_t frame_rose_ps;
    int64_t pulse_rose_ps;
};

struct parallel {
    int64_t strobe_start_ps; /* NO_TIME unless the start of the present strobe was seen */
    int64_t setup_from_ps;   /* the last change of address before that start */
    int64_t overlap_from_ps;
    uint64_t data_changes; /* since the start of the strobe */

    int64_t data_changed_ps;
    int64_t address_changed_ps;
    int64_t dc_changed_ps;
    int64_t cs_fell_ps;
    int64_t strobe_pin_fell_ps;
    int64_t previous_start_ps;
    int64_t previous_end_ps;
    bool previous_was_read;
    struct framing_roles roles;

    /* Edges that wait for the end of their interval. */
    int64_t data_latched_ps;
    int64_t address_latched_ps;
    int64_t dc_latched_ps;
    int64_t select_pulse_from_ps;
};

static void restart(void *state, struct byte_framing framing)
{
    (void)framing;
    *(struct parallel *)state = (struct parallel){
        .strobe_start_ps = NO_TIME,
        .setup_from_ps = NO_TIME,
        .overlap_from_ps = NO_TIME,
        .data_changed_ps = NO_TIME,
        .address_changed_ps = NO_TIME,
        .dc_changed_ps = NO_TIME,
        .cs_fell_ps = NO_TIME,
        .strobe_pin_fell_ps = NO_TIME,
        .previous_start_ps = NO_TIME,
        .previous_end_ps = NO_TIME,
        .data_latched_ps = NO_TIME,
        .address_latched_ps = NO_TIME,
        .dc_latched_ps = NO_TIME,
        .select_pulse_from_ps = NO_TIME,
    };
}

static void start_strobe(struct parallel *bus, int64_t at_ps)
{
    bus->strobe_start_ps = at_ps;
    bus->setup_from_ps = bus->address_changed_ps;
    bus->data_changes = 0;
}

/* A change inside the strobe counts against the nearer of its ends. */
static void measure_address(struct parallel *bus, struct measures *measures, int64_t end_ps)
{
    int64_t start_ps = bus->strobe_start_ps;
    int64_t changed_ps = bus->address_changed_ps;
    measures_record(measures, MEASURE_LATCH_ADDRESS_SETUP, bus->dc_changed_ps, end_ps);
    if (changed_ps <= start_ps) {
        measures_record(measures, MEASURE_ADDRESS_SETUP, bus->setup_from_ps, start_ps);
    } else if (changed_ps - start_ps <= end_ps - changed_ps) {
        measures_record(measures, MEASURE_ADDRESS_SETUP, changed_ps, start_ps);
    } else {
        measures_record(measures, MEASURE_ADDRESS_SETUP, bus->setup_from_ps, start_ps);
        measures_record(measures, MEASURE_ADDRESS_HOLD, end_ps, changed_ps);
    }
    bus->address_latched_ps = end_ps;
    bus->dc_latched_ps = end_ps;
}

static void measure_strobe(struct parallel *bus, struct measures *measures, bool reading,
                           int64_t end_ps)
{
    int64_t start_ps = bus->strobe_start_ps;
    measures_record(measures, MEASURE_CYCLE, bus->previous_start_ps, start_ps);
    if (bus->previous_was_read) {
        measures_record(measures, MEASURE_READ_CYCLE, bus->previous_start_ps, start_ps);
    }
    measures_record(measures, bus->previous_was_read ? MEASURE_READ_GAP : MEASURE_WRITE_GAP,
                    bus->previous_end_ps, start_ps);
    measures_record(measures, reading ? MEASURE_READ_STROBE : MEASURE_WRITE_STROBE, start_ps,
                    end_ps);
    if (!reading) {
        measures_record(measures, MEASURE_DATA_SETUP, bus->data_changed_ps, end_ps);
        bus->data_latched_ps = end_ps;
    } else if (bus->data_changed_ps >= start_ps) {
        measures_record(measures, MEASURE_ACCESS, start_ps, bus->data_changed_ps);
    }
    bus->previous_start_ps = start_ps;
    bus->previous_end_ps = end_ps;
    bus->previous_was_read = reading;
    bus->select_pulse_from_ps = bus->cs_fell_ps;
}

/*
 * CS is the pulse only when it lies inside the low phase of WR or RD. In every other order it is
 * the frame, so falling late gives a negative set-up, and rising early a negative hold.
 */
static void assign_roles(struct parallel *bus, struct measures *measures, bool reading,
                         signal_set rose)
{
    signal_set pin = reading ? LINE(RD) : LINE(WR);
    bool cs_pulses = rose & LINE(CS) && bus->cs_fell_ps > bus->strobe_pin_fell_ps;
    if (cs_pulses) {
        measures_record(measures, MEASURE_SELECT_SETUP, bus->strobe_pin_fell_ps, bus->cs_fell_ps);
    } else if (bus->strobe_pin_fell_ps != NO_TIME) {
        measures_record(measures, MEASURE_SELECT_SETUP, bus->cs_fell_ps, bus->strobe_pin_fell_ps);
    }
    bus->roles = (struct framing_roles){.frame = cs_pulses ? pin : LINE(CS),
                                        .pulse = cs_pulses ? LINE(CS) : pin,
                                        .reading = reading,
                                        .frame_rose_ps = NO_TIME,
                                        .pulse_rose_ps = NO_TIME};
}

static void follow_roles(struct framing_roles *roles, struct measures *measures, struct edge edge,
                         signal_set changed)
{
    signal_set rose = changed & edge.levels;
    if (rose & roles->frame && roles->frame_rose_ps == NO_TIME) {
        roles->frame_rose_ps = edge.at_ps;
    }
    if (rose & roles->pulse && roles->pulse_rose_ps == NO_TIME) {
        roles->pulse_rose_ps = edge.at_ps;
    }
    if (roles->frame_rose_ps == NO_TIME || roles->pulse_rose_ps == NO_TIME) {
        return;
    }
    if (!roles->reading && !roles->hold_measured) {
        measures_record(measures, MEASURE_WRITE_SELECT_HOLD, roles->pulse_rose_ps,
                        roles->frame_rose_ps);
        roles->hold_measured = true;
    }
    if (roles->reading) {
        measures_record(measures, MEASURE_SELECT_HOLD, roles->pulse_rose_ps, roles->frame_rose_ps);
        roles->frame = 0;
    } else if (changed & ~edge.levels & roles->pulse) {
        measures_record(measures, MEASURE_DESELECT_TO_WRITE, roles->frame_rose_ps, edge.at_ps);
        roles->frame = 0;
    }
}

static void end_strobe(struct parallel *bus, const struct bus_port *port, enum strobe strobe,
                       signal_set before, struct edge edge)
{
    bool reading = strobe == STROBE_READ;
    measure_address(bus, port->measures, edge.at_ps);
    measure_strobe(bus, port->measures, reading, edge.at_ps);
    if (port->bus == BUS_8080) {
        assign_roles(bus, port->measures, reading, edge.levels & ~before);
    }
    bool ended_by_cs_alone = parallel_strobe(port->bus, edge.levels & ~LINE(CS)) == STROBE_WRITE;
    if (!reading && ended_by_cs_alone && bus->data_changes >= DATA_CHANGES_OF_MANY_BYTES) {
        findings_add(port->findings, &rule_stuck_strobe, bus->strobe_start_ps,
                     "the data kept changing under one pulse of CS, so %s",
                     port->bus == BUS_8080 ? "WR may be stuck low" : "E may be stuck high");
    }
    struct transfer transfer = {.start_ps = bus->strobe_start_ps,
                                .at_ps = edge.at_ps,
                                .op = reading ? TRANSFER_READ : TRANSFER_WRITE,
                                .byte = (uint8_t)(before & DATA_LINES),
                                .dc = before & LINE(DC)};
    bus->strobe_start_ps = NO_TIME;
    port->on_transfer(port->context, &transfer);
}

static void follow_lines(struct parallel *bus, struct measures *measures, struct edge edge,
                         signal_set changed)
{
    if (changed & DATA_LINES) {
        measures_close(measures, MEASURE_DATA_HOLD, &bus->data_latched_ps, edge.at_ps);
        bus->data_changed_ps = edge.at_ps;
        bus->data_changes++;
    }
    if (changed & (LINE(DC) | LINE(RW))) {
        measures_close(measures, MEASURE_ADDRESS_HOLD, &bus->address_latched_ps, edge.at_ps);
        bus->address_changed_ps = edge.at_ps;
    }
    if (changed & LINE(DC)) {
        measures_close(measures, MEASURE_LATCH_ADDRESS_HOLD, &bus->dc_latched_ps, edge.at_ps);
        bus->dc_changed_ps = edge.at_ps;
    }
    if (changed & edge.levels & LINE(CS)) {
        measures_close(measures, MEASURE_SELECT_PULSE, &bus->select_pulse_from_ps, edge.at_ps);
    } else if (changed & LINE(CS)) {
        bus->cs_fell_ps = edge.at_ps;
    }
    if (changed & ~edge.levels & (LINE(WR) | LINE(RD))) {
        bus->strobe_pin_fell_ps = edge.at_ps;
    }
    if (bus->roles.frame) {
        follow_roles(&bus->roles, measures, edge, changed);
    }
}

/* Both strobes low is a fault, unless every line is low: that is a bus parked for power-off. */
static void follow_overlap(struct parallel *bus, const struct bus_port *port, struct edge edge,
                           enum strobe was, enum strobe now)
{
    if (now == STROBE_BOTH && was != STROBE_BOTH) {
        bus->overlap_from_ps = edge.at_ps;
        bus->strobe_start_ps = NO_TIME;
    }
    if (!(edge.levels & (DATA_LINES | LINE(DC))) && was == STROBE_NONE) {
        bus->overlap_from_ps = NO_TIME;
    }
    if (now != STROBE_BOTH && bus->overlap_from_ps != NO_TIME) {
        findings_add(port->findings, &rule_read_write_overlap, bus->overlap_from_ps,
                     "WR and RD were both low with the chip selected");
        bus->overlap_from_ps = NO_TIME;
    }
}

static void step(struct parallel *bus, const struct bus_port *port, signal_set before,
                 struct edge edge)
{
    enum strobe was = parallel_strobe(port->bus, before);
    enum strobe now = parallel_strobe(port->bus, edge.levels);
    if (was == STROBE_BOTH || now == STROBE_BOTH) {
        follow_overlap(bus, port, edge, was, now);
    }
    if (before & edge.levels & LINE(CS)) {
        *port->foreign_transfers +=
            parallel_strobe(port->bus, before & ~LINE(CS)) == STROBE_NONE &&
            parallel_strobe(port->bus, edge.levels & ~LINE(CS)) == STROBE_WRITE;
    }
    /* R/W changing under E is a fault of the address, not a new strobe. */
    bool handed_over = port->bus == BUS_8080 && was != now;
    if (bus->strobe_start_ps != NO_TIME && (now == STROBE_NONE || handed_over)) {
        end_strobe(bus, port, was, before, edge);
    }
    follow_lines(bus, port->measures, edge, before ^ edge.levels);
    bool strobing = now == STROBE_WRITE || now == STROBE_READ;
    if (strobing && was != STROBE_BOTH && (was == STROBE_NONE || handed_over)) {
        start_strobe(bus, edge.at_ps);
    }
}

static void feed(void *state, const struct bus_port *port, signal_set before,
                 const struct edge *edges, size_t count)
{
    /* A capture may hold the names of both buses for the same two pins. */
    signal_set mine = bus_signals(port->bus);
    for (size_t i = 0; i < count; i++) {
        step(state, port, before & mine, (struct edge){edges[i].at_ps, edges[i].levels & mine});
        before = edges[i].levels;
    }
}

const struct bus_decoder parallel_decoder = {sizeof(struct parallel), restart, feed};
