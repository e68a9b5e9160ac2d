/* Holds a bench file against what its analyzer offers. libsigrok's drivers check little of it. */
#pragma once

#include "host/bench/live/analyzer.h"

#define UNWIRED (-1)

struct wiring {
    int channel_of_pin[PANELRIG_PIN_COUNT];
};

/* The channels that carry any of these signals. */
uint32_t wiring_channels(const struct wiring *wiring, signal_set signals);

/* Checks rate, depth and channels. A mistake is reported with its line in the file. */
bool offer_check(json_object *offer, const struct bench_file *file, struct wiring *wiring,
                 GError **error);

/* The highest rate on offer that is no higher, or 0. */
uint64_t offer_rate_up_to(json_object *offer, uint64_t rate_hz);

const char *offer_channel_name(json_object *offer, int channel);
