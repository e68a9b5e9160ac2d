/*
 * SPI as display controllers use it: most significant bit first, latched on the rising
 * clock whichever level it idles at. With four wires D/C is taken at the eighth rise; with three
 * it is a bit before the byte. After a read command the clocks are the chip's, and may end inside
 * a byte. Such reads hold what the data line showed, which is the answer only if it is shared.
 *
 * A line that changes in the very sample of a rising clock counts as having changed first. That
 * gives a set-up time of zero, so the doubt shows in the timing.
 */
#include <stdlib.h>

#include "decoders/buses/bus_decoder.h"
#include "decoders/core/rules.h"

/* A clock that comes within this many of its periods after CS rose has never stopped. */
#define RUNNING_CLOCK_PERIODS 2
/* A rise keeps the rhythm if it is off by no more than a period over this. */
#define RHYTHM_TOLERANCE_PARTS 4

static const struct rule rule_select_released_early = {
    "select-released-early", SEVERITY_ERROR,
    "the chip ignores clocks once CS is high, so wait until the transmit FIFO has drained", NULL};

/* Between two bytes, the same lines may be a quick change to another device on the bus. */
static const struct rule rule_select_released_between_bytes = {
    "select-released-early", SEVERITY_WARNING,
    "unless the clocks are for another device, wait until the transmit FIFO has drained", NULL};

struct spi {
    struct byte_framing framing;
    int bit_count;
    unsigned bits;
    uint64_t byte_count; /* within the present selection */
    int64_t byte_start_ps;
    int64_t byte_pause_ps; /* from the rise before this byte to its first, or NO_TIME */

    int answer_bytes;    /* the chip's turn lasts while this is above 0 */
    bool was_deselected; /* so CS is in use, and will end an answer */

    int64_t data_changed_ps;
    int64_t dc_changed_ps;
    int64_t clock_changed_ps; /* or CS */
    int64_t clock_fell_ps;    /* this and the next: within the present selection */
    int64_t clock_rose_ps;

    /* Edges that wait for the end of their interval. */
    int64_t selected_ps;
    int64_t deselected_ps;
    int64_t bit_latched_ps;
    int64_t byte_latched_ps;

    /* CS rose, and the clock is watched for running on. */
    int64_t cut_off_ps;
    int64_t late_clock_ps; /* the first rise since then */
    int64_t cut_period_ps; /* of the last byte, or 0 */
    bool cut_between_bytes;
    uint64_t deselected_rises;
};

static inline int last_bit(const struct bus_port *port)
{
    return port->bus == BUS_SPI3 ? 8 : 7;
}

static void restart(void *state, struct byte_framing framing)
{
    *(struct spi *)state = (struct spi){
        .framing = framing,
        .byte_pause_ps = NO_TIME,
        .data_changed_ps = NO_TIME,
        .dc_changed_ps = NO_TIME,
        .clock_fell_ps = NO_TIME,
        .clock_rose_ps = NO_TIME,
        .selected_ps = NO_TIME,
        .deselected_ps = NO_TIME,
        .bit_latched_ps = NO_TIME,
        .byte_latched_ps = NO_TIME,
        .cut_off_ps = NO_TIME,
    };
}

static void finish_byte(struct spi *spi, const struct bus_port *port, struct edge edge)
{
    spi->bit_count = 0;
    spi->byte_count++;
    bool reading = spi->answer_bytes > 0;
    if (!reading) {
        spi->byte_latched_ps = edge.at_ps;
        measures_record(port->measures, MEASURE_LATCH_ADDRESS_SETUP, spi->dc_changed_ps,
                        edge.at_ps);
    }
    struct transfer transfer = {.start_ps = spi->byte_start_ps,
                                .at_ps = edge.at_ps,
                                .op = reading ? TRANSFER_READ : TRANSFER_WRITE,
                                .byte = (uint8_t)spi->bits,
                                .dc = port->bus == BUS_SPI3 ? spi->bits >> 8 & 1
                                                            : edge.levels & LINE(DC)};
    *port->answer_bytes = 0;
    port->on_transfer(port->context, &transfer);
    spi->answer_bytes = reading ? spi->answer_bytes - !spi->was_deselected : *port->answer_bytes;
}

