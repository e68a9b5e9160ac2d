/* The commands of the SSD1306 and the SH1106, each judged by what it does to the glass. */
#include "cases/mono_oled/steps.h"

static bool is_on_i2c(const struct module_spec *module)
{
    return module->bus == BUS_I2C;
}

STEP_CASE(mono_oled, inverse, start_with_inner_patch, COMMAND(0xA7, 0xE3), pattern_inverted(drawn),
          "A7h inverts the glass, and NOP does nothing")

Test(mono_oled, entire_display_on, BUS_CASE("A5h lights every dot"))
{
    rig_start();
    COMMAND(0xA5);

    assert_shows(pattern_filled(DOT_LIT));
}

STEP_CASE(mono_oled, start_line, start_with_inner_patch, COMMAND(0x40 | 7, 0xD3, 4),
          pattern_rolled(drawn, 0, 7 + 4), "The start line and the offset both roll the picture up",
          .applies = shows_all_lines)

/* Mirroring may act only on data that follows it, so the glass is still blank as it changes. */
Test(mono_oled, turned, BUS_CASE("The other two scan directions turn the picture round"))
{
    bool mirrored = !case_setting("upright_mirrored");
    int column = ram_column_of(8, oled_segments(), mirrored);
    rig_start();
    oled_use_pages();
    COMMAND(0xA0 | mirrored, case_setting("upright_reversed") ? 0xC0 : 0xC8);
    COMMAND(0xB1, 0x10 | column >> 4, column & 0x0F);
    DATA(0x01, 0x04);

    assert_shows(pattern_flipped(pattern_mirrored(DOTS({8, 8}, {9, 10}))));
}

Test(mono_oled, control_bytes,
     BUS_CASE("With Co set, commands and data share one transfer", .applies = is_on_i2c))
{
    int column = oled_column_of(30);
    rig_start();
    oled_use_pages();
    rig_write(false, BYTES(oled_i2c_address(), 0x80, 0xB1, 0x80, 0x10 | column >> 4, 0x80,
                           column & 0x0F, 0xC0, 0x01, 0x40, 0x02, 0x80));

    assert_shows(DOTS({30, 8}, {31, 9}, {32, 15}));
}

Test(mono_oled, split_transfers, BUS_CASE("A parameter and a run of pixels go on after STOP or CS"))
{
    rig_start();
    oled_use_pages();
    COMMAND(0x81);
    COMMAND(0xA7); /* as an opcode it would invert the glass */
    COMMAND(OLED_ADDRESS(0, 5));
    DATA(0x01);
    DATA(0x02);

    assert_shows(DOTS({5, 0}, {6, 1}));
}

Test(ssd1306, vertical, BUS_CASE("Vertical addressing fills a window by columns, and wraps in it"))
{
    rig_start();
    COMMAND(0x20, 0x01, 0x21, oled_column_of(3), oled_column_of(4), 0x22, 0, 1);
    DATA(0xFF, 0x02, 0x04, 0x08, 0x01);

    assert_shows(DOTS({3, 0}, {3, 9}, {4, 2}, {4, 11}));
}

Test(ssd1306, scroll, BUS_CASE("After each kind of scrolling, RAM is written and shown again"))
{
    const struct picture *noise = pattern_noise(14);
    rig_start();
    COMMAND(0x26, 0x00, 0, 7, 1, 0x00, 0xFF, 0x2F, 0x2E);
    COMMAND(0xA3, 0, rig_module()->height, 0x29, 0x00, 0, 7, 1, 1, 0x2F, 0x2E);
    COMMAND(0x2A, 0x00, 0, 7, 1, 1, 0x2F, 0x2E);
    rig_draw_frame(noise);

    assert_shows(noise);
}

Test(sh1106, modify_returns, BUS_CASE("EEh puts the column back to where E0h found it"))
{
    rig_start();
    COMMAND(OLED_ADDRESS(2, 40), 0xE0);
    DATA(0x01, 0x02);
    COMMAND(0xEE);
    DATA(0x04);

    assert_shows(DOTS({40, 18}, {41, 17}));
}

Test(sh1106, modify_reads, BUS_CASE("After E0h a read does not step", .applies = bus_can_read))
{
    rig_start();
    COMMAND(OLED_ADDRESS(1, 20));
    DATA(0x01);
    COMMAND(OLED_ADDRESS(1, 20), 0xE0);
    size_t place = rig_read(true, 2);
    DATA(0x03);
    COMMAND(0xEE);

    const struct rig_capture *capture = assert_shows(DOTS({20, 8}, {20, 9}));

    cr_assert_eq(capture->output[place + 1], 0x01, "the byte read back wrong");
}
