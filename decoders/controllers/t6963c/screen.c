/* What the glass shows: text, graphics and the cursor, combined as the mode says. */
#include "decoders/controllers/t6963c/t6963c.h"

enum attribute {
    ATTRIBUTE_NORMAL = 0,
    ATTRIBUTE_HIDDEN = 3,
    ATTRIBUTE_REVERSE = 5,
    ATTRIBUTE_LOOK = 7,
    ATTRIBUTE_BLINK = 8
};

/* An area that was set before the capture is drawn as if it fitted the glass. */
static struct t6963c_byte layer_byte(const struct t6963c *chip, struct t6963c_layer layer,
                                     int column, int row)
{
    return t6963c_ram_at(chip, known_or(layer.home, 0) +
                                   row * known_or(layer.area, chip->shown_columns) + column);
}

static struct t6963c_byte text_byte(const struct t6963c *chip, struct cell cell, const char **doubt)
{
    struct t6963c_byte code =
        layer_byte(chip, chip->text, cell.column, cell.row / T6963C_CELL_HEIGHT);
    int row = cell.row % T6963C_CELL_HEIGHT;
    if (code.known != 0xFF) {
        return (struct t6963c_byte){0};
    }
    if (code.value < T6963C_ROM_CODES && !(known_or(chip->mode, 0) & T6963C_ALL_FROM_RAM)) {
        if (code.value != 0) {
            *doubt = "characters from the ROM are drawn with approximate glyphs";
        }
        return (struct t6963c_byte){t6963c_rom_row(code.value, row), 0xFF};
    }
    if (chip->glyph_page == UNKNOWN) {
        *doubt = "the capture does not set the offset register, which places the character RAM";
        return (struct t6963c_byte){0};
    }
    return t6963c_ram_at(chip, chip->glyph_page * T6963C_GLYPH_PAGE_SIZE +
                                   code.value * T6963C_CELL_HEIGHT + row);
}

static struct t6963c_byte with_attribute(const struct t6963c *chip, struct cell cell,
                                         struct t6963c_byte text, const char **doubt)
{
    struct t6963c_byte attribute =
        layer_byte(chip, chip->graphic, cell.column, cell.row / T6963C_CELL_HEIGHT);
    if ((attribute.known & 0x0F) != 0x0F) {
        return (struct t6963c_byte){0};
    }
    if (chip->graphic.area != chip->text.area) {
        *doubt = "no source says where attributes lie when the two areas differ";
    }
    int look = attribute.value & ATTRIBUTE_LOOK;
    if (attribute.value & ATTRIBUTE_BLINK) {
        *doubt = "a character blinks";
    }
    if (look == ATTRIBUTE_HIDDEN) {
        return (struct t6963c_byte){0x00, 0xFF};
    }
    if (look == ATTRIBUTE_REVERSE) {
        return (struct t6963c_byte){(uint8_t)~text.value, text.known};
    }
    if (look != ATTRIBUTE_NORMAL) {
        *doubt = "a character has an attribute that is not defined";
    }
    return text;
}

struct t6963c_byte t6963c_combined(const struct t6963c *chip, struct cell cell, const char **doubt)
{
    int layers = known_or(chip->display, T6963C_GRAPHIC) & (T6963C_TEXT | T6963C_GRAPHIC);
    int combination = known_or(chip->mode, T6963C_OR) & T6963C_COMBINATION;
    if (t6963c_unknown_register(chip)) {
        *doubt = "the capture does not set the mode, the display mode, or a home or area in use";
    } else if (layers && layers != (T6963C_TEXT | T6963C_GRAPHIC) && combination >= T6963C_AND) {
        *doubt = "no source says what AND or attribute mode shows with one layer off";
    }
    if (!layers) {
        return (struct t6963c_byte){0x00, 0xFF};
    }
    struct t6963c_byte graphic = layer_byte(chip, chip->graphic, cell.column, cell.row);
    if (layers == T6963C_GRAPHIC) {
        return graphic;
    }
    struct t6963c_byte text = text_byte(chip, cell, doubt);
    if (layers == T6963C_TEXT) {
        return text;
    }
    uint8_t known = text.known & graphic.known;
    switch (combination) {
    case T6963C_XOR:
        return (struct t6963c_byte){text.value ^ graphic.value, known};
    case T6963C_AND:
        return (struct t6963c_byte){text.value & graphic.value, known};
    case T6963C_ATTRIBUTE:
        return with_attribute(chip, cell, text, doubt);
    default:
        return (struct t6963c_byte){text.value | graphic.value, known};
    }
}

/* Over dark dots the cursor is lit whether the chip adds or inverts it. */
static void draw_cursor(const struct t6963c *chip, struct picture *picture, const char **doubt)
{
    if (chip->cursor_column == UNKNOWN || chip->cursor_height == UNKNOWN) {
        *doubt = "the cursor is on, and the capture does not set its place or its height";
        return;
    }
    int left = chip->cursor_column * chip->font_width;
    int below = (chip->cursor_row + 1) * T6963C_CELL_HEIGHT;
    for (int y = below - chip->cursor_height; y < below && y < picture->height; y++) {
        for (int x = left; x < left + chip->font_width && x < picture->width; x++) {
            struct dot under = picture_get(picture, x, y);
            if (chip->display & T6963C_BLINK) {
                *doubt = "the cursor blinks";
            } else if (under.red || !under.alpha) {
                *doubt = "no source says how the cursor combines with lit dots";
            }
            picture_set(picture, x, y, DOT_LIT);
        }
    }
}

const char *t6963c_render(const struct model *model, struct picture *picture)
{
    const struct t6963c *chip = model->state;
    const char *doubt = NULL;
    for (int y = 0; y < picture->height; y++) {
        struct t6963c_byte byte = {0};
        for (int x = 0; x < picture->width; x++) {
            if (x % chip->font_width == 0) {
                byte = t6963c_combined(chip, (struct cell){x / chip->font_width, y}, &doubt);
            }
            int bit = 1 << (chip->font_width - 1 - x % chip->font_width);
            if (byte.known & bit) {
                picture_set(picture, x, y, dot_monochrome(byte.value & bit));
            }
        }
    }
    if (known_or(chip->display, 0) & T6963C_CURSOR) {
        draw_cursor(chip, picture, &doubt);
    }
    return chip->ram_doubt ? chip->ram_doubt : doubt;
}
