/*
 * Between `check --cross-check` and panelrig-cross-check, whose argument is the name of a stock
 * decoder. They take turns on a socket: a count and that many samples go out, and a count and the
 * bytes that were decoded from them come back. Counts are uint32_t.
 */
#pragma once

#include <stdint.h>

typedef uint16_t stock_sample; /* the low byte is the parallel data bus */

#define STOCK_CLOCK_BIT 8
#define STOCK_DATA_BIT 9
#define STOCK_SELECT_BIT 10

#define STOCK_MAX_SAMPLES 16384
#define STOCK_TIMEOUT_MS 120000
