/*
 * The T6963C's commands, each judged by what it does to the glass or to a read. Every byte needs
 * its own status poll, so these cases start the chip themselves and draw only the top left corner.
 */
#include "cases/t6963c/steps.h"

#define CELLS 4 /* across the corner, which is one character high */
#define OUTSIDE_GRAPHIC_AREA 0x40

typedef uint8_t corner_pattern(int column, int row);

static uint8_t graphic_at(int column, int row)
{
    return (uint8_t)(0x35 + 0x4B * column + 0x1D * row);
}

static uint8_t glyph_at(int column, int row)
{
    return (uint8_t)(0xA6 + 0x29 * column + 0x67 * row);
}

static void store_graphics(corner_pattern *pattern)
{
    for (int row = 0; row < CELL_HEIGHT; row++) {
        t6963c_write_ram(row * t6963c_area(),
                         BYTES(pattern(0, row), pattern(1, row), pattern(2, row), pattern(3, row)));
    }
}

static void store_text(uint8_t first_code)
{
    uint8_t glyphs[CELLS * CELL_HEIGHT];
    for (size_t i = 0; i < sizeof glyphs; i++) {
        glyphs[i] = glyph_at((int)i / CELL_HEIGHT, (int)i % CELL_HEIGHT);
    }
    t6963c_write_ram(t6963c_glyph_page() * GLYPH_PAGE_SIZE + first_code * CELL_HEIGHT, glyphs,
                     sizeof glyphs);
    t6963c_write_ram(t6963c_text_home(),
                     BYTES(first_code, first_code + 1, first_code + 2, first_code + 3));
}

static void start_with_both_layers(uint8_t mode)
{
    t6963c_start(mode, 0x9C);
    store_graphics(graphic_at);
    store_text(0x80);
}

static const struct rig_capture *assert_corner_shows(corner_pattern *pattern)
{
    int width = case_setting("font_width");
    struct picture *expected = pattern_filled(DOT_UNWRITTEN);
    for (int y = 0; y < CELL_HEIGHT; y++) {
        for (int x = 0; x < CELLS * width; x++) {
            picture_set(expected, x, y,
                        dot_monochrome(pattern(x / width, y) >> (width - 1 - x % width) & 1));
        }
    }
    return assert_shows(expected);
}

static uint8_t either(int column, int row)
{
    return glyph_at(column, row) | graphic_at(column, row);
}

static uint8_t only_one(int column, int row)
{
    return glyph_at(column, row) ^ graphic_at(column, row);
}

static uint8_t both(int column, int row)
{
    return glyph_at(column, row) & graphic_at(column, row);
}

#define MODE_CASE(name, mode, pattern, about) \
    Test(t6963c, name, BUS_CASE(about))       \
    {                                         \
        start_with_both_layers(mode);         \
        assert_corner_shows(pattern);         \
    }

MODE_CASE(or_mode, 0x80, either, "80h shows text OR graphics")
MODE_CASE(xor_mode, 0x81, only_one, "81h shows text XOR graphics")
MODE_CASE(and_mode, 0x83, both, "83h shows text AND graphics")

Test(t6963c, character_ram, BUS_CASE("With 88h, codes below 80h come from RAM too"))
{
    t6963c_start(0x88, 0x94);
    store_text(0x21);
    assert_corner_shows(glyph_at);
}

static uint8_t attributed(int column, int row)
{
    uint8_t glyph = glyph_at(column, row);
    return (const uint8_t[CELLS]){glyph, (uint8_t)~glyph, 0x00, glyph}[column];
}

Test(t6963c, attributes, BUS_CASE("84h makes characters normal, reverse or hidden"))
{
    t6963c_start(0x84, 0x9C);
    store_text(0xF0);
    t6963c_write_ram(0, BYTES(0x00, 0x05, 0x03, 0xF0));
    assert_corner_shows(attributed);
}

static uint8_t blank(int column, int row)
{
    (void)column;
    (void)row;
    return 0;
}

Test(t6963c, character_rom, BUS_CASE("The ROM has a blank at 00h and the stem of a T at 34h"))
{
    t6963c_start(0x80, 0x9C);
    store_graphics(blank);
    t6963c_write_ram(t6963c_text_home(), BYTES(0x00, 0x34));
    size_t space = t6963c_peek(0, 3);
    size_t stem = t6963c_peek(1, 3);

    const uint8_t *output = rig_capture()->output;

    cr_assert_eq(output[space] & t6963c_shown_bits(), 0x00, "the blank read as %02Xh",
                 output[space]);
    cr_assert_eq(output[stem] & t6963c_shown_bits(), 0x04, "the stem read as %02Xh", output[stem]);
}

static uint8_t three_line_cursor(int column, int row)
{
    return column == 2 && row >= CELL_HEIGHT - 3 ? 0xFF : 0x00;
}

Test(t6963c, cursor, BUS_CASE("The cursor stands where 21h puts it, as high as Axh says"))
{
    t6963c_start(0x80, 0x96);
    t6963c_write_ram(t6963c_text_home(), BYTES(0x00, 0x00, 0x00, 0x00));
    t6963c_set_register(0x21, 0x0002);
    t6963c_command(0xA2);

    assert_corner_shows(three_line_cursor);
}

static uint8_t moved_left(int column, int row)
{
    return column + 1 < CELLS ? graphic_at(column + 1, row) : 0xFF;
}

