/* Where text and graphics lie in RAM, against each other and against the glass. */
#include "decoders/controllers/t6963c/t6963c.h"

#define WIDEST_FONT 8

static const struct rule rule_overlap = {
    "areas-overlap", SEVERITY_WARNING, "the chip allows it, but both layers then show those bytes",
    NULL};
static const struct rule rule_narrow = {
    "area-too-narrow", SEVERITY_ERROR,
    "the right of the glass repeats the next row, as when a driver assumes the other font width",
    "the setting font_width"};
static const struct rule rule_narrow_blank = {
    "area-too-narrow", SEVERITY_WARNING,
    "whatever is drawn there will repeat on the right of the glass", "the setting font_width"};
static const struct rule rule_narrow_assumed = {
    "area-too-narrow", SEVERITY_WARNING,
    "that fits a module with its FS pin low, so set font_width to 8 or 6, as yours is wired",
    "the setting font_width"};
static const struct rule rule_attribute_layers = {"attribute-layer-off", SEVERITY_WARNING,
                                                  "attributes need both text and graphics on",
                                                  "HTM240128A 9.2.4"};

const char *t6963c_unknown_register(const struct t6963c *chip)
{
    if (chip->display == UNKNOWN) {
        return "display mode";
    }
    if (chip->display & T6963C_TEXT && (chip->text.home == UNKNOWN || chip->text.area == UNKNOWN)) {
        return chip->text.home == UNKNOWN ? "text home address" : "text area";
    }
    if (chip->display & T6963C_GRAPHIC &&
        (chip->graphic.home == UNKNOWN || chip->graphic.area == UNKNOWN)) {
        return chip->graphic.home == UNKNOWN ? "graphic home address" : "graphic area";
    }
    return chip->display & (T6963C_TEXT | T6963C_GRAPHIC) && chip->mode == UNKNOWN ? "mode" : NULL;
}

static int last_shown_address(const struct t6963c *chip, struct t6963c_layer layer, int rows)
{
    return layer.home + (rows - 1) * layer.area + chip->shown_columns - 1;
}

static bool is_blank(const struct t6963c *chip, struct t6963c_layer layer, int rows)
{
    for (int address = layer.home; address <= last_shown_address(chip, layer, rows); address++) {
        if (t6963c_ram_at(chip, address).value) {
            return false;
        }
    }
    return true;
}

/* A bench straps the FS pin itself. Other captures cannot show it. */
static const struct rule *rule_for_narrow(const struct model *model, struct t6963c_layer layer,
                                          int rows)
{
    bool width_known = model->whole || !module_find_setting(model->module, "font_width")->assumed;
    if (!width_known && layer.area * WIDEST_FONT >= model->module->width) {
        return &rule_narrow_assumed;
    }
    return is_blank(model->state, layer, rows) ? &rule_narrow_blank : &rule_narrow;
}

static void check_width(struct model *model, const char *name, struct t6963c_layer layer, int rows)
{
    const struct t6963c *chip = model->state;
    if (layer.area < chip->shown_columns) {
        findings_add(model->findings, rule_for_narrow(model, layer, rows), chip->layout_changed_ps,
                     "the %s area is %d bytes, and the glass shows %d of %d dots each", name,
                     layer.area, chip->shown_columns, chip->font_width);
    }
}

static int text_rows_of(const struct model *model)
{
    return (model->module->height + T6963C_CELL_HEIGHT - 1) / T6963C_CELL_HEIGHT;
}

static void check_overlap(struct model *model, bool attributes)
{
    const struct t6963c *chip = model->state;
    int height = model->module->height;
    int text_rows = text_rows_of(model);
    int text_end = last_shown_address(chip, chip->text, text_rows);
    int graphic_end = last_shown_address(chip, chip->graphic, attributes ? text_rows : height);
    if (chip->text.home <= graphic_end && chip->graphic.home <= text_end) {
        findings_add(model->findings, &rule_overlap, chip->layout_changed_ps,
                     "text lies at %04Xh to %04Xh, and graphics at %04Xh to %04Xh", chip->text.home,
                     text_end, chip->graphic.home, graphic_end);
    }
}

void t6963c_check_layout(struct model *model)
{
    const struct t6963c *chip = model->state;
    bool text = known_or(chip->display, 0) & T6963C_TEXT;
    bool graphic = known_or(chip->display, 0) & T6963C_GRAPHIC;
    if (!text && !graphic) {
        return;
    }
    const char *unknown = t6963c_unknown_register(chip);
    if (unknown) {
        /* Until something is drawn, the start-up sequence may simply be unfinished. */
        if (chip->power_up_seen && chip->ram_written) {
            findings_add(model->findings, &t6963c_rule_register_unset, chip->layout_changed_ps,
                         "the display was on with no %s set since power-up", unknown);
        }
        return;
    }
    bool attributes = (chip->mode & T6963C_COMBINATION) == T6963C_ATTRIBUTE;
    if (text) {
        check_width(model, "text", chip->text, text_rows_of(model));
    }
    if (graphic) {
        check_width(model, "graphic", chip->graphic, model->module->height);
    }
    if (text && graphic) {
        check_overlap(model, attributes);
    } else if (attributes) {
        findings_add(model->findings, &rule_attribute_layers, chip->layout_changed_ps,
                     "attribute mode ran with %s off", text ? "graphics" : "text");
    }
}
