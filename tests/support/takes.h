/* One capture by an analyzer's program, with no Pico: an I2C bench whose file the test supplies. */
#pragma once

#include "tests/support/command.h"
#include "tests/support/exports.h"

#include "host/bench/live/analyzer_offer.h"

#define TAKE_RATE_HZ 25000000
#define TAKE_MARKED_US 400

/* scl, sda and mark on channels 0 to 2, with this many edges of scl between the marker's. */
struct recording marked_recording(uint64_t rate_hz, int clock_edges);

/* `keys` go into its analyzer, which has skew 0 and TAKE_RATE_HZ; `rest` after that. */
const char *take_bench_file(const char *keys, const char *rest);
#define NUMBERED_CHANNELS "channels: {scl: 0, sda: 1, mark: 2}\n"

/* The capture in the form of recording_text if it is proven whole, and else "error: CAUSE". */
const char *take_on(const char *bench_path);
const char *recording_text(const struct recording *recording);

/* Runs a script, in which $0 is panelrig, while a PCOG12864P-O is served on SPI. The bench file
 * edited.yaml has this analyzer in place of the served one, with %s for that one's port. */
struct ran with_served_analyzer(const char *fault, const char *analyzer, const char *script);
