/* The HD66766's registers, each judged by what it does to the glass or to a read. */
#include "cases/generic/shared_steps.h"
#include "cases/harness/pixels.h"

#define SEGMENTS 132
#define SGS 0x0100
#define CMS 0x0200

static void write_word(bool rs, int word)
{
    rig_write(rs, BYTES((uint8_t)(word >> 8), (uint8_t)word));
}

static void set_register(int index, int value)
{
    write_word(false, index);
    write_word(true, value);
}

static unsigned word_at(const struct rig_capture *capture, size_t place)
{
    return (unsigned)capture->output[place] << 8 | capture->output[place + 1];
}

static int upright_directions(void)
{
    return (case_setting("upright_mirrored") ? SGS : 0) |
           (case_setting("upright_reversed") ? CMS : 0);
}

/* Sets the window on an area of the glass, and returns the address of its first corner. */
static int set_window(struct area area, int directions)
{
    const struct module_spec *module = rig_module();
    int column = ram_column_of(area.x, SEGMENTS, directions & SGS);
    int row = area.y + (directions & CMS ? case_setting("reversed_rows") - module->height : 0);
    set_register(0x16, (column + area.width - 1) << 8 | column);
    set_register(0x17, (row + area.height - 1) << 8 | row);
    return row << 8 | column;
}

static void select_ram(int address)
{
    set_register(0x21, address);
    write_word(false, 0x22);
}

Test(hd66766, device_code, BUS_CASE("R00h reads as 0766h"))
{
    rig_start();
    write_word(false, 0x00);
    size_t code = rig_read(true, 2);

    const struct rig_capture *capture = rig_capture();

    cr_assert_eq(word_at(capture, code), 0x0766, "read %04Xh", word_at(capture, code));
}

Test(hd66766, status, BUS_CASE("The status follows the contrast, and the row being driven moves"))
{
    int lower_contrast = case_setting("contrast_code") / 2;
    rig_start();
    size_t before = rig_read(false, 2);
    set_register(0x04, case_setting("regulator_code") << 8 | lower_contrast);
    rig_delay_us(1000);
    size_t after = rig_read(false, 2);

    const uint8_t *output = rig_capture()->output;

    cr_assert_eq(output[before + 1], case_setting("contrast_code"), "read %02Xh",
                 output[before + 1]);
    cr_assert_eq(output[after + 1], lower_contrast, "read %02Xh", output[after + 1]);
    cr_assert_neq(output[before], output[after], "the row stood still at %d", output[after]);
}

/* Fills a small window as one entry mode walks it, with a CS pulse for each word. */
static void walk_window(int mode, struct area area, struct picture *expected)
{
    bool column_first = mode & 1;
    int first_address = set_window(area, upright_directions());
    set_register(0x05, mode << 3);
    for (int i = 0; i < area.width * area.height; i++) {
        int across = column_first ? i / area.height : i % area.width;
        int down = column_first ? i % area.height : i / area.width;
        int x = mode & 2 ? across : area.width - 1 - across;
        int y = mode & 4 ? down : area.height - 1 - down;
        if (i == 0) {
            select_ram(first_address + (y << 8) + x);
        }
        int colour = (0x1357 * (i + 1) + mode) & 0xFFFF;
        write_word(true, colour);
        picture_set(expected, area.x + x, area.y + y, dot_from_rgb565((unsigned)colour));
    }
}

Test(hd66766, entry_modes, BUS_CASE("I/D and AM walk a window in all eight ways"))
{
    struct picture *expected = pattern_filled(DOT_DARK);
    rig_start();
    for (int mode = 0; mode < 8; mode++) {
        walk_window(mode, (struct area){1 + 5 * mode, 2, 4, 3}, expected);
    }

    assert_shows(expected);
}

Test(hd66766, write_mask, BUS_CASE("The write mask keeps the bits that it has set"))
{
    struct picture *expected = pattern_filled(DOT_DARK);
    picture_set(expected, 3, 4, dot_from_rgb565(0xA55A));
    rig_start();
    int address = set_window((struct area){3, 4, 2, 1}, upright_directions());
    select_ram(address);
    write_word(true, 0xAAAA);
    set_register(0x20, 0xF00F);
    select_ram(address);
    write_word(true, 0x5555);
    select_ram(address);
    size_t dummy = rig_read(true, 4);

    const struct rig_capture *capture = assert_shows(expected);

    cr_assert_eq(word_at(capture, dummy + 2), 0xA55A, "read %04Xh", word_at(capture, dummy + 2));
}

STEP_CASE(hd66766, inverse, start_with_inner_patch, set_register(0x07, 0x0007),
          pattern_inverted(drawn), "REV inverts the glass")

/* No source says whether a direction turns what RAM holds, so the whole frame comes after it. */
static void draw_turned(const struct picture *picture, int turn)
{
    int directions = upright_directions() ^ turn;
    int last_row = (directions & CMS ? case_setting("reversed_rows") : rig_module()->height) - 1;
    g_autoptr(GByteArray) pixels = pixels_pack(PIXELS_RGB565, picture, rig_glass());
    rig_start();
    set_register(0x01, directions | last_row / 8);
    set_register(0x14, last_row << 8);
    select_ram(set_window(rig_glass(), directions));
    rig_write(true, pixels->data, pixels->len);
}

Test(hd66766, segment_direction, BUS_CASE("The other SGS mirrors the picture"))
{
    const struct picture *card = pattern_test_card();
    draw_turned(card, SGS);

    assert_shows(pattern_mirrored(card));
}

Test(hd66766, common_direction, BUS_CASE("The other CMS turns the picture over"))
{
    const struct picture *card = pattern_test_card();
    draw_turned(card, CMS);

    assert_shows(pattern_flipped(card));
}

Test(hd66766, palette, BUS_CASE("A palette of even steps leaves the picture as it is"))
{
    const struct picture *patch = start_with_inner_patch();
    for (int pair = 0; pair < 16; pair++) {
        set_register(0x30 + pair, (4 * pair + 2) << 8 | 4 * pair);
    }

    const struct rig_capture *capture = assert_shows(patch);

    cr_assert(transcript_find(capture->transcript, 0x3F, 0) >= 0, "R3Fh was not decoded");
}

Test(hd66766, standby, BUS_CASE("After standby and a new oscillator start, the picture is back"))
{
    const struct picture *patch = start_with_inner_patch();
    rig_sleep();
    set_register(0x03, 0x0001);
    rig_delay_us(1000);
    set_register(0x00, 0x0001);
    rig_delay_us(11000);
    rig_wake();

    assert_shows(patch);
}
