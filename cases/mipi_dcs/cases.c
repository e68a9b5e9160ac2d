#include <string.h>

#include "cases/mipi_dcs/steps.h"

#define SETTLE_US 121000
#define FIRST_OWN_OPCODE 0xB0

static int upright(void)
{
    return case_setting("upright_madctl") | (case_setting("bgr") ? BGR : 0);
}

/* The address of a dot along one axis, with that axis turned against the upright picture or not. */
static int column_of(int x, bool turned)
{
    int column = case_setting("first_column") + x;
    return turned ? case_setting("ram_columns") - 1 - column : column;
}

static int row_of(int y, bool turned)
{
    int row = case_setting("first_row") + y;
    return turned ? case_setting("ram_rows") - 1 - row : row;
}

/* Scrolling and partial mode count in the panel's own direction, whatever MY says. */
static int line_of(int y)
{
    return row_of(y, upright() & MY);
}

static void send_span(uint8_t opcode, int one_end, int other_end)
{
    COMMAND(opcode, WORD(MIN(one_end, other_end)), WORD(MAX(one_end, other_end)));
}

/* `turn` holds the bits of MADCTL that differ from the upright ones. */
static void open_window(struct area area, int turn)
{
    COMMAND(0x36, upright() ^ turn);
    send_span(turn & MV ? 0x2B : 0x2A, column_of(area.x, turn & MX),
              column_of(area.x + area.width - 1, turn & MX));
    send_span(turn & MV ? 0x2A : 0x2B, row_of(area.y, turn & MY),
              row_of(area.y + area.height - 1, turn & MY));
    COMMAND(0x2C);
}

static struct dot dot_in_turn(const struct picture *picture, struct area area, int turn, int index)
{
    int x = turn & MV ? index / area.height : index % area.width;
    int y = turn & MV ? index % area.height : index / area.width;
    return picture_get(picture, area.x + (turn & MX ? area.width - 1 - x : x),
                       area.y + (turn & MY ? area.height - 1 - y : y));
}

/* The top bits of each colour, run together. */
static GByteArray *pixel_bytes(const struct picture *picture, struct area area, int turn,
                               const int bits[3])
{
    GByteArray *bytes = g_byte_array_new();
    uint32_t waiting = 0;
    int waiting_bits = 0;
    for (int i = 0; i < area.width * area.height; i++) {
        struct dot dot = dot_in_turn(picture, area, turn, i);
        const uint8_t levels[] = {dot.red, dot.green, dot.blue};
        for (int colour = 0; colour < 3; colour++) {
            waiting = waiting << bits[colour] | levels[colour] >> (8 - bits[colour]);
            waiting_bits += bits[colour];
            if (waiting_bits >= 8) {
                waiting_bits -= 8;
                g_byte_array_append(bytes, &(uint8_t){(uint8_t)(waiting >> waiting_bits)}, 1);
            }
        }
    }
    return bytes;
}

static const int rgb565[] = {5, 6, 5};

static void draw(const struct picture *picture, struct area area, int turn, const int bits[3])
{
    g_autoptr(GByteArray) bytes = pixel_bytes(picture, area, turn, bits);
    open_window(area, turn);
    rig_write(true, bytes->data, bytes->len);
}

static struct picture *only(const struct picture *picture, struct area area)
{
    return pattern_patched(pattern_filled(DOT_UNWRITTEN), picture, area);
}

static const struct picture *start_with_area(void)
{
    const struct picture *noise = pattern_noise(35);
    rig_start();
    rig_draw_area(noise, pattern_inner_area());
    return only(noise, pattern_inner_area());
}

static const struct picture *recoloured(const struct picture *picture,
                                        struct dot (*change)(struct dot))
{
    struct picture *changed = pattern_patched(picture, picture, rig_glass());
    for (int i = 0; i < picture->width * picture->height; i++) {
        changed->dots[i] = change(picture->dots[i]);
    }
    return changed;
}

static struct dot with_red_and_blue_swapped(struct dot dot)
{
    return (struct dot){dot.blue, dot.green, dot.red, dot.alpha};
}

static struct dot in_eight_colours(struct dot dot)
{
    return (struct dot){dot.red / 128 * 255, dot.green / 128 * 255, dot.blue / 128 * 255,
                        dot.alpha};
}

static struct dot in_4096_colours(struct dot dot)
{
    return (struct dot){dot.red / 16 * 17, dot.green / 16 * 17, dot.blue / 16 * 17, dot.alpha};
}

Test(mipi_dcs, rotations, BUS_CASE("All eight directions of MADCTL write the same picture"))
{
    const struct picture *noise = pattern_noise(36);
    rig_start();
    for (int i = 0; i < 8; i++) {
        draw(noise, (struct area){12 * i, 3, 12, 7}, i * MV, rgb565);
    }

    assert_shows(only(noise, (struct area){0, 3, 96, 7}));
}

static void assert_depth_shows(uint8_t colmod, const int bits[3], const struct picture *picture)
{
    rig_start();
    COMMAND(0x3A, colmod);
    draw(picture, pattern_inner_area(), 0, bits);

    assert_shows(only(picture, pattern_inner_area()));
}

Test(mipi_dcs, depth_18, BUS_CASE("Pixels of three bytes arrive"))
{
    assert_depth_shows(0x66, (int[]){8, 8, 8}, pattern_noise(18));
}

static bool has_12_bits(const struct module_spec *module)
{
    return !controller_goes_by(module->controller, "ili9341");
}

