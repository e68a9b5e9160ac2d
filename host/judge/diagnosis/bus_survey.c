#include "host/judge/diagnosis/bus_survey.h"

#define NARROW_PHASE_SAMPLES 3

struct bus_survey bus_survey_new(const struct analysis_setup *setup)
{
    static const enum signal clocks[] = {SIGNAL_SCK, SIGNAL_SCL, SIGNAL_WR, SIGNAL_E};
    signal_set lines = bus_signals(setup->bus);
    struct bus_survey survey = {setup->bus, setup->probed & (lines | LINE(RES)),
                                setup->resolution.sample_period_ps};
    for (size_t i = 0; i < COUNT_OF(clocks); i++) {
        survey.clock = lines & SIGNAL_BIT(clocks[i]) ? clocks[i] : survey.clock;
    }
    survey.data = lines & LINE(MOSI) ? SIGNAL_MOSI : lines & LINE(SDA) ? SIGNAL_SDA : SIGNAL_D0;
    return survey;
}

static void see(struct sighting *sighting, int64_t at_ps)
{
    sighting->first_ps = sighting->count++ == 0 ? at_ps : sighting->first_ps;
}

static void count_frame(struct frame_tally *tally, uint64_t clocks)
{
    tally->count += clocks > 0;
    tally->of_bytes += clocks > 0 && clocks % 8 == 0;
    tally->of_nines += clocks > 0 && clocks % 9 == 0;
}

/* Whether the chip would act on a short pulse of this line that ends now. */
static bool pulse_matters(const struct bus_survey *survey, enum signal signal)
{
    bool selected = !(survey->levels & LINE(CS));
    switch (signal) {
    case SIGNAL_RES:
        return true;
    case SIGNAL_CS:
        return survey->clock == SIGNAL_SCK
                   ? survey->selections.count > survey->selections.of_bytes && !selected
               : survey->clock == SIGNAL_WR ? !(survey->levels & LINE(WR))
                                            : survey->levels & LINE(E);
    case SIGNAL_SDA:
        return survey->levels & LINE(SCL);
    default:
        return selected && (signal == survey->clock || signal == SIGNAL_RD);
    }
}

static void follow_pulses(struct bus_survey *survey, signal_set changed, int64_t at_ps)
{
    int64_t period_ps = survey->sample_period_ps;
    for (; changed; changed &= changed - 1) {
        enum signal signal = (enum signal)__builtin_ctz(changed);
        int64_t from_ps = survey->changed_ps[signal];
        bool is_pulse = survey->changes[signal]++ > 0;
        survey->changed_ps[signal] = at_ps;
        if (!is_pulse || at_ps - from_ps > NARROW_PHASE_SAMPLES * period_ps) {
            continue;
        }
        if (2 * (at_ps - from_ps) >= 3 * period_ps) {
            survey->narrow_phases += signal == survey->clock;
        } else if (pulse_matters(survey, signal)) {
            see(&survey->glitches[signal], from_ps);
        }
    }
}

static void follow_dc(struct bus_survey *survey, struct edge edge, signal_set changed)
{
    uint64_t place = survey->clocks % 8;
    bool selected = !(edge.levels & LINE(CS));
    if (changed & LINE(DC)) {
        survey->dc_taken_back += place == 0 && survey->dc_changed_in_last_byte;
        survey->dc_changed_in_last_byte = place != 0 && selected;
        if (survey->dc_changed_in_last_byte) {
            see(&survey->dc_inside_byte, edge.at_ps);
        }
    }
    if (changed & edge.levels & LINE(SCK) && selected) {
        survey->dc_changed_in_last_byte &= place != 0;
        survey->dc_latched_at[(edge.levels & LINE(DC)) != 0] |= place == 7;
    }
}

static void follow_selection(struct bus_survey *survey, struct edge edge, signal_set changed)
{
    signal_set clock = SIGNAL_BIT(survey->clock);
    bool latches = changed & clock & (survey->clock == SIGNAL_E ? ~edge.levels : edge.levels);
    bool selected = !(edge.levels & survey->levels & LINE(CS));
    if (survey->bus == BUS_SPI && survey->probed & LINE(CS) && !survey->selection_is_cut) {
        follow_dc(survey, edge, changed);
    }
    survey->clocks += latches && selected;
    survey->clocks_selected += latches && selected;
    survey->clocks_deselected += latches && !selected;
    survey->clocks_in_reset += latches && selected && !(edge.levels & LINE(RES));
    if (changed & edge.levels & LINE(CS)) {
        count_frame(&survey->selections, survey->selection_is_cut ? 0 : survey->clocks);
        survey->clocks = 0;
        survey->selection_is_cut = false;
    }
}

static void follow_serial_data(struct bus_survey *survey, struct edge edge, signal_set changed)
{
    signal_set clock = SIGNAL_BIT(survey->clock);
    signal_set data = SIGNAL_BIT(survey->data);
    survey->i2c_clocks += (changed & edge.levels & clock) != 0;
    if ((changed & (clock | data)) != data) {
        return;
    }
    survey->unclocked_pulses += !(edge.levels & LINE(CS)) && survey->changed_ps[survey->data] >
                                                                 survey->changed_ps[survey->clock];
    if (edge.levels & clock) {
        /* The condition that ends a transfer has a clock of its own. */
        bool ends_one = survey->i2c_started && survey->i2c_clocks > 0;
        survey->i2c_transfers.count += ends_one;
        survey->i2c_transfers.of_nines +=
            ends_one && survey->i2c_clocks > 9 && survey->i2c_clocks % 9 == 1;
        survey->i2c_started = !(edge.levels & data);
        survey->i2c_clocks = 0;
    }
}

bool bus_survey_feed(void *context, const struct edge *edges, size_t count)
{
    struct bus_survey *survey = context;
    for (size_t i = 0; i < count; i++) {
        struct edge edge = {edges[i].at_ps, (edges[i].levels & survey->probed) |
                                                (UNPROBED_LEVELS & ~survey->probed)};
        signal_set changed = survey->started ? edge.levels ^ survey->levels : 0;
        survey->selection_is_cut |= !survey->started && !(edge.levels & LINE(CS));
        survey->started = true;
        follow_selection(survey, edge, changed);
        if (survey->data != SIGNAL_D0) {
            follow_serial_data(survey, edge, changed);
        }
        follow_pulses(survey, changed, edge.at_ps);
        survey->levels = edge.levels;
    }
    return true;
}

bool bus_survey_has_nine_bit_words(const struct bus_survey *survey)
{
    const struct frame_tally *tally = &survey->selections;
    return survey->bus == BUS_SPI && tally->of_nines > tally->of_bytes &&
           8 * tally->of_nines >= 7 * tally->count;
}
