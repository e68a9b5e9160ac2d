/* Where the chip plainly does something else than was meant, and where drivers get away with it. */
#include "tests/controllers/t6963c_host.h"
#include "tests/verdicts/script.h"

#define PASS VERDICT_PASS
#define DOUBT VERDICT_INCONCLUSIVE
#define FAIL VERDICT_FAIL

Test(ranks, each_from_both_sides)
{
    static const struct {
        const char *controller;
        const char *words; /* after the start */
        enum verdict verdict;
        const char *says;
        const char *setting;
    } rows[] = {
        {"st7565p", "A3 81:18 on picture", PASS, "warning lcd-bias"},
        {"st7565p", "2B on picture +1000", PASS, NULL, "power_circuits=3"},
        {"st7565p", "29 on picture +1000", FAIL, "power circuits", "power_circuits=3"},
        {"ssd1353", "on picture 15:0504", PASS, "warning window-reversed"},
        {"ssd1353", "on picture 15:0504 5C =F800", FAIL, "error window-reversed"},
        {"ssd1353", "on picture 75:0504 5C =F800", FAIL, "error window-reversed"},
        {"ssd1353", "on picture 75:0504 75:0404 5C =F800", PASS},
        {"ssd1353", "on picture 5C =F800F8", PASS},
        {"ssd1353", "on picture 5C =F800F8 +1000", FAIL, "error partial-pixel"},
        {"ssd1353", "on picture A0:B4 5C =F800 E3", FAIL, "error partial-pixel"},
        {"ssd1353", "on picture A0:B4 5C =F80000 E3", PASS},
        {"ssd1353", "on A0:F4 5C =F80000", FAIL, "error depth-undefined"},
        {"ssd1353", "on A0:F4 21:000005003F3F3F +1000", PASS},
        {"ssd1353", "on picture 81:00 82:00 83:00 +1000", PASS},
        {"ssd1353", "81:00 82:00 83:00 on picture", DOUBT, "contrast of 0"},
        {"ssd1353", "81:00 82:00 83:01 on picture", PASS},
        {"hd66766", "on picture 16:0405 21:0005 22 =F800", FAIL, "error window-range"},
        {"hd66766", "on picture 16:8400 21:0005 22 =F800", PASS, "warning window-range"},
        {"hd66766", "on picture =F8 +999", PASS, "warning unfinished-word"},
        {"hd66766", "on picture =F8 +1000", FAIL, "error unfinished-word"},
        {"hd66766", "07:0002 picture", DOUBT, "no source says"},
        {"t6963c", "43:1000 on picture", PASS},
        {"t6963c", "43:0F00 on picture", FAIL, "error area-too-narrow", "font_width=6"},
        {"t6963c", "43:0C00 on picture", PASS, "warning area-too-narrow"},
        {"t6963c", "43:0B00 on picture", FAIL, "error area-too-narrow"},
        {"t6963c", "41:0F00 9C picture", PASS, "warning area-too-narrow", "font_width=6"},
        {"t6963c", "41:0F00 9C 24:0014 C0:21", FAIL, "error area-too-narrow", "font_width=6"},
        {"ssd1603", "picture 31 busy:646", FAIL, "error busy-length"},
        {"ssd1603", "picture 31 busy:648", PASS, "warning busy-length"},
        {"ssd1603", "picture 31 +1294 2A", FAIL, "error no-busy"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        FOR_EACH_SCRIPT (plain, rows[i].controller) {
            struct script *script = play(script_like(plain, rows[i].setting), "start");
            expect_answer(play(script, rows[i].words), rows[i].verdict, rows[i].says);
        }
    }
}

Test(ranks, a_bench_knows_the_font_width_that_it_straps)
{
    FOR_EACH_SCRIPT (script, "t6963c") {
        script->wave->setup.whole = true;
        expect_answer(play(script, "start 43:0C00 on picture"), FAIL, "error area-too-narrow");
    }
}

Test(ranks, without_a_probe_on_busy_an_update_cut_off_in_its_first_half_fails)
{
    static const struct {
        const char *words;
        enum verdict verdict;
        const char *says;
    } rows[] = {{"+640 reset", FAIL, "error update-not-awaited"},
                {"+640 2A", FAIL, "error update-not-awaited"},
                {"+648 reset", DOUBT, "warning update-not-awaited"},
                {"+1294 2A reset", PASS}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        FOR_EACH_SCRIPT (script, "ssd1603") {
            script->wave->setup.probed &= ~LINE(BUSY);
            play(play(script, "start picture 31"), rows[i].words);
            expect_answer(script, rows[i].verdict, rows[i].says);
        }
    }
}

static void send_after_unready_status(struct script *script, int count)
{
    for (int i = 0; i < count; i++) {
        t6963c_status(play(script, "+1")->wave, 0x00);
        wave_write(play(script, "+1")->wave, true, BYTES(0x98));
    }
}

Test(ranks, a_status_that_is_never_ready_fails_at_the_third_byte_in_a_row)
{
    FOR_EACH_SCRIPT (script, "t6963c") {
        send_after_unready_status(play(script, "start on picture"), 2);
        send_after_unready_status(play(script, "on"), 2);
        expect_answer(script, PASS, "warning busy-not-rechecked");
        send_after_unready_status(script, 1);
        expect_answer(script, FAIL, "error never-ready");
    }
}

Test(ranks, bytes_that_come_too_soon_fail_only_with_a_given_oscillator)
{
    FOR_EACH_SCRIPT (assumed, "t6963c") {
        double khz = module_setting(&assumed->narrowed, "oscillator_khz");
        struct script *given = script_like(assumed, text_of("oscillator_khz=%g", khz));
        struct script *both[] = {assumed, given};
        for (size_t i = 0; i < COUNT_OF(both); i++) {
            struct wave *wave = play(both[i], "start on 24:0000 B0")->wave;
            wave->shape = (struct wave_shape){500, (int64_t)(16e6 / khz) - 520, 500, 200, 30};
            wave_write(play(both[i], "+1")->wave, false, BYTES(1, 2));
        }
        expect_answer(assumed, PASS, "warning sent-too-soon");
        expect_answer(given, FAIL, "error sent-too-soon");
    }
}

Test(ranks, a_supply_outside_the_rating_is_a_remark)
{
    static const struct {
        const char *setting;
        bool outside;
    } rows[] = {{"vdd=2.89", true}, {"vdd=2.9", false}, {"vdd=3.1", false}, {"vdd=3.11", true}};
    FOR_EACH_SCRIPT (plain, "st7565p") {
        for (size_t i = 0; i < COUNT_OF(rows); i++) {
            struct script *script = play(script_like(plain, rows[i].setting), "start on picture");
            const struct result *result =
                expect_answer(script, PASS, rows[i].outside ? "rating of 2.9 to 3.1" : NULL);
            expect_that(script, result->remarks.count == rows[i].outside);
        }
    }
}

Test(ranks, an_unclear_table_fails_only_what_breaks_both_readings)
{
    static const struct {
        int64_t high_ns;
        int64_t low_ns;
        enum verdict verdict;
        const char *says;
    } rows[] = {{210, 210, FAIL, "error both-readings"},
                {220, 210, DOUBT, "too close to tell"},
                {210, 220, DOUBT, "too close to tell"},
                {230, 210, PASS},
                {210, 230, PASS}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        FOR_EACH_SCRIPT (script, "st7565p") {
            if (script->bus == BUS_6800) {
                script->wave->shape =
                    (struct wave_shape){rows[i].high_ns, rows[i].low_ns, 150, 100};
                expect_answer(play(script, "start on picture"), rows[i].verdict, rows[i].says);
            }
        }
    }
}