Test(mipi_dcs, depth_12, BUS_CASE("Two pixels in three bytes arrive", .applies = has_12_bits))
{
    assert_depth_shows(0x53, (int[]){4, 4, 4}, recoloured(pattern_noise(12), in_4096_colours));
}

static bool can_continue(const struct module_spec *module)
{
    return dcs_has(module, 0x3C);
}

Test(mipi_dcs, continued,
     BUS_CASE("3Ch goes on where a NOP ended the pixels", .applies = can_continue))
{
    const size_t first_part = 100;
    const struct picture *noise = pattern_noise(60);
    g_autoptr(GByteArray) bytes = pixel_bytes(noise, pattern_inner_area(), 0, rgb565);
    rig_start();
    open_window(pattern_inner_area(), 0);
    rig_write(true, bytes->data, first_part);
    rig_write(false, BYTES(0x00, 0x3C));
    rig_write(true, bytes->data + first_part, bytes->len - first_part);

    assert_shows(only(noise, pattern_inner_area()));
}

static void invert(void)
{
    rig_write(false, BYTES(0x20, 0x21, case_setting("inverted") ? 0x20 : 0x21));
    rig_allow_warning("inversion");
}

static void swap_colours(void)
{
    COMMAND(0x36, upright() ^ BGR);
    rig_allow_warning("colour-order");
}

static void scroll_by_5(void)
{
    int rows = case_setting("ram_rows");
    COMMAND(0x33, WORD(0), WORD(rows), WORD(0));
    COMMAND(0x37, WORD(upright() & MY ? rows - 5 : 5));
}

static void show_rows_10_to_13(void)
{
    send_span(0x30, line_of(10), line_of(13));
    COMMAND(0x12);
}

static void reset_by_command(void)
{
    rig_write(false, BYTES(0x39, 0x12, 0x01));
    rig_delay_us(SETTLE_US);
    COMMAND(case_setting("inverted") ? 0x21 : 0x20);
    rig_wake();
}

STEP_CASE(mipi_dcs, inversion, start_with_area, invert(), pattern_inverted(drawn),
          "The other state of inversion shows the negative")
STEP_CASE(mipi_dcs, colour_order, start_with_area, swap_colours(),
          recoloured(drawn, with_red_and_blue_swapped), "The BGR bit swaps red and blue")
STEP_CASE(mipi_dcs, idle, start_with_area, COMMAND(0x39), recoloured(drawn, in_eight_colours),
          "Idle mode shows eight colours")
STEP_CASE(mipi_dcs, scroll, start_with_area, scroll_by_5(), pattern_rolled(drawn, 0, 5),
          "Scrolling moves the picture up")
STEP_CASE(mipi_dcs, partial, start_with_area, show_rows_10_to_13(),
          pattern_patched(pattern_filled(DOT_DARK), drawn, (struct area){0, 10, drawn->width, 4}),
          "Partial mode shows a band of rows")
STEP_CASE(mipi_dcs, back_to_normal, start_with_area,
          (scroll_by_5(), rig_write(false, BYTES(0x39, 0x28, 0x00, 0x38, 0x13, 0x29))), drawn,
          "The modes end, and the picture is back")
STEP_CASE(mipi_dcs, software_reset, start_with_area, reset_by_command(), drawn,
          "A software reset ends the modes, and keeps RAM, MADCTL and COLMOD")

static bool is_housekeeping(const struct command *command)
{
    static const uint8_t standard[] = {0x26, 0x2D, 0x34, 0x35, 0x44, 0x51, 0x53, 0x55, 0x5E};
    return command->role == ROLE_SETTING && !command->forbidden &&
           (command->code >= FIRST_OWN_OPCODE || memchr(standard, command->code, sizeof standard));
}

/* No sheet says which voltages suit the glass, so they are set asleep, and a reset undoes them. */
Test(mipi_dcs, housekeeping, BUS_CASE("The sleeping chip takes every other setting"))
{
    const uint8_t zeros[MAX_PARAMETERS] = {0};
    const struct controller *controller = rig_module()->controller;
    const struct picture *drawn = start_with_area();
    rig_sleep();
    for (size_t i = 0; i < controller->command_count; i++) {
        const struct command *command = &controller->commands[i];
        if (is_housekeeping(command)) {
            COMMAND(command->code);
            rig_write(true, zeros, command->parameter_count);
        }
    }
    rig_init();

    assert_shows(drawn);
}

/* The rig reads no serial bus. There the rise of CS ends each answer before it begins. */
Test(mipi_dcs, queries, BUS_CASE("Read commands leave the picture alone", .probes = LINE(CS)))
{
    static const uint8_t reads[] = {0x04, 0x09, 0x0A, 0x0B, 0x0C, 0x0D, 0x0E,
                                    0x0F, 0x2E, 0x3E, 0x45, 0x52, 0x54, 0x56,
                                    0x5F, 0x68, 0xD2, 0xD3, 0xDA, 0xDB, 0xDC};
    const struct picture *drawn = start_with_area();
    for (size_t i = 0; i < COUNT_OF(reads); i++) {
        const struct command *command = controller_command(rig_module()->controller, reads[i]);
        if (!command || command->role != ROLE_PLAIN) {
            continue;
        }
        COMMAND(reads[i]);
        if (bus_can_read(rig_module())) {
            rig_read(true, 2);
        }
    }

    const struct rig_capture *capture = assert_shows(drawn);

    cr_assert(!findings_find(&capture->result->findings, rule_read_mismatch.id),
              "an answer does not fit the commands that were sent");
}