Test(t6963c, home, BUS_CASE("A new graphic home scrolls the picture"))
{
    t6963c_start(0x80, 0x98);
    store_graphics(graphic_at);
    for (int row = 0; row < CELL_HEIGHT; row++) {
        t6963c_write_ram(row * t6963c_area() + CELLS, BYTES(0xFF));
    }
    t6963c_set_register(0x42, 1);
    assert_corner_shows(moved_left);
}

Test(t6963c, single_bytes, BUS_CASE("C0h to C5h move the pointer up, down or not at all"))
{
    static const uint8_t due[] = {0x44, 0x44, 0x55, 0x33, 0x55};
    t6963c_start(0x80, 0x98);
    t6963c_set_register(0x24, 0x00FF);
    t6963c_command_with_byte(0xC4, 0x11);
    t6963c_command_with_byte(0xC0, 0x44);
    t6963c_command_with_byte(0xC0, 0x22);
    t6963c_command_with_byte(0xC2, 0x33);
    t6963c_command_with_byte(0xC2, 0x55);
    size_t first = t6963c_read_after(0xC5);
    t6963c_read_after(0xC1);
    t6963c_read_after(0xC1);
    t6963c_read_after(0xC3);
    t6963c_read_after(0xC5);

    const uint8_t *output = rig_capture()->output + first;

    for (size_t i = 0; i < sizeof due; i++) {
        cr_assert_eq(output[i], due[i], "read %zu gave %02Xh, not %02Xh", i + 1, output[i], due[i]);
    }
}

Test(t6963c, bits, BUS_CASE("Fxh sets or clears one bit, and leaves the others"))
{
    size_t results[8];
    t6963c_start(0x80, 0x98);
    t6963c_write_ram(0, BYTES(0x5A));
    for (int bit = 0; bit < 8; bit++) {
        t6963c_set_register(0x24, 0);
        t6963c_command((0x5A >> bit & 1 ? 0xF0 : 0xF8) | bit);
        t6963c_set_register(0x24, 0);
        results[bit] = t6963c_read_after(0xC5);
    }

    const uint8_t *output = rig_capture()->output;

    for (int bit = 0; bit < 8; bit++) {
        cr_assert_eq(output[results[bit]], 0x5A ^ ((2 << bit) - 1), "bit %d left %02Xh", bit,
                     output[results[bit]]);
    }
}

Test(t6963c, peek, BUS_CASE("E0h reads both layers combined, and sets STA6 outside the graphics"))
{
    start_with_both_layers(0x81);
    size_t combined = t6963c_peek(2, 5);
    rig_allow_warning("outside-graphic-area");
    t6963c_set_register(0x24, t6963c_text_home() + 1);
    t6963c_command(0xE0);
    rig_poll(true, READY, POLL_TIMEOUT_US);
    size_t status = rig_read(true, 1);

    const struct rig_capture *capture = rig_capture();

    const uint8_t *output = capture->output;
    cr_assert_eq(output[combined] & t6963c_shown_bits(), only_one(2, 5) & t6963c_shown_bits(),
                 "the peek read %02Xh", output[combined]);
    cr_assert(output[status] & OUTSIDE_GRAPHIC_AREA, "the status read %02Xh", output[status]);
    cr_assert(!findings_find(&capture->result->findings, rule_read_mismatch.id),
              "STA6 was set inside the graphic area");
}

static uint8_t row_three_copied(int column, int row)
{
    return row == 3 ? either(column, row) : graphic_at(column, row);
}

Test(t6963c, copy, BUS_CASE("E8h copies one line of the screen into the graphic area"))
{
    start_with_both_layers(0x80);
    t6963c_set_register(0x24, 3 * t6963c_area());
    t6963c_command(0xE8);
    t6963c_command(0x98);
    t6963c_set_register(0x24, 3 * t6963c_area() + 1);
    size_t copied = t6963c_read_after(0xC5);

    const struct rig_capture *capture = assert_corner_shows(row_three_copied);

    cr_assert_eq(capture->output[copied] & t6963c_shown_bits(), either(1, 3) & t6963c_shown_bits(),
                 "the copy read back as %02Xh", capture->output[copied]);
}

static void send_after_clocks(int clocks, bool is_command, uint8_t byte)
{
    rig_delay_us((uint32_t)(clocks * 1000 / case_setting("oscillator_khz") + 1));
    rig_write(is_command, &byte, 1);
}

Test(t6963c, pace, BUS_CASE("Bytes that keep the pace arrive with no status read between them"))
{
    rig_allow_warning("status-not-read");
    t6963c_start(0x80, 0x98);
    t6963c_set_register(0x24, 0);
    t6963c_command(0xB0);
    for (int column = 0; column < CELLS; column++) {
        send_after_clocks(column == 0 ? 32 : 16, false, graphic_at(column, 0));
    }
    send_after_clocks(16, true, 0xB2);
    t6963c_set_register(0x24, 0);
    t6963c_command(0xB1);
    size_t places[CELLS];
    for (int column = 0; column < CELLS; column++) {
        rig_poll(true, AUTO_READ_READY, POLL_TIMEOUT_US);
        places[column] = rig_read(false, 1);
    }
    t6963c_send(AUTO_READ_READY, true, 0xB2);

    const uint8_t *output = rig_capture()->output;

    for (int column = 0; column < CELLS; column++) {
        cr_assert_eq(output[places[column]], graphic_at(column, 0), "byte %d was lost", column);
    }
}
