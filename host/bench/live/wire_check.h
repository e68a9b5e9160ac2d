/* Finds swapped, open and shorted probe wires, by flipping one pin of the Pico at a time. */
#pragma once

#include "host/bench/live/live_bench.h"

struct wire_survey {
    uint32_t tested_pins;
    uint32_t moved_channels[PANELRIG_PIN_COUNT];
};

/* The module is powered and held in reset meanwhile, so it takes nothing in. Unless the Pico
 * is `harmless`, vcc_en is left out while a setting that can do harm has not been given. */
bool wires_survey(struct live_bench *bench, struct link *link, bool harmless,
                  struct wire_survey *survey, GError **error);

/* Of texts, one for each fault. */
GPtrArray *wires_diagnose(const struct live_bench *bench, const struct wire_survey *survey);
