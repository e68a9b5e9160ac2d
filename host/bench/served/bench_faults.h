/* What `panelrig emulate` can do wrong, to show how a bench's faults are reported. */
#pragma once

#include "host/bench/served/probes.h"

enum bench_fault {
    FAULT_PICO_VANISHES = 1 << 0,
    FAULT_PICO_GARBAGE = 1 << 1,
    FAULT_WRONG_VERSION = 1 << 2,
    FAULT_ANALYZER_STALLS = 1 << 3,
    FAULT_ANALYZER_HANGS_UP = 1 << 4,
    FAULT_SMALL_MEMORY = 1 << 5,
    FAULT_SAMPLES_LOST = 1 << 6,
    FAULT_SAMPLES_LOST_ONCE = 1 << 7,
    FAULT_TREATED_AS_PHYSICAL = 1 << 8, /* its results still count as emulated */
};

struct bench_faults {
    unsigned flags; /* of enum bench_fault */
    struct probe_wires wires;
    double skew_ns;
    double clock_ppm; /* by which the analyzer samples faster than it says */
    double rail_rise_us;
};

/* Adds a fault by its name. */
bool bench_fault_plant(const char *text, struct bench_faults *faults, GError **error);