/* From the second clock of a byte on, since the phases before the first belong to the command. */
static void measure_read_clock(const struct spi *spi, struct measures *measures, int64_t at_ps)
{
    if (spi->bit_count > 0) {
        measures_record(measures, MEASURE_READ_CYCLE, spi->clock_rose_ps, at_ps);
        measures_record(measures, MEASURE_READ_GAP, spi->clock_rose_ps, spi->clock_fell_ps);
        measures_record(measures, MEASURE_READ_STROBE, spi->clock_fell_ps, at_ps);
    }
}

static void end_answer(struct spi *spi)
{
    spi->bit_count = spi->answer_bytes > 0 ? 0 : spi->bit_count;
    spi->answer_bytes = 0;
}

/* GCC would else make this a call, for every bit of a capture. */
__attribute__((always_inline)) static inline void
clock_rises(struct spi *spi, const struct bus_port *port, struct edge edge)
{
    if (spi->framing.clocks_to_skip > 0) {
        spi->framing.clocks_to_skip--;
        return;
    }
    measures_close(port->measures, MEASURE_SELECT_SETUP, &spi->selected_ps, edge.at_ps);
    if (spi->answer_bytes > 0) {
        measure_read_clock(spi, port->measures, edge.at_ps);
    } else {
        measures_record(port->measures, MEASURE_WRITE_STROBE, spi->clock_fell_ps, edge.at_ps);
        measures_record(port->measures, MEASURE_DATA_SETUP, spi->data_changed_ps, edge.at_ps);
        spi->bit_latched_ps = edge.at_ps;
    }
    if (spi->bit_count == 0) {
        spi->byte_pause_ps =
            spi->clock_rose_ps == NO_TIME ? NO_TIME : edge.at_ps - spi->clock_rose_ps;
    }
    spi->clock_rose_ps = edge.at_ps;
    if (spi->framing.unknown) {
        return;
    }
    if (spi->bit_count == 0) {
        spi->byte_start_ps = edge.at_ps;
    }
    spi->bits = spi->bits << 1 | (edge.levels >> SIGNAL_MOSI & 1);
    if (spi->bit_count++ == last_bit(port)) {
        finish_byte(spi, port, edge);
    }
}

static inline void clock_falls(struct spi *spi, const struct bus_port *port, int64_t at_ps)
{
    measures_record(port->measures, MEASURE_CYCLE, spi->clock_fell_ps, at_ps);
    measures_record(port->measures, MEASURE_WRITE_GAP, spi->clock_rose_ps, at_ps);
    spi->clock_fell_ps = at_ps;
}

static void watch_for_late_clocks(struct spi *spi, const struct bus_port *port, int64_t at_ps)
{
    bool no_clock = spi->selected_ps != NO_TIME && spi->clock_rose_ps == NO_TIME;
    spi->cut_between_bytes = spi->bit_count == 0 && spi->clock_rose_ps != NO_TIME &&
                             spi->byte_pause_ps != NO_TIME && !spi->framing.unknown;
    int periods = spi->cut_between_bytes ? last_bit(port) : spi->bit_count - 1;
    spi->cut_off_ps = spi->bit_count != 0 || no_clock || spi->cut_between_bytes ? at_ps : NO_TIME;
    spi->late_clock_ps = NO_TIME;
    spi->cut_period_ps = periods > 0 ? (spi->clock_rose_ps - spi->byte_start_ps) / periods : 0;
}

/*
 * A FIFO keeps the rhythm of the bytes before, which a change of device does not. One rise may be
 * the clock going to its idle level, so it takes two.
 */
static void clock_rises_after_last_byte(struct spi *spi, const struct bus_port *port, int64_t at_ps)
{
    bool is_first = spi->late_clock_ps == NO_TIME;
    int64_t period_ps = spi->cut_period_ps;
    int64_t due_ps = is_first ? spi->byte_start_ps + last_bit(port) * period_ps + spi->byte_pause_ps
                              : spi->late_clock_ps + period_ps;
    if (llabs(at_ps - due_ps) > period_ps / RHYTHM_TOLERANCE_PARTS) {
        spi->cut_off_ps = NO_TIME;
    } else if (is_first) {
        spi->late_clock_ps = at_ps;
    } else {
        findings_add(port->findings, &rule_select_released_between_bytes, spi->cut_off_ps,
                     "CS rose between two bytes, and the clock ran on");
        spi->cut_off_ps = NO_TIME;
    }
}

