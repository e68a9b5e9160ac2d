/* Where pixels land on the glass of an ST7735S, ST7789V or ILI9341, and in which colour. */
#include "tests/controllers/mipi_dcs_script.h"

#define CORNER "2A:00000001 2B:00000001 2C "

/* Those that are written and not black, as "x,y=RRGGBB". */
static const char *lit_dots(const struct result *result)
{
    const struct picture *picture = result->picture;
    g_autoptr(GString) dots = g_string_new(NULL);
    for (int i = 0; i < picture->width * picture->height; i++) {
        struct dot dot = picture->dots[i];
        if (dot.red | dot.green | dot.blue) {
            g_string_append_printf(dots, "%s%d,%d=%02X%02X%02X", dots->len ? " " : "",
                                   i % picture->width, i / picture->width, dot.red, dot.green,
                                   dot.blue);
        }
    }
    return text_of("%s", dots->str);
}

static void expect_dots(const struct script *script, const char *wanted)
{
    const struct result *result = wave_judge(script->wave);
    cr_expect_str_eq(lit_dots(result), wanted, "%s, '%s': %s", script->panel->controller,
                     script->text->str, lit_dots(result));
    expect_that(script, !result->picture_doubt);
}

static void expect_rows(const char *const rows[][3], size_t count)
{
    for (size_t i = 0; i < count; i++) {
        expect_dots(lit_tft(rows[i][0], rows[i][1]), rows[i][2]);
    }
}

/* Red goes to the origin, and green next to it along CASET. */
Test(mipi_dcs_picture, each_rotation_has_its_corner_and_direction)
{
#define ARROW " " CORNER "=F80007E0"
    static const char *const rows[][3] = {
        {"st7735s", "36:C0" ARROW, "0,0=FF0000 1,0=00FF00"},
        {"st7735s", "36:A0" ARROW, "127,0=FF0000 127,1=00FF00"},
        {"st7735s", "36:00" ARROW, "126,159=00FF00 127,159=FF0000"},
        {"st7735s", "36:60" ARROW, "0,158=00FF00 0,159=FF0000"},
        {"ili9341", "36:48" ARROW, "0,0=FF0000 1,0=00FF00"},
        {"ili9341", "36:28" ARROW, "239,0=FF0000 239,1=00FF00"},
        {"ili9341", "36:88" ARROW, "238,319=00FF00 239,319=FF0000"},
        {"ili9341", "36:E8" ARROW, "0,318=00FF00 0,319=FF0000"},
        {"st7789v", "36:60" ARROW, "239,0=FF0000 239,1=00FF00"},
        {"st7789v", "36:C0 2A:00000001 2B:00500051 2C =F80007E0", "238,239=00FF00 239,239=FF0000"},
        {"st7789v", "36:A0 2A:00500051 2B:00000001 2C =F80007E0", "0,238=00FF00 0,239=FF0000"},
        {"st7789v", ARROW " 36:C0", "0,0=FF0000 1,0=00FF00"},
        {"st7789v", "C0:24" ARROW, "238,0=00FF00 239,0=FF0000"},
        {"ili9341", "F6:410000" ARROW, "238,0=00FF00 239,0=FF0000"},
        {"ili9341", "B6:0AE227" ARROW, "238,319=00FF00 239,319=FF0000"},
    };
    expect_rows(rows, COUNT_OF(rows));
}

Test(mipi_dcs_picture, formats_and_modes_give_their_colours)
{
    static const char *const rows[][3] = {
        {"st7735s", "3A:03 " CORNER "=F0A05F", "0,0=FF00AA 1,0=0055FF"},
        {"ili9341", "3A:66 " CORNER "=FF8307", "0,0=FF8204"},
        {"st7789v", "3A:67 " CORNER "=FF8307", "0,0=FF8204"},
        {"st7789v", "B0:00F8 " CORNER "=00F8", "0,0=FF0000"},
        {"ili9341", "F6:010020 " CORNER "=1F00", "0,0=0000FF"},
        {"ili9341", CORNER "=F800 36:40", "0,0=0000FF"},
        {"st7789v", "C0:0C 36:08 " CORNER "=F800", "0,0=FF0000"},
        {"st7789v", CORNER "=F800 20", "0,0=00FFFF"},
        {"ili9341", CORNER "=F800 B6:0A02", "0,0=00FFFF"},
        {"st7735s", CORNER "=83EF 39", "0,0=FF0000"},
    };
    expect_rows(rows, COUNT_OF(rows));
}

