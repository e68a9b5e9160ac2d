/* Each rule of the SSD1306 and the SH1106, from both sides. */
#include "tests/controllers/mono_oled_script.h"

#define ERROR SEVERITY_ERROR
#define WARNING SEVERITY_WARNING

static const struct result *on_ssd1306(const char *words)
{
    return judged(lit_oled("ssd1306", text_of("%s +1000", words)));
}

static const struct result *on_sh1106(const char *words)
{
    return judged(lit_oled("sh1106", text_of("%s +1000", words)));
}

Test(mono_oled_rules, of_both_chips)
{
    const struct rule_trial trials[] = {
        {"unknown-opcode", ERROR, "E2", "E3"},
        {"unknown-opcode", ERROR, "B8", "B7"},
        {"foreign-opcode", WARNING, "D8:05", "05"},
        {"missing-parameter", ERROR, "81 =80", "81:80"},
        {"parameter-range", ERROR, "D9:F0", "D9:F1"},
        {"parameter-range", ERROR, "D9:0F", "D9:1F"},
        {"ignored-bits", WARNING, "D3:40", "D3:3F"},
        {"ignored-bits", WARNING, "DA:10", "DA:12"},
        {"row-wiring", WARNING, "A8:3E", "A8:3E A8:3F"},
        {"row-wiring", WARNING, "DA:02 AE", "AE DA:02"},
    };
    try_rules(trials, COUNT_OF(trials), on_ssd1306);
    try_rules(trials, COUNT_OF(trials), on_sh1106);
}

Test(mono_oled_rules, of_the_ssd1306s_commands)
{
    const struct rule_trial trials[] = {
        {"foreign-opcode", WARNING, "33", "E3"},
        {"foreign-opcode", WARNING, "AD:8B", "E3"},
        {"unknown-opcode", ERROR, "C1", "C0"},
        {"unknown-opcode", ERROR, "E0", "E3"},
        {"parameter-range", ERROR, "20:03", "20:02"},
        {"parameter-range", ERROR, "AE A8:0E", "AE A8:0F"},
        {"ignored-bits", WARNING, "20:10", "20:00"},
        {"ignored-bits", WARNING, "18", "17"},
        {"ignored-bits", WARNING, "22:00FF", "22:0007"},
        {"ignored-bits", WARNING, "8D:04", "8D:94"},
        {"vcomh-level", WARNING, "DB:40", "DB:30"},
        {"no-charge-pump", WARNING, "AE reset A8:3F AF", "8D:10 AE"},
    };
    try_rules(trials, COUNT_OF(trials), on_ssd1306);
}

Test(mono_oled_rules, of_scrolling)
{
    const struct rule_trial trials[] = {
        {"ram-while-scrolling", ERROR, "26:0000000700FF 2F =01", "26:0000000700FF 2F 2E =01"},
        {"scroll-order", WARNING, "2F", "2E"},
        {"scroll-order", WARNING, "26:0000000700FF 2F 27:0000000700FF",
         "26:0000000700FF 2F 2E 27:0000000700FF"},
        {"parameter-range", ERROR, "26:0003000200FF", "26:0003000300FF"},
        {"ignored-bits", WARNING, "26:0000000F00FF", "26:0000070700FF"},
        {"ignored-bits", WARNING, "26:00000007007F", "26:0000000700FF"},
        {"parameter-range", ERROR, "A3:0140 29:0000000701 2F", "A3:013F 29:0000000701 2F"},
        {"parameter-range", ERROR, "A3:0008 2A:0000000708 2F", "A3:0008 2A:0000000707 2F"},
        {"parameter-range", ERROR, "48 A3:0008 29:0000000701 2F", "47 A3:0008 29:0000000701 2F"},
    };
    try_rules(trials, COUNT_OF(trials), on_ssd1306);
}

Test(mono_oled_rules, of_the_ssd1306s_addressing)
{
    const char *line = bytes_of(128, 1);
    const struct rule_trial trials[] = {
        {"page-overrun", ERROR, bytes_of(256, 1), bytes_of(255, 1)},
        {"page-overrun", ERROR, text_of("=01 %s", bytes_of(255, 0)), bytes_of(256, 0)},
        {"page-overrun", ERROR, "21:0001 22:0001 =010101", "20:00 21:0001 22:0001 =010101"},
        {"addressing-mode", WARNING, "21:0001 22:0001 =0101", "21:0001 22:0001 B0 10 00 =0101"},
        {"addressing-mode", WARNING, "20:00 B0 10 00 =01", "20:00 B0 10 00 21:007F =01"},
        {"window-cut", ERROR, "20:00 21:0000 22:0008 =0101", "20:00 21:0000 22:0000 =0101"},
        {"window-cut", ERROR, "20:00 21:0080 22:0000 =0101", "20:00 21:007F 22:0000 =0101"},
        {"window-order", WARNING, "20:00 21:0504 =01", "20:00 21:0505 =01"},
        {"window-order", WARNING, "20:01 22:0504 =01", "20:01 22:0505 =01"},
        {"column-offset", ERROR, text_of("02 %s", line), text_of("00 %s", line)},
        {"column-offset", ERROR, text_of("20:00 02 %s B1 10 02 =00", line),
         text_of("20:00 21:0221 %s", line)},
    };
    try_rules(trials, COUNT_OF(trials), on_ssd1306);
}

