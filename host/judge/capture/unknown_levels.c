#include "host/judge/capture/unknown_levels.h"

#define PULLED_UP (LINE(SDA) | LINE(SCL))
#define LATCHED_LINES (DATA_LINES | LINE(DC) | LINE(RW) | LINE(MOSI))

/* The lines whose levels, just before or at this change, become part of a byte. */
static signal_set latched_lines(signal_set before, signal_set after, signal_set probed)
{
    signal_set rose = after & ~before;
    signal_set idle = before | (~probed & (LINE(WR) | LINE(RD)));
    bool strobing = ~idle & (LINE(WR) | LINE(RD)) || before & LINE(E);
    bool strobe_ends = rose & (LINE(WR) | LINE(RD) | LINE(CS)) || before & ~after & LINE(E);
    if (before & LINE(CS)) {
        return 0;
    }
    return rose & LINE(SCK) || (strobing && strobe_ends) ? LATCHED_LINES : 0;
}

void level_resolver_add_open(struct level_resolver *resolver, struct edge_batcher *batcher,
                             int64_t at_ps, struct file_levels levels)
{
    levels.high |= levels.floating & PULLED_UP;
    levels.floating &= ~PULLED_UP;
    signal_set open = levels.unknown | levels.floating;
    signal_set was_open = resolver->last.unknown | resolver->last.floating;
    if (!batcher->started && open & TIMING_LINES) {
        return;
    }
    signal_set before = batcher->started ? batcher->levels : UNPROBED_LEVELS & batcher->signals;

    /* Data is valid only between two spells of x, so both ends of one must show as changes. */
    signal_set turned =
        (levels.unknown ^ resolver->last.unknown) & resolver->ever_known & LATCHED_LINES;
    signal_set after = (levels.high & ~open) | ((before ^ turned) & open);
    signal_set unseen = turned & ~(before ^ after);
    if (unseen && at_ps - 1 > resolver->last_ps) {
        edge_batcher_add_signals(batcher, at_ps - 1, before ^ unseen);
    }

    signal_set doubted = levels.unknown & resolver->ever_known & ~LATCHED_LINES & ~LINE(MARK);
    if (batcher->started && open | was_open) {
        signal_set sampled_open = after & ~before & LINE(SCK) ? open : was_open;
        doubted |= sampled_open & latched_lines(before, after, batcher->signals);
    }
    if (doubted && !resolver->doubted) {
        resolver->doubted = doubted;
        *resolver->doubted_ps = at_ps;
    }
    edge_batcher_add_signals(batcher, at_ps, after);
    resolver->ever_known |= ~open;
    resolver->last = levels;
    resolver->last_ps = at_ps;
}
