/* Traffic that does nothing never passes, and names its likely cause. */
#include "tests/verdicts/script.h"

#define WITH_DC "st7565p ssd1603 t6963c ssd1353 hd66766"
#define SOUND "start picture on +2000"

/* Whether the garbage also breaks a rule depends on the picture. */
static void expect_no_pass(const struct script *script, const char *says)
{
    bool fails = wave_judge(script->wave)->verdict == VERDICT_FAIL;
    expect_answer(script, fails ? VERDICT_FAIL : VERDICT_INCONCLUSIVE, says);
}

Test(idle_traffic, sound_wiring_passes_with_no_finding)
{
    FOR_EACH_SCRIPT (script, NULL) {
        const struct result *result = expect_answer(play(script, SOUND), VERDICT_PASS, NULL);
        expect_that(script, result->findings.count == 0 && result->remarks.count == 0);
    }
}

Test(idle_traffic, dc_stuck_or_inverted_is_named)
{
    FOR_EACH_SCRIPT (script, WITH_DC) {
        struct wave *wave = play(script, SOUND)->wave;
        wave->inverted = LINE(DC);
        expect_no_pass(script, "D/C may be inverted");
        wave->stuck_high = LINE(DC);
        expect_no_pass(script, "D/C is high for every byte");
        wave->stuck_low = LINE(DC);
        expect_no_pass(script, "D/C is low for every byte");
    }
}

Test(idle_traffic, on_i2c_the_control_byte_stands_for_dc)
{
    FOR_EACH_SCRIPT (script, "ssd1301") {
        expect_answer(play(script, "reset =A826A0C0408180AF =B01000 =1824424224180000"),
                      VERDICT_INCONCLUSIVE, "control bytes");

        struct script *as_commands = play(script_like(script, NULL), "start on");
        for (int page = 0; page < 5; page++) {
            play(as_commands, text_of("B%d 10 00 18 04 42 42 04 18", page));
        }
        expect_answer(as_commands, VERDICT_INCONCLUSIVE, "control bytes");
    }
}

Test(idle_traffic, data_that_is_stuck_altogether_is_named)
{
    FOR_EACH_SCRIPT (script, WITH_DC) {
        struct wave *wave = play(script, SOUND)->wave;
        wave->stuck_high = DATA_LINES | LINE(MOSI);
        expect_no_pass(script, "every byte is FFh");
        wave->stuck_low = wave->stuck_high;
        expect_no_pass(script, "every byte is 00h");
    }
}

Test(idle_traffic, any_one_data_line_that_is_stuck_is_named)
{
    FOR_EACH_SCRIPT (script, WITH_DC) {
        struct wave *wave = play(script, SOUND)->wave;
        for (int line = 0; line < 8 && script->bus != BUS_SPI; line++) {
            wave->stuck_low = 0;
            wave->stuck_high = 1U << line;
            expect_no_pass(script, text_of("no change on d%d", line));
            wave->stuck_low = wave->stuck_high;
            expect_no_pass(script, text_of("no change on d%d", line));
        }
    }
}

Test(idle_traffic, inverted_data_does_not_pass)
{
    FOR_EACH_SCRIPT (script, NULL) {
        play(script, SOUND)->wave->inverted = DATA_LINES | LINE(MOSI) | LINE(SDA);
        expect_no_pass(script, NULL);
    }
}

Test(idle_traffic, a_command_that_does_nothing_is_no_pass_but_one_setting_is)
{
    static const char *const rows[][3] = {{"st7565p ssd1301 ssd1603 ssd1353", "E3", "A4"},
                                          {"t6963c", "24:0000", "80"},
                                          {"hd66766", "21:0000", "04:062C"}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        FOR_EACH_SCRIPT (script, rows[i][0]) {
            expect_answer(play(script, "reset"), VERDICT_INCONCLUSIVE, "no traffic");
            expect_answer(play(script, rows[i][1]), VERDICT_INCONCLUSIVE, "nothing is set up");
            expect_answer(play(script, rows[i][2]), VERDICT_PASS, NULL);
        }
    }
}

Test(idle_traffic, addresses_with_no_picture_are_no_pass_from_the_fourth_on)
{
    static const char *const rows[][2] = {{"st7565p ssd1301 ssd1603", "B0"},
                                          {"t6963c", "24:0000"},
                                          {"ssd1353", "15:0000"},
                                          {"hd66766", "21:0000"}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        FOR_EACH_SCRIPT (script, rows[i][0]) {
            const char *address = rows[i][1];
            play(script, text_of("start %s %s %s", address, address, address));
            expect_answer(script, VERDICT_PASS, NULL);
            expect_answer(play(script, address), VERDICT_INCONCLUSIVE, "again and again");
            expect_answer(play(script, "picture on"), VERDICT_PASS, NULL);
        }
    }
}

Test(idle_traffic, pixels_with_no_write_command_fail)
{
    static const char *const rows[][3] = {
        {"ssd1353", "15:0001 75:0000", "=F800"},
        {"ssd1353", "15:0001 75:0000 5C =F800 E3", "=F800"},
        {"ssd1353", "15:0001 75:0000 A4 =F800F8", "=00"},
        {"t6963c", "24:0000 =01020304050607", "=08"},
        {"hd66766", "21:0000 =000100020003000400050006", "=0007"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        FOR_EACH_SCRIPT (script, rows[i][0]) {
            expect_answer(play(play(script, "start on picture"), rows[i][1]), VERDICT_PASS, NULL);
            expect_answer(play(script, rows[i][2]), VERDICT_FAIL, "error data-without-write");
        }
    }
}
