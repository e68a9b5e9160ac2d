/* The LCD drive against what the glass wants. No source gives the meaning of the voltage codes. */
#include "decoders/controllers/hd66766/hd66766.h"

static const struct rule rule_oscillator = {"oscillator-not-started", SEVERITY_WARNING,
                                            "R00h=0001h starts it, after reset and after standby",
                                            HD66766_MODULE_SHEET};
static const struct rule rule_amplifiers = {"amplifiers-off", SEVERITY_WARNING,
                                            "the glass stays blank while AP is 00",
                                            "a working driver for this chip"};
static const struct rule rule_duty = {"lcd-duty", SEVERITY_WARNING,
                                      "another duty than the glass's loses rows or contrast",
                                      "TM128160GKFWG 1"};
static const struct rule rule_screen = {"screen-range", SEVERITY_WARNING,
                                        "a screen should run forwards, and end within the duty",
                                        HD66766_RELATIVES};
static const struct rule rule_palette = {"palette-order", SEVERITY_WARNING,
                                         "the 32 levels should rise from R30h to R3Fh",
                                         "inferred from the instruction list"};

static void check_screen(struct model *model, enum hd66766_register index, int duty_rows)
{
    const struct hd66766 *chip = model->state;
    struct hd66766_span screen = hd66766_span_of(known_or(chip->registers[index], 0));
    if (screen.first > screen.last || screen.last >= duty_rows) {
        findings_add(model->findings, &rule_screen, chip->drive_changed_ps,
                     "R%02Xh drove rows %d to %d of %d", index, screen.first, screen.last,
                     duty_rows);
    }
}

static void check_rows(struct model *model)
{
    const struct hd66766 *chip = model->state;
    int output = chip->registers[HD66766_OUTPUT];
    int duty_rows = output == UNKNOWN ? HD66766_ROWS : hd66766_duty_rows(output);
    if (output != UNKNOWN && duty_rows != (model->module->height + 7) / 8 * 8) {
        findings_add(model->findings, &rule_duty, chip->drive_changed_ps,
                     "the display ran at duty 1/%d on glass of %d rows", duty_rows,
                     model->module->height);
    }
    check_screen(model, HD66766_FIRST_SCREEN, duty_rows);
    if (chip->registers[HD66766_DISPLAY] & HD66766_DISPLAY_SPT) {
        check_screen(model, HD66766_SECOND_SCREEN, duty_rows);
    }
}

void hd66766_check_drive(struct model *model)
{
    const struct hd66766 *chip = model->state;
    int power = known_or(chip->registers[HD66766_POWER], HD66766_POWER_AP);
    int display = known_or(chip->registers[HD66766_DISPLAY], 0);
    if ((display & HD66766_DISPLAY_D) != HD66766_DISPLAY_D ||
        power & (HD66766_POWER_SLP | HD66766_POWER_STB)) {
        return;
    }
    if (chip->oscillator_owed) {
        findings_add(model->findings, &rule_oscillator, chip->drive_changed_ps,
                     "the display was on with the oscillator not started");
    }
    if (!(power & HD66766_POWER_AP)) {
        findings_add(model->findings, &rule_amplifiers, chip->drive_changed_ps,
                     "the display was on with R03h at %04Xh", power);
    }
    if (!hd66766_is_palette_in_order(chip)) {
        findings_add(model->findings, &rule_palette, chip->drive_changed_ps,
                     "the display was on with a palette that falls, or is flat");
    }
    check_rows(model);
}
