/* Takes a reading from a multimeter or a supply, through libsigrok in a process of its own. */
#pragma once

#include "host/bench/bench.h"
#include "host/bench/live/meter_entry.h"

struct meter_reading {
    double value; /* in the item's unit, as is the next */
    double uncertainty;
    char instrument[100];
};

/* Any failure is a bench error. `bench` may be NULL; otherwise its module is kept on meanwhile. */
bool meter_read(const struct meter_entry *meter, const struct inspection_item *item,
                struct bench *bench, int timeout_ms, struct meter_reading *reading, GError **error);
