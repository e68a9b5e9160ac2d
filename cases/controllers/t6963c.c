/*
 * The T6963C's commands, each judged by what it does to the glass or to a read. Every byte needs
 * its own status poll, so these cases start the chip themselves and draw only the top left corner.
 */
#include "cases/harness/rig.h"
#include "decoders/core/rules.h"

#define CELLS 4 /* across the corner, which is one character high */
#define CELL_HEIGHT 8
#define GLYPH_PAGE_SIZE 0x800
#define POLL_TIMEOUT_US 10000

#define READY 0x03
#define AUTO_READ_READY 0x04
#define AUTO_WRITE_READY 0x08
#define OUTSIDE_GRAPHIC_AREA 0x40

static int setting(const char *name)
{
    return (int)module_setting(rig_module(), name);
}

/* Graphics lie at 0, then text, then glyphs. Peek and copy need areas of the strapped width. */
static int area(void)
{
    return setting("strapped_columns");
}

static int text_home(void)
{
    return area() * rig_module()->height;
}

static int glyph_page(void)
{
    return (text_home() + text_home() / CELL_HEIGHT) / GLYPH_PAGE_SIZE + 1;
}

static uint8_t shown_bits(void)
{
    return (uint8_t)((1 << setting("font_width")) - 1);
}

static void send(uint8_t when_ready, bool is_command, uint8_t byte)
{
    rig_poll(true, when_ready, POLL_TIMEOUT_US);
    rig_write(is_command, &byte, 1);
}

static void command(uint8_t opcode)
{
    send(READY, true, opcode);
}

static void command_with_byte(uint8_t opcode, uint8_t operand)
{
    send(READY, false, operand);
    command(opcode);
}

static void set_register(uint8_t opcode, int word)
{
    send(READY, false, (uint8_t)word);
    command_with_byte(opcode, (uint8_t)(word >> 8));
}

static void store(int address, const uint8_t *bytes, size_t count)
{
    set_register(0x24, address);
    command(0xB0);
    for (size_t i = 0; i < count; i++) {
        send(AUTO_WRITE_READY, false, bytes[i]);
    }
    send(AUTO_WRITE_READY, true, 0xB2);
}

/* Both return where the byte will be in the output. */
static size_t fetch(uint8_t opcode)
{
    command(opcode);
    rig_poll(true, READY, POLL_TIMEOUT_US);
    return rig_read(false, 1);
}

static size_t peek(int column, int row)
{
    set_register(0x24, row * area() + column);
    return fetch(0xE0);
}

static void start_chip(uint8_t mode, uint8_t display)
{
    rig_power_on();
    rig_delay_us((uint32_t)setting("power_up_reset_us"));
    rig_set_reset(true);
    rig_delay_us(100);
    command(mode);
    set_register(0x42, 0);
    set_register(0x43, area());
    set_register(0x40, text_home());
    set_register(0x41, area());
    set_register(0x22, glyph_page());
    command(display);
}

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
        store(row * area(),
              BYTES(pattern(0, row), pattern(1, row), pattern(2, row), pattern(3, row)));
    }
}

static void store_text(uint8_t first_code)
{
    uint8_t glyphs[CELLS * CELL_HEIGHT];
    for (size_t i = 0; i < sizeof glyphs; i++) {
        glyphs[i] = glyph_at((int)i / CELL_HEIGHT, (int)i % CELL_HEIGHT);
    }
    store(glyph_page() * GLYPH_PAGE_SIZE + first_code * CELL_HEIGHT, glyphs, sizeof glyphs);
    store(text_home(), BYTES(first_code, first_code + 1, first_code + 2, first_code + 3));
}

static void start_with_both_layers(uint8_t mode)
{
    start_chip(mode, 0x9C);
    store_graphics(graphic_at);
    store_text(0x80);
}