static void clock_rises_late(struct spi *spi, const struct bus_port *port, int64_t at_ps)
{
    if (spi->cut_between_bytes) {
        clock_rises_after_last_byte(spi, port, at_ps);
        return;
    }
    if (spi->late_clock_ps == NO_TIME) {
        spi->late_clock_ps = at_ps;
    }
    int64_t period_ps = spi->cut_period_ps ? spi->cut_period_ps : at_ps - spi->late_clock_ps;
    if (period_ps == 0) {
        return;
    }
    if (spi->late_clock_ps - spi->cut_off_ps <= RUNNING_CLOCK_PERIODS * period_ps) {
        findings_add(port->findings, &rule_select_released_early, spi->cut_off_ps,
                     "CS rose while the clock was still running");
    }
    spi->cut_off_ps = NO_TIME;
}

static void deselect(struct spi *spi, const struct bus_port *port, struct edge edge,
                     signal_set changed)
{
    /* A last clock in the same sample is taken as in time, with a select hold of zero. */
    if (changed & edge.levels & LINE(SCK) && spi->bit_count == last_bit(port)) {
        clock_rises(spi, port, edge);
    }
    end_answer(spi);
    spi->deselected_ps = edge.at_ps;
    if (spi->bit_count != 0) {
        findings_add(port->findings, &rule_partial_byte, edge.at_ps,
                     "CS rose after %d of a byte's %d clocks", spi->bit_count, last_bit(port) + 1);
        port->on_fragment(port->context,
                          &(struct fragment){edge.at_ps, spi->bit_count,
                                             (uint8_t)(spi->bits & ((1U << spi->bit_count) - 1)),
                                             spi->byte_count});
    }
    spi->byte_count = 0;
    watch_for_late_clocks(spi, port, edge.at_ps);
    measures_close(port->measures, MEASURE_SELECT_HOLD, &spi->clock_rose_ps, edge.at_ps);
    spi->clock_fell_ps = NO_TIME;
    spi->bit_count = 0;
    spi->framing = (struct byte_framing){0};
}

/* A single rise may be the clock going to its idle level, so it counts only with the next. */
static void count_foreign_clock(struct spi *spi, const struct bus_port *port)
{
    if (++spi->deselected_rises > 1) {
        *port->foreign_transfers += spi->deselected_rises == 2 ? 2 : 1;
    }
}

static inline void step(struct spi *spi, const struct bus_port *port, struct edge edge,
                        signal_set changed)
{
    if (changed & (LINE(SCK) | LINE(CS))) {
        spi->clock_changed_ps = edge.at_ps;
    }
    if (changed & LINE(MOSI)) {
        measures_close(port->measures, MEASURE_DATA_HOLD, &spi->bit_latched_ps, edge.at_ps);
        if (spi->data_changed_ps > spi->clock_changed_ps && !(edge.levels & LINE(CS))) {
            measures_record(port->measures, MEASURE_UNCLOCKED_DATA, spi->data_changed_ps,
                            edge.at_ps);
        }
        spi->data_changed_ps = edge.at_ps;
    }
    if (changed & LINE(DC)) {
        measures_close(port->measures, MEASURE_LATCH_ADDRESS_HOLD, &spi->byte_latched_ps,
                       edge.at_ps);
        spi->dc_changed_ps = edge.at_ps;
        if (!(edge.levels & LINE(DC))) {
            end_answer(spi);
        }
    }
    bool clock_rose = changed & edge.levels & LINE(SCK);
    if (edge.levels & LINE(CS)) {
        if (changed & LINE(CS)) {
            deselect(spi, port, edge, changed);
        } else if (clock_rose && spi->cut_off_ps != NO_TIME) {
            clock_rises_late(spi, port, edge.at_ps);
        }
        if (clock_rose) {
            count_foreign_clock(spi, port);
        }
        return;
    }
    if (changed & LINE(CS)) {
        measures_close(port->measures, MEASURE_DESELECT, &spi->deselected_ps, edge.at_ps);
        spi->was_deselected = true;
        spi->selected_ps = edge.at_ps;
        spi->deselected_rises = 0;
        spi->cut_off_ps = spi->cut_between_bytes ? NO_TIME : spi->cut_off_ps;
    }
    /* A fast driver has selected the chip for its next burst before the clock rises again. */
    if (clock_rose && spi->cut_off_ps != NO_TIME && spi->cut_period_ps) {
        clock_rises_late(spi, port, edge.at_ps);
    }
    if (clock_rose) {
        clock_rises(spi, port, edge);
    } else if (changed & LINE(SCK)) {
        clock_falls(spi, port, edge.at_ps);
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

const struct bus_decoder spi_decoder = {sizeof(struct spi), restart, feed};
