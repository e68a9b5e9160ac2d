/* A parallel bus has a busy strobe, and nine lines that it latches at both levels. */
#include "host/judge/identify/wiring_search.h"

#define FEWEST_PROBES 10
#define FEWEST_STROBE_CHANGES 16
#define STROBES_TRIED 3 /* CS and RD may be as busy as WR */
#define LATCHED_LINES (DATA_LINES | LINE(DC))
#define LONGEST_READ_IN_WRITES 32

/* RD is high at every write, and has pulses of its own, which a reset's would dwarf. */
static void find_read_strobe(const struct probes *probes, const struct habits *habits,
                             struct wiring *wiring)
{
    for (size_t i = 0; i < probes->count; i++) {
        if (habits->of[i].at_level[0] <= stray_clocks_of(wiring->bus) &&
            habits->of[i].spells[1] > 0 &&
            probes->of[i].shortest_low_ps / LONGEST_READ_IN_WRITES <=
                wiring->latch.clock->shortest_low_ps) {
            wiring_assign(wiring, SIGNAL_RD, &probes->of[i]);
        }
    }
}

static size_t remove_at(size_t *indices, size_t count, size_t place)
{
    for (size_t i = place; i + 1 < count; i++) {
        indices[i] = indices[i + 1];
    }
    return count - 1;
}

/* Of ten varied lines, R/W is the one that is high least often. */
static size_t find_direction(const struct probes *probes, const struct habits *habits,
                             struct wiring *wiring, size_t *varied, size_t count)
{
    size_t rarest = 0;
    for (size_t i = 1; i < count; i++) {
        bool rarer = habits->of[varied[i]].at_level[1] < habits->of[varied[rarest]].at_level[1];
        rarest = rarer ? i : rarest;
    }
    return wiring_assign(wiring, SIGNAL_RW, &probes->of[varied[rarest]])
               ? remove_at(varied, count, rarest)
               : count;
}

/* D/C is the one that flips least; the search for the order of the bits tries the others too. */
static void assign_latched(const struct probes *probes, struct wiring *wiring, size_t *varied,
                           size_t count)
{
    if (count > 0 && wiring_assign(wiring, SIGNAL_DC, &probes->of[varied[count - 1]])) {
        count--;
    }
    for (int bit = 0; bit < 8 && count > 0; bit++) {
        size_t first = 0;
        for (size_t i = 1; i < count; i++) {
            first = probes->of[varied[i]].channel < probes->of[varied[first]].channel ? i : first;
        }
        if (wiring_assign(wiring, (enum signal)(SIGNAL_D0 + bit), &probes->of[varied[first]])) {
            count = remove_at(varied, count, first);
        }
    }
}

static void search_strobe(const struct wiring_search *search, const struct probe *strobe)
{
    const struct probes *probes = search->probes;
    enum bus bus = strobe->rests_high ? BUS_8080 : BUS_6800;
    struct wiring wiring = {bus, *search->fixed, {strobe, bus == BUS_6800}};
    if (!(search->buses >> bus & 1) ||
        !wiring_assign(&wiring, bus == BUS_8080 ? SIGNAL_WR : SIGNAL_E, strobe)) {
        return;
    }
    struct habits habits = probes_watch(probes, &wiring.latch, stray_clocks_of(bus));
    wiring.latch.select = wiring_assign_steady(probes, &habits, &wiring, SIGNAL_CS);
    if (bus == BUS_8080) {
        find_read_strobe(probes, &habits, &wiring);
    }
    size_t varied[MAX_PROBES];
    size_t count = wiring_varied_probes(probes, &habits, &wiring, varied);
    size_t wanted = (size_t)__builtin_popcount(LATCHED_LINES & ~channel_map_signals(&wiring.map));

    /* A supply's switch flips once, and so does the line of a strobe that rose with the power. */
    if (bus == BUS_6800 && count > wanted && habits.of[varied[wanted]].flips > 2) {
        count = find_direction(probes, &habits, &wiring, varied, wanted + 1);
    }
    if (count >= wanted) {
        assign_latched(probes, &wiring, varied, wanted);
        wiring_add(search, &habits, wiring);
    }
}

/* A CS that comes with every access latches the same bytes as the strobes inside it. */
static bool encloses_a_strobe(const struct probes *probes, const struct probe *line)
{
    struct habits habits = probes_watch(probes, &(struct latch){line}, 0);
    for (size_t i = 0; i < STROBES_TRIED && line->rests_high; i++) {
        const struct probe *other = &probes->of[i];
        struct habits at_other =
            probes_watch(probes, &(struct latch){other, !other->rests_high}, 0);
        uint64_t stray = stray_clocks_of(BUS_8080);
        if (other != line && at_other.of[line - probes->of].at_level[1] <= stray &&
            habits.of[i].at_level[!other->rests_high] <= stray) {
            return true;
        }
    }
    return false;
}

void search_parallel_wirings(const struct wiring_search *search)
{
    const struct probes *probes = search->probes;
    for (size_t i = 0; i < STROBES_TRIED && probes->count >= FEWEST_PROBES; i++) {
        if (probes->of[i].changes >= FEWEST_STROBE_CHANGES &&
            !encloses_a_strobe(probes, &probes->of[i])) {
            search_strobe(search, &probes->of[i]);
        }
    }
}
