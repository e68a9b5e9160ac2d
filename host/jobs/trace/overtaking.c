#include "host/jobs/trace/overtaking.h"

#define SOURCE "seen inside the emulated Pico"

static const struct rule rule_dc_overtakes = {"dc-overtakes-fifo", SEVERITY_ERROR,
                                              "wait until the last byte is out before moving D/C",
                                              SOURCE};
static const struct rule rule_cs_overtakes = {"cs-overtakes-fifo", SEVERITY_ERROR,
                                              "wait until the last byte is out before raising CS",
                                              SOURCE};

static struct line_move *move_back(struct line_moves *moves, uint64_t steps)
{
    return &moves->ring[(moves->count - steps) % MOVES_KEPT];
}

/* The first since then, if they have left the line at the other level. */
static const struct line_move *overtaking_move(struct line_moves *moves, int64_t queued_ps)
{
    uint64_t since = 0;
    while (since < MIN(moves->count, MOVES_KEPT) &&
           move_back(moves, since + 1)->at_ps > queued_ps) {
        since++;
    }
    return since % 2 ? move_back(moves, since) : NULL;
}

static void blame(struct overtaking *watch, struct line_moves *moves, const struct line_move *move,
                  struct cause cause)
{
    moves->most_clocks_late = MAX(moves->most_clocks_late, watch->clocks - move->clocks_before);
    moves->queued_by = moves->queued_by ? moves->queued_by : cause.stack;
}

static const char *queue_name(struct cause cause)
{
    return cause.agent == AGENT_PIO ? "a PIO state machine" : "the SPI FIFO";
}

static void check_dc(struct overtaking *watch, struct cause cause)
{
    const struct line_move *move = overtaking_move(&watch->dc, cause.at_ps);
    bool high = watch->levels & LINE(DC);
    bool was_command = high != watch->module->controller->command_dc;
    if (move) {
        blame(watch, &watch->dc, move, cause);
        findings_add(&watch->findings, &rule_dc_overtakes, move->at_ps,
                     "%s %02Xh was taken as %s: D/C %s while it was still in %s",
                     was_command ? "command" : "data byte", watch->byte,
                     was_command ? "data" : "a command", high ? "rose" : "fell", queue_name(cause));
    }
}

static void check_cs(struct overtaking *watch, struct cause cause)
{
    const struct line_move *move = overtaking_move(&watch->cs, cause.at_ps);
    if (move && watch->clocks - move->clocks_before == 1) {
        findings_add(&watch->findings, &rule_cs_overtakes, move->at_ps,
                     "a byte was lost: CS rose while it was still in %s", queue_name(cause));
    }
    if (move) {
        blame(watch, &watch->cs, move, cause);
    }
}

static void take_clock(struct overtaking *watch, int64_t at_ps, struct cause cause)
{
    int64_t period_ps = at_ps - watch->last_clock_ps;
    if (watch->clocks++ > 0 &&
        (period_ps < watch->shortest_clock_ps || !watch->shortest_clock_ps)) {
        watch->shortest_clock_ps = period_ps;
    }
    watch->last_clock_ps = at_ps;
    bool is_serial = bus_is_spi(watch->module->bus);
    bool is_queued = cause.agent != AGENT_CPU;
    if (watch->levels & LINE(CS)) {
        watch->bit_count = 0;
        if (is_queued) {
            check_cs(watch, cause);
        }
        return;
    }
    watch->byte = is_serial ? (uint8_t)(watch->byte << 1 | (watch->levels >> SIGNAL_MOSI & 1))
                            : (uint8_t)watch->levels;
    watch->bit_count = is_serial ? (watch->bit_count + 1) % 8 : 0;
    if (watch->bit_count == 0 && is_queued) {
        check_dc(watch, cause);
    }
}

static void note_move(struct overtaking *watch, struct line_moves *moves, int64_t at_ps)
{
    int64_t on_grid_ps = (at_ps + PS_PER_NS - 1) / PS_PER_NS * PS_PER_NS;
    moves->ring[moves->count++ % MOVES_KEPT] = (struct line_move){on_grid_ps, watch->clocks};
}

void overtaking_follow(struct overtaking *watch, struct edge edge, struct cause cause)
{
    signal_set changed = edge.levels ^ watch->levels;
    watch->levels = edge.levels;
    if (cause.agent == AGENT_CPU && changed & LINE(DC)) {
        note_move(watch, &watch->dc, edge.at_ps);
    }
    if (cause.agent == AGENT_CPU && changed & LINE(CS)) {
        note_move(watch, &watch->cs, edge.at_ps);
    }
    if (changed & (LINE(CS) | LINE(RES))) {
        watch->bit_count = 0;
    }
    signal_set latched =
        changed & ((edge.levels & (LINE(SCK) | LINE(WR) | LINE(SCL))) | (~edge.levels & LINE(E)));
    if (latched && edge.levels & LINE(RES)) {
        take_clock(watch, edge.at_ps, cause);
    }
}

const struct line_moves *overtaking_behind(const struct overtaking *watch,
                                           const struct finding *finding)
{
    return finding->rule == &rule_dc_overtakes   ? &watch->dc
           : finding->rule == &rule_cs_overtakes ? &watch->cs
                                                 : NULL;
}
