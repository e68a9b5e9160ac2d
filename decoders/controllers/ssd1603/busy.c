/*
 * An update in time. Where BUSY shows it, disturbing it is an error. Where only the sum of its
 * phases does, that is an error in its first half alone: the chip's oscillator has no stated
 * tolerance.
 */
#include "decoders/controllers/ssd1603/ssd1603.h"

#define BUSY_SOURCE "G1206ZDTRNFG-B1 Table 2, BUSY"

static const struct rule rule_traffic_while_busy = {
    "traffic-while-busy", SEVERITY_ERROR, "the chip is ready for a command only once BUSY is low",
    BUSY_SOURCE, .outlasts_reset = true};
static const struct rule rule_interrupted = {
    "update-interrupted", SEVERITY_ERROR, "the glass is being driven for as long as BUSY is high",
    BUSY_SOURCE, .outlasts_reset = true};
static const struct rule rule_not_awaited = {
    "update-not-awaited", SEVERITY_WARNING, "wait for BUSY to rise and to fall again", BUSY_SOURCE};
static const struct rule rule_cut_off = {"update-not-awaited", SEVERITY_ERROR,
                                         "wait for BUSY to rise and to fall again", BUSY_SOURCE};
static const struct rule rule_far_too_short = {
    "busy-length", SEVERITY_ERROR, "the glass cannot take a picture in under half of that time",
    "G1206ZDTRNFG-B1 Table 7"};
static const struct rule rule_no_busy = {"no-busy", SEVERITY_ERROR,
                                         "BUSY is high while the glass is driven", BUSY_SOURCE};
static const struct rule rule_busy_length = {"busy-length", SEVERITY_WARNING,
                                             "an update should last as long as its phases together",
                                             "the setting busy_tolerance_percent"};

static void doubt_rows(struct ssd1603 *chip, const char *doubt)
{
    for (int y = 0; y < PAGE_LINES && chip->update.began_ps != NO_TIME; y++) {
        chip->row_doubts[y] = chip->update.rows[y] ? doubt : chip->row_doubts[y];
    }
    if (chip->update.began_ps != NO_TIME && chip->outcome.state == GLASS_SHOWING) {
        chip->outcome = (struct glass){GLASS_UNKNOWN, doubt, true};
    }
}

static bool is_under_half(const struct model *model, int64_t time_ps)
{
    const struct ssd1603_update *update = &((const struct ssd1603 *)model->state)->update;
    return update->length_known && 2 * (time_ps + model->uncertainty_ps) <= update->length_ps;
}

static int64_t tolerance_ps(const struct model *model, const struct ssd1603_update *update)
{
    double percent = module_setting(model->module, "busy_tolerance_percent");
    return (int64_t)((double)update->length_ps * percent / 100) + model->uncertainty_ps;
}

/* Whether an update that BUSY has not shown should still be running. Ends it if not. */
static bool is_running_unseen(struct model *model, int64_t at_ps)
{
    struct ssd1603 *chip = model->state;
    struct ssd1603_update *update = &chip->update;
    if (update->began_ps == NO_TIME) {
        return false;
    }
    if (at_ps - update->began_ps < update->length_ps - tolerance_ps(model, update)) {
        return true;
    }
    if (model->probed & LINE(BUSY) && update->length_known) {
        findings_add(model->findings, &rule_no_busy, update->began_ps,
                     "BUSY stayed low through an update of %s",
                     duration_text(update->length_ps).text);
    }
    if (model->probed & LINE(BUSY)) {
        doubt_rows(chip, "BUSY did not show the update");
    }
    update->began_ps = NO_TIME;
    return false;
}

