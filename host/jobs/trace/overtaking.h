/*
 * Finds the CPU moving D/C or CS under a word that it has queued, and that is not yet out. From
 * the bus alone, a command that is taken as data may break no rule at all.
 */
#pragma once

#include "host/bench/emulated/origins.h"

#define MOVES_KEPT 32

/* The latest moves that the CPU made of one line. */
struct line_moves {
    struct line_move {
        int64_t at_ps;
        uint64_t clocks_before;
    } ring[MOVES_KEPT];
    uint64_t count;
    uint64_t most_clocks_late; /* between a move and the end of the byte that it spoilt */
    uint32_t queued_by;        /* the stack of the first such byte */
};

struct overtaking {
    const struct module_spec *module;
    struct findings findings;
    struct line_moves dc;
    struct line_moves cs;
    signal_set levels;
    uint64_t clocks;
    int64_t last_clock_ps;
    int64_t shortest_clock_ps; /* 0 until there are two */
    int bit_count;
    uint8_t byte;
};

void overtaking_follow(struct overtaking *watch, struct edge edge, struct cause cause);

/* NULL for a finding that is none of these. */
const struct line_moves *overtaking_behind(const struct overtaking *watch,
                                           const struct finding *finding);
