/* What the glass shows. A dot has the levels that RAM holds, before the palette shades them. */
#include "decoders/controllers/hd66766/hd66766.h"

#define LEVEL_BITS 0x3F
#define UNDEFINED_DISPLAY \
    "no source says what the glass shows with B/W set in R07h, or with D at 01 or 10"

/* SGS turns all 132 segments round, so the glass then shows other columns of RAM. */
static int column_at(const struct model *model, int x)
{
    const struct hd66766 *chip = model->state;
    int output = chip->registers[HD66766_OUTPUT];
    bool mirrored = output == UNKNOWN ? chip->upright_mirrored : output & HD66766_OUTPUT_SGS;
    int segment = chip->first_column + (chip->upright_mirrored ? model->module->width - 1 - x : x);
    return mirrored ? HD66766_COLUMNS - 1 - segment : segment;
}

static int row_at(const struct model *model, int y)
{
    const struct hd66766 *chip = model->state;
    int output = chip->registers[HD66766_OUTPUT];
    bool reversed = output == UNKNOWN ? chip->upright_reversed : output & HD66766_OUTPUT_CMS;
    int common = chip->upright_reversed ? model->module->height - 1 - y : y;
    return reversed ? chip->reversed_rows - 1 - common : common;
}

static bool is_between(int place, int one_end, int other_end)
{
    return (place - one_end) * (place - other_end) <= 0;
}

bool hd66766_is_shown(const struct model *model, struct cell cell)
{
    const struct module_spec *module = model->module;
    return is_between(cell.column, column_at(model, 0), column_at(model, module->width - 1)) &&
           is_between(cell.row, row_at(model, 0), row_at(model, module->height - 1));
}

/* No level that was written may be below an earlier one, and a whole palette must rise. */
bool hd66766_is_palette_in_order(const struct hd66766 *chip)
{
    const int *palette = &chip->registers[HD66766_PALETTE];
    int previous = 0;
    for (int i = 0; i < HD66766_PALETTE_REGISTERS; i++) {
        if (palette[i] == UNKNOWN) {
            continue;
        }
        if ((palette[i] & LEVEL_BITS) < previous || palette[i] >> 8 < (palette[i] & LEVEL_BITS)) {
            return false;
        }
        previous = palette[i] >> 8;
    }
    return palette[0] == UNKNOWN || palette[HD66766_PALETTE_REGISTERS - 1] == UNKNOWN ||
           previous > (palette[0] & LEVEL_BITS);
}

/* No reset value is known, but no driver counts on a display that a reset leaves running. */
static struct glass state_of_glass(const struct hd66766 *chip)
{
    int power = known_or(chip->registers[HD66766_POWER], chip->was_reset ? 0 : HD66766_POWER_AP);
    int display = known_or(chip->registers[HD66766_DISPLAY], chip->was_reset ? 0 : UNKNOWN);
    bool is_on = display != UNKNOWN;
    if (power & (HD66766_POWER_SLP | HD66766_POWER_STB)) {
        return glass_dark("the chip is asleep or in standby (R03h)");
    }
    if (!(display & HD66766_DISPLAY_D)) {
        return glass_dark("the display is off, and no D=11 in R07h turns it on");
    }
    if (!(power & HD66766_POWER_AP)) {
        return (struct glass){GLASS_DARK, "the amplifiers are off: R03h does not set AP", is_on};
    }
    if (chip->oscillator_owed) {
        return (struct glass){GLASS_DARK, "the oscillator was not started by R00h", is_on};
    }
    if (is_on && (display & (HD66766_DISPLAY_D | HD66766_DISPLAY_BW)) != HD66766_DISPLAY_D) {
        return (struct glass){GLASS_UNKNOWN, UNDEFINED_DISPLAY};
    }
    return glass_switched(is_on ? 1 : UNKNOWN, NULL);
}

