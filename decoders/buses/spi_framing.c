#include "decoders/buses/spi_framing.h"

/* A clock period half as long again as the one before is a pause; sampling alone adds less. */
#define PAUSE_NUMERATOR 3
#define PAUSE_DENOMINATOR 2

/* A capture that is quiet for this many clock periods did not start inside a byte. */
#define QUIET_LEAD_IN_PERIODS 16

/* An interrupt can stall a software clock anywhere, so a single pause proves nothing. */
#define PAUSES_NEEDED 2

static int place_in_byte(const struct spi_framing_search *search)
{
    return (int)(search->clocks % (uint64_t)bus_cycles_per_byte(search->bus));
}

static void clock_rises(struct spi_framing_search *search, int64_t at_ps)
{
    if (search->clocks == 0) {
        search->lead_in_ps = at_ps - search->first_ps;
    } else {
        int64_t period_ps = at_ps - search->clock_rose_ps;
        if (search->clocks > 1 &&
            period_ps / PAUSE_NUMERATOR > search->period_ps / PAUSE_DENOMINATOR) {
            search->pause_votes[place_in_byte(search)]++;
        }
        if (search->clocks == 1 && search->lead_in_ps / QUIET_LEAD_IN_PERIODS > period_ps) {
            search->pause_votes[0] += PAUSES_NEEDED;
        }
        search->period_ps = period_ps;
    }
    search->clock_rose_ps = at_ps;
    search->clocks++;
}

static void step(struct spi_framing_search *search, struct edge edge)
{
    signal_set levels = (edge.levels & search->probed) | (UNPROBED_LEVELS & ~search->probed);
    if (!search->started) {
        search->started = true;
        search->first_ps = edge.at_ps;
        search->levels = levels;
    }
    signal_set changed = levels ^ search->levels;
    search->levels = levels;
    search->deselected = levels & LINE(CS);
    search->done = search->deselected || ~levels & (LINE(RES) | LINE(VDD_EN));
    if (search->done) {
        return;
    }
    if (changed & bus_signals(search->bus) & LINE(DC)) {
        search->dc_votes[place_in_byte(search)]++;
    }
    if (changed & levels & LINE(SCK)) {
        clock_rises(search, edge.at_ps);
    }
}

bool spi_framing_feed(struct spi_framing_search *search, const struct edge *edges, size_t count)
{
    for (size_t i = 0; i < count && !search->done; i++) {
        step(search, edges[i]);
    }
    return !search->done;
}

/* The place that has at least three quarters of the votes, or -1. */
static int clear_winner(const uint64_t votes[MOST_CLOCKS_A_BYTE], uint64_t votes_needed)
{
    uint64_t total = 0;
    int best = 0;
    for (int place = 0; place < MOST_CLOCKS_A_BYTE; place++) {
        total += votes[place];
        best = votes[place] > votes[best] ? place : best;
    }
    return votes[best] >= votes_needed && votes[best] * 4 >= total * 3 ? best : -1;
}

struct byte_framing spi_framing_result(const struct spi_framing_search *search)
{
    if (search->clocks == 0 || search->deselected) {
        return (struct byte_framing){.clocks_to_skip = place_in_byte(search)};
    }
    int place = clear_winner(search->dc_votes, 1);
    if (place < 0) {
        place = clear_winner(search->pause_votes, PAUSES_NEEDED);
    }
    return (struct byte_framing){.unknown = place < 0, .clocks_to_skip = place < 0 ? 0 : place};
}
