#include "host/judge/diagnosis/symptoms.h"

#include <inttypes.h>

/* A clock that goes to its idle level makes an edge or two, but not a byte's. */
#define CLOCKS_OF_TRAFFIC 4
/* Short pulses are glitches only if they are this rare among the clock's. Else it is just fast. */
#define PHASES_A_GLITCH 8

static double seconds(int64_t at_ps)
{
    return (double)at_ps / PS_PER_S;
}

static const char *level_text(const struct bus_survey *survey, enum signal signal)
{
    return survey->levels & SIGNAL_BIT(signal) ? "high" : "low";
}

static bool is_still(const struct bus_survey *survey, enum signal signal)
{
    return survey->probed & SIGNAL_BIT(signal) && survey->changes[signal] == 0;
}

static bool describe_silence(const struct bus_survey *survey, struct notes *notes)
{
    uint64_t changes = 0;
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        changes += signal == SIGNAL_RES ? 0 : survey->changes[signal];
    }
    /* On the 8080 bus, CS may be the strobe, and the traffic may be reads. */
    bool strobed_otherwise = survey->clock == SIGNAL_WR &&
                             (survey->changes[SIGNAL_RD] > 0 || !(survey->levels & LINE(WR)));
    if (changes == 0) {
        notes_add(notes, "no line of the bus ever changes, so it is idle or the probes are off it; "
                         "trigger the analyzer on the traffic, and look at the ground lead");
    } else if (is_still(survey, survey->clock) && !strobed_otherwise) {
        notes_add(
            notes,
            "%s is %s throughout while other lines move, so its probe may be off, the pin not "
            "set up, or the clock too fast for the analyzer",
            signal_name(survey->clock), level_text(survey, survey->clock));
    } else {
        return false;
    }
    return true;
}

static void describe_select(const struct bus_survey *survey, struct byte_framing framing,
                            bool garbled, struct notes *notes)
{
    bool misses_clocks = survey->clocks_deselected >= CLOCKS_OF_TRAFFIC &&
                         survey->clocks_selected * CLOCKS_OF_TRAFFIC <= survey->clocks_deselected &&
                         survey->selections.of_bytes == 0;
    if (is_still(survey, SIGNAL_CS) && survey->levels & LINE(CS)) {
        notes_add(notes, "CS never moves: it is high throughout, so the chip is never selected; if "
                         "it is tied low and the probe is elsewhere, give --map cs=none");
    } else if (misses_clocks && (survey->clock == SIGNAL_SCK || survey->clocks_selected == 0)) {
        notes_add(notes,
                  "%" PRIu64 " clocks come while CS is high and %" PRIu64 " while it is low, so CS "
                  "may be inverted (try --map cs=!CHANNEL), or be another device's",
                  survey->clocks_deselected, survey->clocks_selected);
    } else if (is_still(survey, SIGNAL_CS) && framing.unknown) {
        notes_add(notes, "CS never moves: it is low throughout, so nothing shows where a byte "
                         "begins; capture an edge of CS, as by triggering on its fall");
    } else if (is_still(survey, SIGNAL_CS) && survey->clock == SIGNAL_SCK && garbled) {
        notes_add(notes, "CS never moves: it is low throughout, so one stray or lost clock shifts "
                         "every byte after it");
    } else if (framing.unknown && !(survey->probed & LINE(CS))) {
        notes_add(notes,
                  "the clock runs, but nothing shows where a byte begins; put a probe on CS, "
                  "or start the capture before the traffic");
    }
}

static void describe_reset(const struct bus_survey *survey, struct notes *notes)
{
    if (survey->clocks_in_reset >= CLOCKS_OF_TRAFFIC &&
        2 * survey->clocks_in_reset > survey->clocks_selected) {
        notes_add(notes,
                  "reset is low %s; if that channel is active high, invert it with --map "
                  "res=!CHANNEL, and if it is not the module's, drop it with --map res=none",
                  is_still(survey, SIGNAL_RES) ? "throughout" : "during most of the traffic");
    }
}

