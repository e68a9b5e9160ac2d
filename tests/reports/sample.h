/* Cheap stored runs: a made-up capture of an ST7565P that starts and draws a frame. */
#pragma once

#include <stdio.h>

#include "reports/data/fields.h"
#include "tests/support/command.h"
#include "tests/support/wave.h"

#define SAMPLE_MODULE "pcog12864p"
#define HOSTILE_TEXT "</script><b>]]>\"=1+1"
#define TEST_OPCODE 0xFC /* forbidden */

/* All zeros give a pass, with a write strobe that is 80 ns longer than it must be. */
struct sample {
    int64_t strobe_shift_ns; /* taken from the gap, so that the frame time stays */
    int64_t extra_gap_ns;
    uint8_t contrast_step;
    uint8_t fill;
    uint8_t extra_opcode;
};

struct wave *sample_wave(struct sample sample);

/* Stores a check of it in the test's folder. `options` may be NULL. */
struct ran store_sample(struct sample sample, const char *const *options);

/* Turns the stored checks into runs of cases on one bench. */
void pretend_runs_of_cases(void);

/* Copies a stored check, as a run of cases on that bench. */
void add_night(int check, const char *bench, int hours_ago, const char *revision);

/* The JSON report of a run, without the ids that differ from store to store. */
const char *report_without_ids(const char *results_folder, const char *run);

/* Exit 0, with this text in the output. */
void assert_says(struct ran ran, const char *text);

size_t capture_count(const char *results_folder);
void assert_store_is_sound(void);