static bool is_driven(const struct hd66766 *chip, int row)
{
    int output = known_or(chip->registers[HD66766_OUTPUT], HD66766_OUTPUT_NL);
    struct hd66766_span first =
        hd66766_span_of(known_or(chip->registers[HD66766_FIRST_SCREEN], 0xFF00));
    struct hd66766_span second =
        hd66766_span_of(known_or(chip->registers[HD66766_SECOND_SCREEN], 0xFF00));
    bool split = known_or(chip->registers[HD66766_DISPLAY], 0) & HD66766_DISPLAY_SPT;
    return row < hd66766_duty_rows(output) &&
           ((row >= first.first && row <= first.last) ||
            (split && row >= second.first && row <= second.last));
}

void hd66766_look(const struct model *model, struct view *view)
{
    const struct hd66766 *chip = model->state;
    for (int y = 0; y < model->module->height; y++) {
        int row = row_at(model, y);
        strips_add(is_driven(chip, row) ? &view->seen : &view->withheld, row);
    }
    view->glass = state_of_glass(chip);
    view->withholding = glass_dark_unasked(
        "rows that were drawn are not scanned; see the duty (NL in R01h) and the screen (R14h)");
}

bool hd66766_holds_picture(const struct model *model, int row)
{
    const struct hd66766 *chip = model->state;
    for (int column = 0; column < HD66766_COLUMNS; column++) {
        if (chip->ram[row][column].word.value) {
            return true;
        }
    }
    return false;
}

static const char *doubt_about_modes(const struct hd66766 *chip)
{
    const int *registers = chip->registers;
    int display = registers[HD66766_DISPLAY];
    if (registers[HD66766_OUTPUT] == UNKNOWN || registers[HD66766_POWER] == UNKNOWN ||
        display == UNKNOWN || registers[HD66766_FIRST_SCREEN] == UNKNOWN) {
        return "the capture does not set all of R01h, R03h, R07h and R14h, and no reset value is "
               "known";
    }
    if ((display & HD66766_DISPLAY_D) != HD66766_DISPLAY_D || display & HD66766_DISPLAY_BW) {
        return UNDEFINED_DISPLAY;
    }
    if (display & (HD66766_DISPLAY_VLE | HD66766_DISPLAY_SPT)) {
        return "scrolling or the split screen is on, whose workings no source confirms";
    }
    return hd66766_is_palette_in_order(chip) ? NULL
                                             : "the palette does not rise from dark to light";
}

static struct dot dot_of(unsigned colour)
{
    unsigned red = colour >> 11;
    unsigned green = colour >> 5 & 0x3F;
    unsigned blue = colour & 0x1F;
    return (struct dot){level_widened(red, 5), level_widened(green, 6), level_widened(blue, 5),
                        255};
}

/* Returns whether every pixel of the row can be relied on. */
static bool draw_row(const struct model *model, struct picture *picture, int y)
{
    const struct hd66766 *chip = model->state;
    bool inverse = known_or(chip->registers[HD66766_DISPLAY], 0) & HD66766_DISPLAY_REV;
    const struct hd66766_pixel *row = chip->ram[row_at(model, y)];
    bool reliable = true;
    for (int x = 0; x < picture->width; x++) {
        struct hd66766_pixel pixel = row[column_at(model, x)];
        reliable &= pixel.era == chip->era;
        picture_set(picture, x, y,
                    pixel.word.known == 0xFFFF ? dot_of(pixel.word.value ^ (inverse ? 0xFFFF : 0))
                                               : DOT_UNWRITTEN);
    }
    return reliable;
}

const char *hd66766_render(const struct model *model, struct picture *picture)
{
    const struct hd66766 *chip = model->state;
    picture_fill(picture, DOT_DARK); /* the glass is negative: dark where it is not driven */
    const char *doubt = NULL;
    for (int y = 0; y < picture->height; y++) {
        if (!is_driven(chip, row_at(model, y))) {
            doubt = "only part of the glass is driven, and no source says which rows it then shows";
        } else if (!draw_row(model, picture, y) && chip->ram_doubt) {
            doubt = chip->ram_doubt;
        }
    }
    const char *about_modes = doubt_about_modes(chip);
    return about_modes ? about_modes : doubt;
}
