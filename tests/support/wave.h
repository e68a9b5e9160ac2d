/* Waveforms made to measure, without the firmware, and what the decoders make of them. */
#pragma once

#include "decoders/analysis/analysis.h"
#include "host/judge/profile/profile.h"
#include "tests/support/scratch.h"

/* On SPI the strobe is the clock's low phase, and the address is set up against its first fall. */
struct wave_shape {
    int64_t strobe_ns;
    int64_t gap_ns;
    int64_t data_setup_ns;    /* before the strobe ends */
    int64_t address_setup_ns; /* before it starts */
    int64_t access_ns;
};

struct wave {
    const struct profile *profile;
    struct analysis_setup setup; /* all of the module's signals, at 100 MS/s; may be changed */
    struct wave_shape shape;     /* ample for every module; may be changed */
    signal_set start_levels;     /* powered, out of reset, and idle */
    signal_set stuck_low;        /* faults of the wiring, throughout */
    signal_set stuck_high;
    signal_set inverted;
    int64_t now_ns;
    int64_t strobe_start_ns; /* of the last strobe */
    int64_t strobe_end_ns;
    GArray *changes;
};

/* `settings` is NULL, or KEY=VALUE with spaces between. All is freed when the test ends. */
struct wave *wave_new(const char *module, enum bus bus, const char *settings);

/* Changes may be given in any order. Of two at one time, the later call counts. */
void wave_set_at(struct wave *wave, int64_t at_ns, signal_set signals, bool level);

/* Sets the signals now, and then waits. */
void wave_set(struct wave *wave, signal_set signals, bool level, int64_t then_wait_ns);
void wave_reset(struct wave *wave);

/* One byte, leaving CS alone. A read shows this byte after the access time. */
void wave_byte(struct wave *wave, enum transfer_op op, bool dc, uint8_t byte);
void wave_spi_bits(struct wave *wave, uint8_t byte, int count);

/* Bytes under one chip select. */
void wave_write(struct wave *wave, bool dc, const uint8_t *bytes, size_t count);
void wave_read(struct wave *wave, bool dc, const uint8_t *bytes, size_t count);

#define BYTES(...) (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__})

/* Of struct edge, as an analyzer with the setup's sample period sees them. */
const GArray *wave_edges(const struct wave *wave);
const struct result *wave_judge(const struct wave *wave);

/* Writes a .sr file in the test's folder, and returns its path. */
const char *wave_save(const struct wave *wave, const char *name);

const struct finding *assert_finding(const struct result *result, const char *rule_id,
                                     enum severity severity);
void assert_no_findings(const struct result *result);
void assert_verdict(const struct result *result, enum verdict verdict);
