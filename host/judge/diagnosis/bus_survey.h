/* What the lines of a bus do, whatever they mean to a controller. It streams. */
#pragma once

#include "decoders/analysis/analysis.h"

struct sighting {
    uint64_t count;
    int64_t first_ps;
};

/* Spells of CS low, or of I2C between two conditions, that hold clocks. */
struct frame_tally {
    uint64_t count;
    uint64_t of_bytes; /* with a multiple of 8 clocks */
    uint64_t of_nines;
};

struct bus_survey {
    enum bus bus;
    signal_set probed;
    int64_t sample_period_ps;
    enum signal clock; /* or strobe */
    enum signal data;  /* of a serial bus; else d0 */

    bool started;
    signal_set levels;
    uint64_t changes[SIGNAL_COUNT];
    int64_t changed_ps[SIGNAL_COUNT];

    uint64_t clocks_selected;
    uint64_t clocks_deselected;
    uint64_t clocks_in_reset;
    uint64_t clocks;       /* of the present selection */
    bool selection_is_cut; /* it began before the capture */
    struct frame_tally selections;

    uint64_t i2c_clocks; /* since the last START or STOP, taking any serial bus for I2C */
    bool i2c_started;
    struct frame_tally i2c_transfers;

    struct sighting glitches[SIGNAL_COUNT]; /* pulses of one sample, where they matter */
    uint64_t narrow_phases;                 /* of the clock: longer than those, but not by much */
    struct sighting dc_inside_byte;
    bool dc_changed_in_last_byte;
    uint64_t dc_taken_back; /* of those changes: again before the next byte */
    bool dc_latched_at[2];
    uint64_t unclocked_pulses; /* of serial data */
};

struct bus_survey bus_survey_new(const struct analysis_setup *setup);

/* An edge sink, whose context is the survey. */
bool bus_survey_feed(void *survey, const struct edge *edges, size_t count);

/* Whether SPI words plainly have nine clocks, as where D/C travels as their first bit. */
bool bus_survey_has_nine_bit_words(const struct bus_survey *survey);
