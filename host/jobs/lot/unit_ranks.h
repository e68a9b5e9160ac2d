/* The order of the unit cases. Each rank relies on those before it. */
#pragma once

enum unit_rank {
    RANK_WIRES = 1, /* after a failure here, any command might reach the chip as another */
    RANK_LIFE,
    RANK_IDENTITY,
    RANK_DATA_LINES,
    RANK_RAM,
    RANK_TIMING, /* from here on, a failure leaves the later tests worth making */
    RANK_SWEEP,
    RANK_PATTERN /* and upwards */
};

/* How the reason begins for a case that a run did not get to. */
#define CUT_OFF "not run: "

/* Those of RANK_LIFE, for SQL. The schema's views name them too. */
#define LIFE_CASES "'unit/answers', 'unit/acknowledge', 'unit/busy'"

#define PATTERN_CASES "unit/show_*"

/* The patterns during which a profile may have checks made. */
#define ALL_ON_CASE "unit/show_all_on"
#define ALL_OFF_CASE "unit/show_all_off"
