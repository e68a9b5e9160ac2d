/* Where the dots of an SSD1306 and an SH1106 land, and when that is not sure. */
#include "tests/controllers/mono_oled_script.h"

static const struct placing {
    const char *chip;
    const char *words; /* after a start-up for upright glass */
    const char *dots;
    const char *doubt;
} placings[] = {
    {"ssd1306", "B1 12 03 =8001", "36,8 35,15"},
    {"ssd1306", "B2 17 0F =01", "127,16"},
    {"ssd1306", "17 0E =000001", "126,0", "unknown place"},
    {"ssd1306", "20:00 21:0405 22:0203 =0101010102", "5,16 4,17 4,24 5,24"},
    {"ssd1306", "20:01 21:0405 22:0203 =0102040810", "5,18 4,20 4,25 5,27"},
    {"ssd1306", "20:10 B3 17 0F =0101", "127,24 0,32"},
    {"ssd1306", "20:00 21:7F7F 22:07FF =8001", "127,56"},
    {"ssd1306", "=01 A0 =01", "0,0 126,0"},
    {"ssd1306", "=01 C0", "0,63"},
    {"ssd1306", "A0 C0 =01", "127,63"},
    {"ssd1306", "=01 41", "0,63"},
    {"ssd1306", "=10 D3:03", "0,1"},
    {"ssd1306", "=01 DA:32", "0,1"},
    {"ssd1306", "=03 A8:1F DA:02", "0,1 0,3"},
    {"ssd1306", "=01 A8:1F", "0,32"},
    {"ssd1306", "=01 26:0000000000FF 2F", "0,0", "is scrolling"},
    {"ssd1306", "=01 26:0000000000FF 2F 2E", "0,0", "have scrolled"},
    {"ssd1306", "=01 D6:01", "0,0", "D6h"},
    {"ssd1306", "=01 D6:00 23:00", "0,0"},
    {"sh1106", "02 =01 B7 18 01 =80", "0,0 127,63"},
    {"sh1106", "=FFFF01", "0,0"},
    {"sh1106", "A0 C0 02 =01", "127,63"},
    {"sh1106", "02 =01 A0", "127,0", "A0h or A1h"},
    {"sh1106", "02 E0 =0101 EE =02", "1,0 0,1"},
    {"sh1106", "02 8D:14 =01", "64,0"},
    {"sh1106", "21:007F B0 02 =01", "0,1"},
};

Test(mono_oled_picture, dots_land_where_the_datasheets_put_them)
{
    for (const struct placing *row = placings; row < placings + COUNT_OF(placings); row++) {
        const struct result *result = judged(lit_oled(row->chip, row->words));
        const char *doubt = result->picture_doubt;

        cr_expect_str_eq(lit_dots(result), row->dots, "%s '%s' lit %s", row->chip, row->words,
                         lit_dots(result));
        cr_expect(row->doubt ? doubt && strstr(doubt, row->doubt) : !doubt, "%s '%s': %s",
                  row->chip, row->words, doubt ? doubt : "no doubt");
    }
}

Test(mono_oled_picture, scrolled_pages_are_sure_again_once_they_are_written)
{
    struct script *script = lit_oled("ssd1306", "27:0002000200FF 2F 2E B2");

    cr_assert(judged(play(script, bytes_of(127, 1)))->picture_doubt);
    assert_clean_and_sure(judged(play(script, "=01")));
}

Test(mono_oled_picture, glass_of_32_rows_loses_every_other_row_of_64)
{
    static const char *const rows[][2] = {{"A8:1F DA:02", "0,0 0,1 0,2 0,3"}, {"E3", "0,0 0,1"}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct script *script = oled_script("ssd1306", BUS_SPI, "com_pins=2");
        script->narrowed.height = 32;

        const struct result *result = judged(play(play(script, "start on =0F"), rows[i][0]));

        cr_expect_str_eq(lit_dots(result), rows[i][1]);
        cr_expect_eq(findings_find(&result->findings, "row-wiring") != NULL, i == 1);
    }
}

Test(mono_oled_picture, with_no_reset_a_start_up_leaves_the_rest_as_after_power_on)
{
    static const char *const rows[][2] = {{"8D:14 20:00 AF =01", "127,63"},
                                          {"21:0000 22:0001 =0101", "0,0 0,8"},
                                          {"B1 10 00 =0101", "0,8 1,8"}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        const struct result *result =
            judged(play(oled_script("ssd1306", BUS_I2C, NULL), rows[i][0]));

        cr_expect_str_eq(lit_dots(result), rows[i][1]);
        cr_expect(result->picture_doubt);
    }
}

/* The orders of commands that the public drivers use, each with no reset on the bus. */
Test(mono_oled_picture, the_usual_start_ups_pass_with_a_sure_picture)
{
    static const char *const rows[][2] = {
        {"ssd1306", "AE D5:80 A8:3F D3:00 40 8D:14 20:00 A1 C8 DA:12 81:CF D9:F1 DB:40 A4 A6 2E AF "
                    "22:00FF 21:007F =01"},
        {"ssd1306", "AE 20:00 40 A1 A8:3F C8 D3:00 DA:12 D5:80 D9:F1 DB:30 81:FF A4 A6 AD:30 8D:14 "
                    "AF 21:007F 22:0007 =01"},
        {"ssd1306", "AE 20:10 B0 C8 00 10 40 81:FF A1 A6 A8:3F A4 D3:00 D5:F0 D9:22 DA:12 DB:20 "
                    "8D:14 AF B0 00 10 =01"},
        {"sh1106", "AE D5:80 A8:3F D3:00 40 8D:14 20:00 A1 C8 DA:12 81:CF D9:F1 DB:40 2E A4 A6 "
                   "10 02 B0 =01 AF"},
        {"sh1106", "AE D5:80 A8:3F D3:00 40 AD:8B A1 C8 DA:12 81:FF D9:1F DB:40 33 A6 20:10 A4 AF "
                   "B0 10 02 =01"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct script *script = play(oled_script(rows[i][0], BUS_I2C, NULL), rows[i][1]);

        const struct result *result = expect_answer(play(script, "+1000"), VERDICT_PASS, NULL);

        expect_that(script, !result->picture_doubt && g_str_equal(lit_dots(result), "0,0"));
    }
}
