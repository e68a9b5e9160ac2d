/* Which parts of RAM are on the glass. A strip is a run of addresses. */
#include "decoders/controllers/t6963c/t6963c.h"

static void add_layer(const struct t6963c *chip, struct strips *strips, struct t6963c_layer layer,
                      int rows)
{
    if (layer.home == UNKNOWN || layer.area == UNKNOWN) {
        strips_add_range(strips, 0, STRIP_COUNT - 1);
        return;
    }
    int last = layer.home + (rows - 1) * layer.area + chip->shown_columns - 1;
    for (int strip = layer.home / T6963C_STRIP_SIZE; strip <= last / T6963C_STRIP_SIZE; strip++) {
        strips_add(strips, strip % STRIP_COUNT);
    }
}

/* A layer that is off and has no place is not in use. Back buffers may lie over unused text. */
void t6963c_look(const struct model *model, struct view *view)
{
    const struct t6963c *chip = model->state;
    int height = model->module->height;
    int text_rows = (height + T6963C_CELL_HEIGHT - 1) / T6963C_CELL_HEIGHT;
    int layers = chip->display & (T6963C_TEXT | T6963C_GRAPHIC);
    if (layers & T6963C_GRAPHIC ||
        (chip->graphic.home != UNKNOWN && chip->graphic.area != UNKNOWN)) {
        add_layer(chip, layers & T6963C_GRAPHIC ? &view->seen : &view->withheld, chip->graphic,
                  height);
    }
    if (layers & T6963C_TEXT ||
        (chip->text.home != UNKNOWN && chip->text.area != UNKNOWN && !chip->flips)) {
        add_layer(chip, layers & T6963C_TEXT ? &view->seen : &view->withheld, chip->text,
                  text_rows);
    }
    view->glass = glass_switched(chip->display == UNKNOWN ? UNKNOWN : chip->display > T6963C_BLINK,
                                 "the display is off: the display mode is 90h, with no layer on");
    view->withholding = glass_dark_unasked(
        layers & T6963C_GRAPHIC ? "text was written, but the display mode has text off"
                                : "graphics were drawn, but the display mode has graphics off");
    view->may_be_meant = model->watch.shown;
}

/* With the character ROM in use, only the upper half of the page holds glyphs. */
static bool is_glyph(const struct t6963c *chip, int address)
{
    int code = (address - chip->glyph_page * T6963C_GLYPH_PAGE_SIZE) / T6963C_CELL_HEIGHT;
    int first = known_or(chip->mode, 0) & T6963C_ALL_FROM_RAM ? 0 : T6963C_ROM_CODES;
    return address / T6963C_GLYPH_PAGE_SIZE == chip->glyph_page && code >= first;
}

/* Outside the graphic area, one value throughout is a fill of RAM that has run on. */
bool t6963c_holds_picture(const struct model *model, int strip)
{
    const struct t6963c *chip = model->state;
    int first = strip * T6963C_STRIP_SIZE;
    int offset = first - known_or(chip->graphic.home, 0);
    bool is_graphic =
        offset > -T6963C_STRIP_SIZE &&
        offset < known_or(chip->graphic.area, chip->shown_columns) * model->module->height;
    bool may_be_glyphs = !is_graphic || known_or(chip->display, 0) & T6963C_TEXT;
    uint8_t blank = is_graphic ? 0 : chip->ram[first].value;
    for (int address = first; address < first + T6963C_STRIP_SIZE; address++) {
        if (chip->ram[address].value != blank && !(may_be_glyphs && is_glyph(chip, address))) {
            return true;
        }
    }
    return false;
}
