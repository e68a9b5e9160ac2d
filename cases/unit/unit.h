/*
 * What the unit cases share. They put the module on trial, and are judged by their own assertions
 * alone, whose messages are for an inspector. Each tries to name one kind of defect, so all but
 * the timing tests run the bus well below the datasheet's speed.
 */
#pragma once

#include "cases/harness/unit_rig.h"

#define UNIT_CASE(unit_rank, ...) BUS_CASE(__VA_ARGS__, .rank = (unit_rank))

/* Slow enough for any one phase to be cut to nothing with every other limit still kept. */
struct link_timing unit_relaxed_timing(void);

/* The datasheet's minimum for every phase, rounded up to a tick. Relaxed where it gives none. */
struct link_timing unit_minimum_timing(void);

uint32_t unit_tick_ns(void);

/* Steps: the supply on with reset held, at the relaxed timing; and the same with the driver's init.
 */
void unit_power_on(void);
void unit_start(void);
void unit_release_reset(void);

/* Runs the steps. The case fails if the module keeps the driver from finishing them. */
const struct rig_response *unit_response(void);

/* A time that characterises the unit. Any of the three may be NO_TIME. */
struct figure {
    const char *name;
    const char *symbol; /* of the datasheet, or NULL */
    int64_t limit_ps;   /* the most that a sound unit may take or need */
    int64_t value_ps;
    int64_t fails_ps; /* of a sweep: the next shorter step, which failed */
    bool swept;
};

void unit_report_figure(struct figure figure);

/* Reports the longest time that the module set, and holds it to the datasheet's maximum. */
void unit_judge_time(const char *name, const struct timing *timing);