Test(mono_oled_rules, of_the_sh1106)
{
    const char *line = bytes_of(128, 1);
    const char *half = bytes_of(64, 1);
    const struct rule_trial trials[] = {
        {"foreign-opcode", WARNING, "8D:14", "33"},
        {"unknown-opcode", ERROR, "26", "CF C8"},
        {"parameter-range", ERROR, "AE AD:30", "AE AD:8A AD:8B"},
        {"parameter-range", ERROR, "D9:00", "AE A8:00"},
        {"dc-dc-while-on", ERROR, "AD:8A", "AD:8B"},
        {"ignored-bits", WARNING, "DA:32", "DB:FF"},
        {"foreign-addressing", ERROR, "21:007F 22:0007 40 =01", "B0 =01"},
        {"past-last-column", WARNING, "18 03 =0101", "18 03 =01"},
        {"page-overrun", ERROR, bytes_of(256, 1), bytes_of(132, 1)},
        {"column-offset", ERROR, line, text_of("02 %s", line)},
        {"column-offset", ERROR, text_of("%s 14 00 %s", half, half), bytes_of(130, 1)},
        {"column-offset", ERROR, text_of("04 %s", line), bytes_of(128, 0)},
    };
    try_rules(trials, COUNT_OF(trials), on_sh1106);
    expect_answer(lit_oled("sh1106", "21:007F 22:0007 40 B0 =01"), VERDICT_PASS, "foreign-opcode");
}

Test(mono_oled_rules, a_page_that_the_capture_cuts_short_has_no_missing_offset)
{
    expect_answer(lit_oled("sh1106", bytes_of(128, 1)), VERDICT_PASS, NULL);
}

Test(mono_oled_rules, the_board_may_need_no_offset_or_no_pump)
{
    const char *words = text_of("start on %s +1000", bytes_of(128, 1));
    expect_answer(play(oled_script("sh1106", BUS_SPI, NULL), words), VERDICT_FAIL, "is missing");
    expect_answer(play(oled_script("sh1106", BUS_SPI, "first_column=4"), words), VERDICT_PASS,
                  NULL);

    words = "reset A8:3F 8D:10 AF =01 +1000";
    expect_answer(play(oled_script("ssd1306", BUS_SPI, NULL), words), VERDICT_FAIL, "charge pump");
    assert_clean_and_sure(
        judged(play(oled_script("ssd1306", BUS_SPI, "charge_pump=false"), words)));
}

Test(mono_oled_rules, with_no_reset_what_a_start_up_leaves_out_is_a_doubt)
{
    const char *rest = text_of("AF 21:007F 22:0007 %s +1000", bytes_of(130, 1));
    static const struct {
        const char *start;
        enum verdict verdict;
        const char *says;
    } rows[] = {{"A8:3F 8D:14 20:00", VERDICT_PASS},
                {"A8:3F 20:00", VERDICT_INCONCLUSIVE, "charge pump"},
                {"A8:3F 8D:10 20:00", VERDICT_FAIL, "the charge pump is off"},
                {"A8:3F 8D:14", VERDICT_INCONCLUSIVE, "no 20h"},
                {"A8:3F 8D:14 20:02", VERDICT_FAIL, "page-overrun"},
                {"81:80", VERDICT_PASS}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct script *script = oled_script("ssd1306", BUS_I2C, "reset_pin=false");
        expect_answer(play(play(script, rows[i].start), rest), rows[i].verdict, rows[i].says);
    }
}

Test(mono_oled_rules, the_address_is_3c_or_3d_as_sa0_says)
{
    expect_answer(play(oled_script("sh1106", BUS_I2C, "sa0=0"), "start on"), VERDICT_PASS, NULL);
    expect_answer(play(oled_script("sh1106", BUS_I2C, "sa0=1"), "start on"), VERDICT_INCONCLUSIVE,
                  "no traffic");
}

Test(mono_oled_rules, reads_are_held_against_ram_and_status)
{
    static const struct {
        const char *chip;
        const char *words;
        bool dc;
        uint8_t first, second;
        bool fits;
    } rows[] = {{"ssd1306", "=1234 00", true, 0xEE, 0x12, true},
                {"ssd1306", "=1234 00", true, 0x12, 0x34, false},
                {"ssd1306", "=12 A0 17 0F", true, 0xEE, 0x34, false},
                {"ssd1306", "E3", false, 0x03, 0x83, true},
                {"ssd1306", "AE", false, 0x40, 0x00, false},
                {"sh1106", "E3", false, 0x80, 0x00, true},
                {"sh1106", "E3", false, 0x00, 0x03, false}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct script *script = oled_script(rows[i].chip, BUS_8080, NULL);
        play(play(script, "start on"), rows[i].words);
        wave_read(script->wave, rows[i].dc, BYTES(rows[i].first, rows[i].second));
        expect_that(script,
                    !findings_find(&judged(script)->findings, "read-mismatch") == rows[i].fits);
    }
}

Test(mono_oled_rules, only_the_sh1106_defines_reads_over_i2c)
{
    for (const char *const *chip = (const char *const[]){"ssd1306", "sh1106", NULL}; *chip;
         chip++) {
        struct script *script = play(oled_script(*chip, BUS_I2C, NULL), "start on");
        wave_i2c_transfer(script->wave, true, BYTES(0x79, 0x40));
        bool is_judged = findings_find(&judged(script)->findings, "read-mismatch");
        expect_that(script, is_judged == g_str_equal(*chip, "sh1106"));
    }
}