void ssd1603_check_not_updating(struct model *model, int64_t at_ps, bool is_traffic,
                                const char *what)
{
    struct ssd1603 *chip = model->state;
    bool is_ours = chip->update.began_ps != NO_TIME;
    /* BUSY may seem to rise in the very sample that latches the 31h. */
    bool rose_just_now = !is_ours && at_ps - chip->busy_rose_ps <= model->uncertainty_ps;
    if (model->levels & LINE(BUSY) && is_traffic && !rose_just_now) {
        findings_add(model->findings, &rule_traffic_while_busy, at_ps, "%s with BUSY high", what);
        doubt_rows(chip, "the update was disturbed");
    } else if (is_ours && chip->update.busy_rose) {
        findings_add(model->findings, &rule_interrupted, at_ps, "%s with BUSY high", what);
        doubt_rows(chip, "the update was cut short");
    } else if (is_running_unseen(model, at_ps)) {
        if (chip->update.length_known) {
            findings_add(model->findings,
                         is_under_half(model, at_ps - chip->update.began_ps) ? &rule_cut_off
                                                                             : &rule_not_awaited,
                         at_ps, "%s %s into an update of %s", what,
                         duration_text(at_ps - chip->update.began_ps).text,
                         duration_text(chip->update.length_ps).text);
        }
        if (chip->update.length_known || model->probed & LINE(BUSY)) {
            doubt_rows(chip, "the update may have been disturbed");
        }
    }
}

/* How much longer BUSY has been high than the phases take. */
static int64_t excess_ps(const struct ssd1603 *chip, int64_t at_ps)
{
    return at_ps - chip->busy_rose_ps - chip->update.length_ps;
}

static void report_length(struct model *model, int64_t at_ps)
{
    const struct ssd1603 *chip = model->state;
    if (chip->update.length_known) {
        findings_add(model->findings,
                     is_under_half(model, at_ps - chip->busy_rose_ps) ? &rule_far_too_short
                                                                      : &rule_busy_length,
                     chip->busy_rose_ps, "BUSY was high for %s, where the phases add up to %s",
                     duration_text(at_ps - chip->busy_rose_ps).text,
                     duration_text(chip->update.length_ps).text);
    }
}

static void busy_falls(struct model *model, int64_t at_ps)
{
    struct ssd1603 *chip = model->state;
    const signal_set running = LINE(RES) | LINE(VDD_EN);
    int64_t allowed_ps = tolerance_ps(model, &chip->update);
    bool early = excess_ps(chip, at_ps) < -allowed_ps;
    if (early && (model->levels & running) != running) {
        return; /* a reset or the loss of the supply has brought it down */
    }
    measures_record(model->measures, MEASURE_BUSY, chip->busy_rose_ps, at_ps);
    if (early || excess_ps(chip, at_ps) > allowed_ps) {
        report_length(model, at_ps);
    }
    if (early && is_under_half(model, at_ps - chip->busy_rose_ps)) {
        doubt_rows(chip, "BUSY was far too short for the update");
    }
    chip->update.began_ps = NO_TIME;
}

void ssd1603_follow_busy(struct model *model, signal_set changed, int64_t at_ps)
{
    struct ssd1603 *chip = model->state;
    if (changed & model->levels & LINE(BUSY)) {
        chip->busy_rose_ps = at_ps;
        chip->update.busy_rose = true;
    } else if (changed & LINE(BUSY) && chip->update.began_ps != NO_TIME && chip->update.busy_rose) {
        busy_falls(model, at_ps);
    }
}

void ssd1603_finish_update(struct model *model, int64_t end_ps)
{
    struct ssd1603 *chip = model->state;
    bool seen_running = chip->update.began_ps != NO_TIME && chip->update.busy_rose;
    if (seen_running && excess_ps(chip, end_ps) > tolerance_ps(model, &chip->update)) {
        report_length(model, end_ps);
    }
    if (seen_running || (is_running_unseen(model, end_ps) && model->probed & LINE(BUSY))) {
        doubt_rows(chip, "the capture ends before the update does");
    }
}

int64_t ssd1603_busy_until_ps(const struct model *model)
{
    const struct ssd1603_update *update = &((const struct ssd1603 *)model->state)->update;
    return update->began_ps == NO_TIME ? NO_TIME : update->began_ps + update->length_ps;
}
