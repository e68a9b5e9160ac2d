/* A serial bus has its clock on one of the busiest lines, and its data on the next. */
#include "host/judge/diagnosis/bus_survey.h"
#include "host/judge/identify/wiring_search.h"

#define FEWEST_CLOCKS 16
#define I2C_LINES_TRIED 6
#define CLOCKS_TRIED 2
#define DATA_LINES_TRIED 2
#define DC_LINES_TRIED 3
#define FEWEST_CLOCKS_A_DC_FLIP 6 /* or else it is more likely a device's answer */
#define FEWEST_INVERTED_SELECTIONS 4

static bool is_most(uint64_t part, uint64_t whole)
{
    return part > 0 && 4 * part >= 3 * whole;
}

static struct frame_tally i2c_transfers_of(const struct probes *probes, const struct probe *scl,
                                           const struct probe *sda)
{
    struct bus_survey survey =
        bus_survey_new(&(struct analysis_setup){.bus = BUS_I2C, .probed = LINE(SCL) | LINE(SDA)});
    for (guint i = 0; i < probes->edges->len; i++) {
        struct edge edge = g_array_index(probes->edges, struct edge, i);
        edge.levels =
            (edge.levels & scl->bit ? LINE(SCL) : 0) | (edge.levels & sda->bit ? LINE(SDA) : 0);
        bus_survey_feed(&survey, &edge, 1);
    }
    return survey.i2c_transfers;
}

static void search_i2c(const struct wiring_search *search, const struct probe *scl)
{
    const struct probes *probes = search->probes;
    for (const struct probe *sda = probes->of;
         sda < probes->of + MIN(probes->count, I2C_LINES_TRIED); sda++) {
        struct wiring wiring = {BUS_I2C, *search->fixed, {scl}};
        if (sda->changes == 0 || sda->changes > scl->changes ||
            !wiring_assign(&wiring, SIGNAL_SCL, scl) || !wiring_assign(&wiring, SIGNAL_SDA, sda)) {
            continue;
        }
        struct frame_tally transfers = i2c_transfers_of(probes, scl, sda);
        wiring.framed = is_most(transfers.of_nines, transfers.count);
        if (transfers.of_nines > 0) {
            struct habits habits = probes_watch(probes, &wiring.latch, stray_clocks_of(BUS_I2C));
            wiring_add(search, &habits, wiring);
        }
    }
}

struct spi_clock {
    const struct wiring_search *search;
    struct habits at_all; /* selected or not */
};

static void add_spi(const struct spi_clock *clock, struct wiring wiring, enum bus bus)
{
    wiring.bus = bus;
    wiring_assign_steady(clock->search->probes, &clock->at_all, &wiring, SIGNAL_BUSY);
    wiring_add(clock->search, &clock->at_all, wiring);
}

static void search_dc(const struct spi_clock *clock, const struct habits *habits,
                      struct wiring wiring, bool nine_bits)
{
    const struct probes *probes = clock->search->probes;
    size_t varied[MAX_PROBES];
    size_t count = wiring_varied_probes(probes, habits, &wiring, varied);
    if (count == 0 ||
        habits->of[varied[count - 1]].flips * FEWEST_CLOCKS_A_DC_FLIP > habits->clocks) {
        add_spi(clock, wiring, nine_bits ? BUS_SPI3 : BUS_SPI);
    }
    for (size_t i = 0; i < MIN(count, DC_LINES_TRIED); i++) {
        struct wiring with_dc = wiring;
        if (wiring_assign(&with_dc, SIGNAL_DC, &probes->of[varied[i]])) {
            add_spi(clock, with_dc, BUS_SPI);
        }
    }
    if (nine_bits || !wiring.framed) {
        add_spi(clock, wiring, BUS_SPI3);
    }
}

static void search_data(const struct spi_clock *clock, struct wiring wiring)
{
    const struct probes *probes = clock->search->probes;
    const struct latch *latch = &wiring.latch;
    bool nine_bits = false;
    if (latch->select) {
        const struct habit *cs = &clock->at_all.of[latch->select - probes->of];
        uint64_t spells = cs->spells[latch->selects_high];
        wiring.framed = is_most(cs->whole_words[latch->selects_high], spells);
        nine_bits = is_most(cs->nine_bit_words[latch->selects_high], spells);
        wiring.map.inverted |= latch->selects_high ? LINE(CS) : 0;
    }
    struct habits habits = probes_watch(probes, latch, 0);
    if (wiring.map.channel_of[SIGNAL_MOSI] != NO_CHANNEL) {
        search_dc(clock, &habits, wiring, nine_bits);
        return;
    }
    size_t varied[MAX_PROBES];
    size_t count = wiring_varied_probes(probes, &habits, &wiring, varied);
    for (size_t i = 0; i < MIN(count, DATA_LINES_TRIED) && habits.clocks >= FEWEST_CLOCKS; i++) {
        struct wiring with_data = wiring;
        wiring_assign(&with_data, SIGNAL_MOSI, &probes->of[varied[i]]);
        search_dc(clock, &habits, with_data, nine_bits);
    }
}

/* CS is low at every clock, or high if it is inverted; on a shared bus, low for whole words. */
static void search_spi(const struct wiring_search *search, const struct probe *sck)
{
    const struct probes *probes = search->probes;
    struct wiring wiring = {BUS_SPI, *search->fixed, {sck}};
    if (!wiring_assign(&wiring, SIGNAL_SCK, sck)) {
        return;
    }
    struct spi_clock clock = {search,
                              probes_watch(probes, &wiring.latch, stray_clocks_of(BUS_SPI))};
    struct wiring alone = wiring;
    alone.latch.select = wiring_assign_steady(probes, &clock.at_all, &alone, SIGNAL_CS);
    search_data(&clock, alone);
    for (size_t i = 0; i < probes->count; i++) {
        const struct habit *habit = &clock.at_all.of[i];
        bool inverted = habit->at_level[0] == 0 && habit->spells[1] >= FEWEST_INVERTED_SELECTIONS;
        struct wiring other = wiring;
        other.latch = (struct latch){sck, false, &probes->of[i], inverted};
        if (&probes->of[i] != alone.latch.select && !(inverted && alone.latch.select) &&
            is_most(habit->whole_words[inverted], habit->spells[inverted]) &&
            wiring_assign(&other, SIGNAL_CS, &probes->of[i])) {
            search_data(&clock, other);
        }
    }
}

void search_serial_wirings(const struct wiring_search *search)
{
    const struct probes *probes = search->probes;
    for (size_t i = 0; i < probes->count && probes->of[i].changes >= FEWEST_CLOCKS; i++) {
        if (i < I2C_LINES_TRIED && search->buses >> BUS_I2C & 1) {
            search_i2c(search, &probes->of[i]);
        }
    }
    for (size_t i = 0; i < probes->count && probes->of[i].changes >= FEWEST_CLOCKS; i++) {
        if (i < CLOCKS_TRIED || search->fixed->channel_of[SIGNAL_SCK] == probes->of[i].channel) {
            search_spi(search, &probes->of[i]);
        }
    }
}
