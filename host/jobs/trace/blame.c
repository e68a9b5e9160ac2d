#include "host/jobs/trace/blame.h"

#define UNSURE_CLOCKS 2
#define NEAR_THE_BLOCK                                                                          \
    "it is within two bus clocks of going the other way, and the emulator draws the SPI block " \
    "only that well"

static const char *doubt_of_timing(const struct traced_run *recording, const struct timing *timing,
                                   enum agent start, enum agent end)
{
    enum measure measure = timing->limit->measure;
    if (timing->margin_ps == NO_TIME || measure_kind(measure)->set_by_module) {
        return NULL;
    }
    bool by_cpu = start == AGENT_CPU || end == AGENT_CPU;
    bool is_frame = by_cpu || measure == MEASURE_SELECT_SETUP || measure == MEASURE_SELECT_HOLD ||
                    measure == MEASURE_BYTE_PACE;
    int64_t near_ps = UNSURE_CLOCKS * recording->board->overtaking.shortest_clock_ps;
    if ((start == AGENT_SPI || end == AGENT_SPI) && is_frame && ABS(timing->margin_ps) < near_ps) {
        return NEAR_THE_BLOCK;
    }
    bool keeps_maximum = timing->limit->max_ps != NO_TIME && timing->verdict != VERDICT_FAIL;
    return by_cpu && keeps_maximum ? "it is a maximum, and a real RP2040 is slower" : NULL;
}

static struct blame blame_timing(const struct traced_run *recording, const struct timing *timing)
{
    if (timing->count == 0) {
        return (struct blame){0};
    }
    struct cause start = origins_start_of(recording->origins, timing->worst);
    struct cause end = origins_end_of(recording->origins, timing->worst);
    return (struct blame){timing->limit->symbol,
                          timing->worst.at_ps,
                          timing->verdict == VERDICT_FAIL && !timing->waiver,
                          .stack = end.stack,
                          .start_stack = start.stack,
                          .unsure = doubt_of_timing(recording, timing, start.agent, end.agent)};
}

static struct blame blame_finding(const struct traced_run *recording, const struct finding *finding,
                                  bool strict)
{
    const struct line_moves *moves = overtaking_behind(&recording->board->overtaking, finding);
    bool is_near = moves && moves->most_clocks_late < UNSURE_CLOCKS &&
                   bus_is_spi(recording->board->wiring.module->bus);
    return (struct blame){finding->rule->id,
                          finding->at_ps,
                          (finding->rule->severity == SEVERITY_ERROR || strict) && !finding->waiver,
                          moves,
                          origins_cause_at(recording->origins, finding->at_ps).stack,
                          moves ? moves->queued_by : 0,
                          is_near ? NEAR_THE_BLOCK : NULL};
}

/* A finding that restates a limit is as sure as that is, and so is what follows a spoilt byte. */
static void spread_doubts(GArray *blames, const struct result *result)
{
    struct blame *all = (struct blame *)blames->data;
    size_t limit_count = result->module->limit_count;
    for (size_t i = limit_count; i < blames->len; i++) {
        const char *symbol = result->findings.items[i - limit_count].symbol;
        for (const struct blame *other = all; other < all + blames->len; other++) {
            bool follows = other->overtakes && other->at_ps <= all[i].at_ps && !all[i].overtakes;
            if (other->unsure && (follows || g_strcmp0(other->name, symbol) == 0)) {
                all[i].unsure = other->unsure;
            }
        }
    }
}

GArray *blames_find(const struct traced_run *recording, const struct result *result, bool strict)
{
    GArray *blames = g_array_new(false, false, sizeof(struct blame));
    for (size_t i = 0; i < result->module->limit_count; i++) {
        struct blame blame = blame_timing(recording, &result->timings[i]);
        g_array_append_val(blames, blame);
    }
    for (size_t i = 0; i < result->findings.count; i++) {
        struct blame blame = blame_finding(recording, &result->findings.items[i], strict);
        g_array_append_val(blames, blame);
    }
    spread_doubts(blames, result);
    return blames;
}

void blames_compare(GArray *blames, const struct result *slow)
{
    for (size_t i = 0; i < blames->len; i++) {
        struct blame *blame = &g_array_index(blames, struct blame, i);
        if (!blame->fails || blame->unsure || blame->overtakes) {
            continue;
        }
        bool recurs = i < slow->module->limit_count
                          ? slow->timings[i].verdict == VERDICT_FAIL
                          : findings_find(&slow->findings, blame->name) != NULL;
        if (!recurs) {
            blame->unsure = "it went away in a second run, with cache misses and the other delays "
                            "of a real RP2040";
        }
    }
}

static bool is_graver(const struct blame *a, const struct blame *b)
{
    if (!a->unsure != !b->unsure) {
        return !a->unsure;
    }
    return a->overtakes != b->overtakes ? a->overtakes : a->at_ps < b->at_ps;
}

const struct blame *blames_gravest(const GArray *blames)
{
    const struct blame *gravest = NULL;
    for (size_t i = 0; i < blames->len; i++) {
        const struct blame *blame = &g_array_index(blames, struct blame, i);
        if (blame->fails && (!gravest || is_graver(blame, gravest))) {
            gravest = blame;
        }
    }
    return gravest;
}