Test(mipi_dcs_picture, the_pointer_walks_the_window)
{
    static const char *const rows[][3] = {
        {"ili9341", CORNER "=00000000F8000000001F", "0,0=0000FF 0,1=FF0000"},
        {"ili9341", "F6:000000 " CORNER "=00000000F8000000001F", "0,1=FF0000"},
        {"ili9341", CORNER "=F800 00 3C =001F", "0,0=FF0000 1,0=0000FF"},
        {"ili9341", CORNER "=F800 2C =001F", "0,0=0000FF"},
        {"ili9341", CORNER "2A:0001 2C =F800001F", "1,0=FF0000 1,1=0000FF"},
        {"st7735s", "2A:007F0080 2C =F80007E0001F", "127,0=FF0000 127,1=0000FF"},
        {"st7735s", CORNER "=F800 start on", "0,0=FF0000"},
    };
    expect_rows(rows, COUNT_OF(rows));
}

Test(mipi_dcs_picture, a_window_that_ends_at_the_size_of_ram_does_not_shear)
{
    struct script *script =
        lit_tft("st7789v", text_of("2A:000000F0 2C %s =F800", white_bytes(480)));

    const struct result *result = wave_judge(script->wave);

    assert_contains(lit_dots(result), "239,0=FFFFFF 0,1=FF0000");
    assert_finding(result, "window-beyond-ram", SEVERITY_WARNING);
}

Test(mipi_dcs_picture, scrolling_and_partial_mode_count_physical_rows)
{
#define ROW_20 "2A:00000000 2B:00140014 2C =F800 "
    static const char *const rows[][3] = {
        {"ili9341", ROW_20 "37:0005", "0,15=FF0000"},
        {"ili9341", ROW_20 "37:0005 13", "0,20=FF0000"},
        {"ili9341", ROW_20 "37:0005 36:58", "0,25=FF0000"},
        {"ili9341", ROW_20 "33:000A006400D2 37:001E", "0,100=FF0000"},
        {"ili9341", ROW_20 "33:0015006400C7 37:001E", "0,20=FF0000"},
        {"st7735s", ROW_20 "37:0005", "0,25=FF0000"},
        {"ili9341", ROW_20 "30:00140014 12", "0,20=FF0000"},
        {"ili9341", ROW_20 "30:00150013 12", ""},
        {"ili9341", ROW_20 "30:00300014 12", "0,20=FF0000"},
    };
    expect_rows(rows, COUNT_OF(rows));
}

Test(mipi_dcs_picture, what_is_not_modelled_is_doubted)
{
    const char *const rows[][2] = {{"st7789v", "E4:1D0A00 picture"},
                                   {"ili9341", text_of("2D %s picture", white_bytes(128))},
                                   {"ili9341", "picture 37:0140"},
                                   {"ili9341", "2A:00000001 3C =F800"}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct script *script = lit_tft(rows[i][0], rows[i][1]);
        expect_that(script, wave_judge(script->wave)->picture_doubt);
    }
}

Test(mipi_dcs_picture, a_start_up_implies_the_reset_that_had_no_probe)
{
    expect_dots(tft("ili9341", "3A:55 36:48 11 +120 29 2C =F800"), "0,0=FF0000");
    expect_dots(tft("st7789v", "01 +150 11 +10 3A:55 36:00 21 29 2C =F800"), "0,0=FF0000");
    cr_assert(wave_judge(tft("ili9341", CORNER "=F800")->wave)->picture_doubt);
}
