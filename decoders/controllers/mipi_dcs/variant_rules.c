/* Legal traffic that suits another glass. Only warnings, since the profile's glass is assumed. */
#include "decoders/controllers/mipi_dcs/mipi_dcs.h"

static const struct rule rule_offset = {
    "missing-offset", SEVERITY_WARNING,
    "add the offset that this rotation needs, or describe the module with --set",
    "the settings first_column and first_row"};
static const struct rule rule_colour_order = {
    "colour-order", SEVERITY_WARNING,
    "red and blue come out swapped, unless the driver swaps them too or the glass differs",
    "the setting bgr"};
static const struct rule rule_inversion = {
    "inversion", SEVERITY_WARNING,
    "the picture comes out inverted, as a negative, unless that is meant or the glass differs",
    "the setting inverted"};

static bool has_size_of_glass(const struct dcs_chip *chip, const struct dcs_box *box)
{
    return box->used && dcs_span_size(box->columns) == dcs_span_size(chip->glass.columns) &&
           dcs_span_size(box->rows) == dcs_span_size(chip->glass.rows);
}

/* A driver may first clear more than the glass shows, and then its lit pixels tell. */
static void check_offset(struct model *model)
{
    struct dcs_chip *chip = model->state;
    const struct dcs_box *box =
        has_size_of_glass(chip, &chip->written) ? &chip->written : &chip->lit;
    int columns_off = box->columns.first - chip->glass.columns.first;
    int rows_off = box->rows.first - chip->glass.rows.first;
    bool scan_is_plain =
        !(dcs_traits(chip) & (DCS_GATES_REVERSED | DCS_SOURCES_REVERSED | DCS_GATES_REARRANGED)) &&
        (chip->switches[SWITCH_SCROLLING] != 1 || dcs_word(chip, DCS_VSCSAD, 0) == 0);
    if (has_size_of_glass(chip, box) && scan_is_plain && (columns_off || rows_off)) {
        chip->misplaced = true;
        findings_add(
            model->findings, &rule_offset, chip->last_pixel_ps,
            "the picture has the size of the glass, but lies %d columns and %d rows off it",
            columns_off < 0 ? -columns_off : columns_off, rows_off < 0 ? -rows_off : rows_off);
    }
}

void dcs_check_against_glass(struct model *model)
{
    const struct dcs_chip *chip = model->state;
    unsigned wrong = dcs_traits(chip) ^ chip->upright;
    if (!chip->written.used || chip->parameters[DCS_MADCTL][0] == UNKNOWN) {
        return;
    }
    check_offset(model);
    if (chip->switches[SWITCH_AWAKE] == 0 || chip->switches[SWITCH_ON] == 0) {
        return;
    }
    if (wrong & DCS_BGR && chip->lit.used) {
        findings_add(model->findings, &rule_colour_order, chip->last_pixel_ps,
                     "this glass needs the other colour order, by the BGR bit of 36h (MADCTL)");
    }
    if (wrong & DCS_NEGATIVE) {
        findings_add(model->findings, &rule_inversion, chip->last_pixel_ps, "this glass needs %s",
                     chip->switches[SWITCH_INVERTED] == 1 ? "20h (INVOFF)" : "21h (INVON)");
    }
}
