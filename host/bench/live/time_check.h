/* The checks of `panelrig doctor` that take times. They need the probe wires to be right. */
#pragma once

#include "host/bench/live/checkup_steps.h"

struct clock_reading {
    uint32_t marked_us;
    int channel_count;
    double ppm; /* by which the analyzer has more samples than its rate promises */
    double uncertainty_ppm;
    bool tolerable; /* by the proof that a run's captures must pass */
};

/* Times a long marker pulse at the bench's own rate, on the channels of its widest bus. */
bool clock_measure(struct live_bench *bench, struct link *link, struct clock_reading *reading,
                   GError **error);

/*
 * A line behind a level shifter, or on a pull-up, cannot rise before the rail has. This gives the
 * time from switching on until it does, if that is later than the rig has raised it; else 0.
 */
bool supply_measure_lateness(struct live_bench *bench, struct link *link, struct wired_bus wired,
                             uint32_t *late_at_us, GError **error);
