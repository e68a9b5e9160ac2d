/* What can be wrong with a virtual module, as `--fault NAME[=VALUE],...` plants it. */
#pragma once

#include "host/base/error.h"
#include "host/bench/pin_map.h"

enum defect {
    DEFECT_STUCK_LINE,
    DEFECT_SHORTED_LINES,
    DEFECT_BAD_RAM_CELL,
    DEFECT_SLOW_ACCESS,
    DEFECT_WEAK_SETUP,
    DEFECT_WRONG_ID,
    DEFECT_NO_ACKNOWLEDGE,
    DEFECT_BUSY_STUCK,
    DEFECT_DEAD,
    DEFECT_COUNT
};

/* Zeroed, it is a sound module. A value that is left 0 is chosen by defects_fit. */
struct defects {
    bool has[DEFECT_COUNT];
    pin_set stuck_pin;
    bool stuck_high;
    pin_set shorted_pins;
    int cell_column; /* in the controller's RAM; the row is a page where it has pages */
    int cell_row;
    int64_t access_ps;
    int64_t setup_ps;
};

/* NULL-ended, in the order of enum defect. */
extern const char *const defect_names[];

/* NULL gives a sound module. */
bool defects_parse(const char *text, struct defects *defects, GError **error);

/* Fills in the values that the user left out, so that the defect breaks this module's limits. */
struct defects defects_fit(struct defects defects, const struct module_spec *module);

/* What a stuck line and a short make of the levels on the wires. In a short, low wins. */
pin_set defects_bend_levels(const struct defects *defects, pin_set levels);