static const struct rig_capture *assert_corner_shows(corner_pattern *pattern)
{
    int width = setting("font_width");
    struct picture *expected = pattern_filled(DOT_UNWRITTEN);
    for (int y = 0; y < CELL_HEIGHT; y++) {
        for (int x = 0; x < CELLS * width; x++) {
            picture_set(expected, x, y,
                        dot_monochrome(pattern(x / width, y) >> (width - 1 - x % width) & 1));
        }
    }
    rig_expect_picture(expected);
    const struct rig_capture *capture = rig_capture();
    assert_picture_matches(capture);
    return capture;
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

Test(t6963c, or_mode, BUS_CASE("80h shows text OR graphics"))
{
    start_with_both_layers(0x80);
    assert_corner_shows(either);
}

Test(t6963c, xor_mode, BUS_CASE("81h shows text XOR graphics"))
{
    start_with_both_layers(0x81);
    assert_corner_shows(only_one);
}

Test(t6963c, and_mode, BUS_CASE("83h shows text AND graphics"))
{
    start_with_both_layers(0x83);
    assert_corner_shows(both);
}

Test(t6963c, character_ram, BUS_CASE("With 88h, codes below 80h come from RAM too"))
{
    start_chip(0x88, 0x94);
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
    start_chip(0x84, 0x9C);
    store_text(0xF0);
    store(0, BYTES(0x00, 0x05, 0x03, 0xF0));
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
    start_chip(0x80, 0x9C);
    store_graphics(blank);
    store(text_home(), BYTES(0x00, 0x34));
    size_t space = peek(0, 3);
    size_t stem = peek(1, 3);

    const uint8_t *output = rig_capture()->output;

    cr_assert_eq(output[space] & shown_bits(), 0x00, "the blank read as %02Xh", output[space]);
    cr_assert_eq(output[stem] & shown_bits(), 0x04, "the stem read as %02Xh", output[stem]);
}

static uint8_t three_line_cursor(int column, int row)
{
    return column == 2 && row >= CELL_HEIGHT - 3 ? 0xFF : 0x00;
}

Test(t6963c, cursor, BUS_CASE("The cursor stands where 21h puts it, as high as Axh says"))
{
    start_chip(0x80, 0x96);
    store(text_home(), BYTES(0x00, 0x00, 0x00, 0x00));
    set_register(0x21, 0x0002);
    command(0xA2);

    assert_corner_shows(three_line_cursor);
}

static uint8_t moved_left(int column, int row)
{
    return column + 1 < CELLS ? graphic_at(column + 1, row) : 0xFF;
}

Test(t6963c, home, BUS_CASE("A new graphic home scrolls the picture"))
{
    start_chip(0x80, 0x98);
    store_graphics(graphic_at);
    for (int row = 0; row < CELL_HEIGHT; row++) {
        store(row * area() + CELLS, BYTES(0xFF));
    }
    set_register(0x42, 1);
    assert_corner_shows(moved_left);
}

Test(t6963c, single_bytes, BUS_CASE("C0h to C5h move the pointer up, down or not at all"))
{
    static const uint8_t due[] = {0x44, 0x44, 0x55, 0x33, 0x55};
    start_chip(0x80, 0x98);
    set_register(0x24, 0x00FF);
    command_with_byte(0xC4, 0x11);
    command_with_byte(0xC0, 0x44);
    command_with_byte(0xC0, 0x22);
    command_with_byte(0xC2, 0x33);
    command_with_byte(0xC2, 0x55);
    size_t first = fetch(0xC5);
    fetch(0xC1);
    fetch(0xC1);
    fetch(0xC3);
    fetch(0xC5);

    const uint8_t *output = rig_capture()->output + first;

    for (size_t i = 0; i < sizeof due; i++) {
        cr_assert_eq(output[i], due[i], "read %zu gave %02Xh, not %02Xh", i + 1, output[i], due[i]);
    }
}

Test(t6963c, bits, BUS_CASE("Fxh sets or clears one bit, and leaves the others"))
{
    size_t results[8];
    start_chip(0x80, 0x98);
    store(0, BYTES(0x5A));
    for (int bit = 0; bit < 8; bit++) {
        set_register(0x24, 0);
        command((0x5A >> bit & 1 ? 0xF0 : 0xF8) | bit);
        set_register(0x24, 0);
        results[bit] = fetch(0xC5);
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
    size_t combined = peek(2, 5);
    set_register(0x24, text_home() + 1);
    command(0xE0);
    rig_poll(true, READY, POLL_TIMEOUT_US);
    size_t status = rig_read(true, 1);

    const struct rig_capture *capture = rig_capture();

    const uint8_t *output = capture->output;
    cr_assert_eq(output[combined] & shown_bits(), only_one(2, 5) & shown_bits(),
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
    set_register(0x24, 3 * area());
    command(0xE8);
    command(0x98);
    set_register(0x24, 3 * area() + 1);
    size_t copied = fetch(0xC5);

    const struct rig_capture *capture = assert_corner_shows(row_three_copied);

    cr_assert_eq(capture->output[copied] & shown_bits(), either(1, 3) & shown_bits(),
                 "the copy read back as %02Xh", capture->output[copied]);
}

static void send_after_clocks(int clocks, bool is_command, uint8_t byte)
{
    rig_delay_us((uint32_t)(clocks * 1000 / setting("oscillator_khz") + 1));
    rig_write(is_command, &byte, 1);
}

Test(t6963c, pace, BUS_CASE("Bytes that keep the pace arrive with no status read between them"))
{
    start_chip(0x80, 0x98);
    set_register(0x24, 0);
    command(0xB0);
    for (int column = 0; column < CELLS; column++) {
        send_after_clocks(column == 0 ? 32 : 16, false, graphic_at(column, 0));
    }
    send_after_clocks(16, true, 0xB2);
    set_register(0x24, 0);
    command(0xB1);
    size_t places[CELLS];
    for (int column = 0; column < CELLS; column++) {
        rig_poll(true, AUTO_READ_READY, POLL_TIMEOUT_US);
        places[column] = rig_read(false, 1);
    }
    send(AUTO_READ_READY, true, 0xB2);

    const uint8_t *output = rig_capture()->output;

    for (int column = 0; column < CELLS; column++) {
        cr_assert_eq(output[places[column]], graphic_at(column, 0), "byte %d was lost", column);
    }
}