static void describe_other_bus(const struct bus_survey *survey, struct notes *notes)
{
    const struct frame_tally *i2c = &survey->i2c_transfers;
    bool like_i2c = i2c->of_nines > 0 && 4 * i2c->of_nines >= 3 * i2c->count;
    uint64_t clock_changes = survey->changes[survey->clock];
    if (bus_survey_has_nine_bit_words(survey)) {
        notes_add(notes, "words have 9 clocks and not 8, as on 3-wire SPI, where D/C is the first "
                         "bit of each");
    } else if (survey->clock == SIGNAL_SCK && like_i2c && survey->selections.of_bytes == 0) {
        notes_add(notes, "clock and data behave like I2C, with a START, nine clocks a byte and a "
                         "STOP; try --bus i2c");
    } else if (survey->data != SIGNAL_D0 && !like_i2c && clock_changes > 0 &&
               survey->changes[survey->data] > 2 * clock_changes &&
               survey->glitches[survey->data].count == 0) {
        notes_add(notes, "%s changes far more often than %s, so the two may be swapped%s",
                  signal_name(survey->data), signal_name(survey->clock),
                  survey->bus == BUS_I2C ? "" : ", or the sample rate is too low for the clock");
    } else if (survey->bus == BUS_I2C && i2c->of_nines == 0 && clock_changes >= 2 * 8) {
        notes_add(notes, "SCL runs, but no START is followed by whole bytes of nine clocks, so "
                         "this may be SPI, or the middle of one long transfer");
    }
}

/* Returns whether it is, which makes every pulse of one sample a matter of course. */
static bool describe_low_rate(const struct bus_survey *survey, struct notes *notes)
{
    uint64_t phases = survey->changes[survey->clock];
    uint64_t short_phases = survey->glitches[survey->clock].count + survey->narrow_phases;
    bool coarse = short_phases * PHASES_A_GLITCH > phases && short_phases > 2;
    bool outrun =
        survey->clock == SIGNAL_SCK && survey->unclocked_pulses * PHASES_A_GLITCH > phases;
    const struct frame_tally *tally =
        survey->bus == BUS_I2C ? &survey->i2c_transfers : &survey->selections;
    bool broken = survey->data != SIGNAL_D0 && 2 * tally->of_bytes < tally->count &&
                  2 * tally->of_nines < tally->count;
    if (broken && (outrun || (coarse && survey->glitches[survey->clock].count > 0))) {
        notes_add(notes,
                  "the sample rate of %s seems too low: %s, and most transfers lack clocks; take "
                  "at least four samples in each phase of the clock",
                  rate_text((double)PS_PER_S / (double)survey->sample_period_ps).text,
                  outrun ? "data pulses between edges of the clock"
                         : "clock phases are one sample long");
    }
    return coarse || (broken && outrun);
}

static void describe_glitches(const struct bus_survey *survey, struct notes *notes)
{
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        struct sighting glitches = survey->glitches[signal];
        if (glitches.count > 0) {
            notes_add(
                notes,
                "%s has a glitch of one sample at %.9f s (%" PRIu64 " in all); it may be "
                "ringing or crosstalk at the probe, so shorten the leads and look with a scope",
                signal_name((enum signal)signal), seconds(glitches.first_ps), glitches.count);
        }
    }
}

void symptoms_describe(const struct bus_survey *survey, struct byte_framing framing, bool garbled,
                       struct notes *notes)
{
    if (!(survey->probed & SIGNAL_BIT(survey->clock)) || describe_silence(survey, notes)) {
        return;
    }
    size_t before = notes->count;
    describe_select(survey, framing, garbled, notes);
    describe_reset(survey, notes);
    if (!describe_low_rate(survey, notes)) {
        describe_glitches(survey, notes);
    }
    if (notes->count == before || framing.unknown) {
        describe_other_bus(survey, notes);
    }
    /* A host may make D/C valid only round the eighth clock, and then takes each change back. */
    bool by_design = 2 * survey->dc_taken_back > survey->dc_inside_byte.count &&
                     survey->dc_latched_at[0] && survey->dc_latched_at[1];
    /* With clocks too many or too few, D/C only seems to be out of step. */
    struct sighting dc = survey->dc_inside_byte;
    if (dc.count > 0 && !by_design && notes->count == before) {
        notes_add(notes,
                  "D/C changes inside a byte at %.9f s (%" PRIu64 " in all), and the chip takes it "
                  "at the eighth clock; wait until the SPI is idle before changing it",
                  seconds(dc.first_ps), dc.count);
    }
}
