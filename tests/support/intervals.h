/* For each measure, a waveform in which the shortest such interval has a given length. */
#pragma once

#include "tests/support/wave.h"

typedef void (*interval_maker)(struct wave *wave, int64_t length_ns);

/* NULL if there is none for this measure. */
interval_maker interval_maker_for(enum measure measure, enum bus bus);
