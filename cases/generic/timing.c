#include "cases/harness/rig.h"

/* A limit that the traffic never put to the test must not pass unnoticed. */
static void assert_met(const struct rig_capture *capture, const enum measure *measures,
                       size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const struct timing *timing = rig_timing(capture, measures[i]);
        if (timing) {
            cr_assert(timing->count > 0, "%s never occurred", timing->limit->symbol);
            cr_assert(timing->verdict != VERDICT_FAIL, "%s fails", timing->limit->symbol);
        }
    }
}

Test(timing, write, RIG_CASE("Writes keep every margin, with every line switching"))
{
    static const enum measure of_writes[] = {MEASURE_CYCLE, MEASURE_WRITE_STROBE, MEASURE_WRITE_GAP,
                                             MEASURE_DATA_SETUP, MEASURE_DATA_HOLD};
    rig_start();
    rig_draw_sample(pattern_checkerboard(1));

    assert_met(rig_capture(), of_writes, COUNT_OF(of_writes));
}

Test(timing, read,
     RIG_CASE("Reads keep every margin, also as the bus turns round",
              .operations = CAN_DRAW_AREA | CAN_READ_AREA, .applies = bus_can_read))
{
    static const enum measure of_reads[] = {MEASURE_READ_STROBE, MEASURE_READ_GAP, MEASURE_ACCESS};
    rig_start();
    rig_draw_area(pattern_noise(6), pattern_inner_area());
    rig_read_area(pattern_inner_area());
    rig_draw_area(pattern_noise(7), pattern_inner_area());

    assert_met(rig_capture(), of_reads, COUNT_OF(of_reads));
}
