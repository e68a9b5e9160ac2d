/* A pass means that the glass shows what was sent. */
#include "tests/verdicts/script.h"

#define VOLATILE "st7565p ssd1301 t6963c ssd1353 hd66766"

static const struct darkness {
    const char *controllers;
    const char *words; /* after the start; they end with a picture that is not shown */
    const char *mend;
    const char *cause;
} darknesses[] = {
    {"st7565p ssd1301 ssd1353", "picture", "on", "no AFh"},
    {"st7565p ssd1301", "on AE A5 picture", "A4 AF", "asleep"},
    {"st7565p ssd1301 ssd1353", "on A5 picture", "A4", "all dots on"},
    {"st7565p", "28 on picture", "2F", "power circuits"},
    {"st7565p", "2E on picture", "2F", "power circuits"},
    {"st7565p", "2B on picture", "2F", "power circuits"},
    {"ssd1301", "A8:10 on picture", "A8:26", "not scanned"},
    {"ssd1353", "on A6 picture", "A4", "entire display off"},
    {"ssd1353", "vcc-off on picture", "vcc-on", "VCC is off"},
    {"ssd1353", "A0:54 A8:7E on 15:0000 75:7F7F 5C =FFFF picture", "A8:7F", "not scanned"},
    {"t6963c", "90 picture", "on", "no layer on"},
    {"t6963c", "94 picture", "9C", "graphics off"},
    {"hd66766", "picture", "on", "no D=11"},
    {"hd66766", "on 03:5F7A picture", "03:5F78", "asleep"},
    {"hd66766", "on 03:5F70 picture", "03:5F78", "amplifiers"},
    {"hd66766", "03:5F79 03:5F78 on picture", "00:0001", "oscillator"},
    {"hd66766", "14:9F01 on picture", "14:9F00", "not scanned"},
    {"hd66766", "01:0000 on 17:0808 21:0800 22 =FFFF picture", "01:0013", "not scanned"},
    {"ssd1603", "picture", "on", "no update"},
    {VOLATILE, "on reset picture", "set-up on picture", "second reset"},
};

#define FOR_EACH_DARKNESS(dark, script)                                                          \
    for (const struct darkness *(dark) = darknesses; (dark) < darknesses + COUNT_OF(darknesses); \
         (dark)++)                                                                               \
        FOR_EACH_SCRIPT (script, (dark)->controllers)

Test(dark_glass, each_cause_is_doubt_until_the_bus_has_rested_for_a_second_and_then_fails)
{
    FOR_EACH_DARKNESS (dark, script) {
        play(play(script, "start"), dark->words);
        expect_answer(play(script, "+999"), VERDICT_INCONCLUSIVE, dark->cause);
        const struct result *result = expect_answer(play(script, "+1"), VERDICT_FAIL, dark->cause);
        expect_that(script, findings_find(&result->findings, "glass-dark"));
        expect_that(script, result->glass.state == GLASS_DARK);
        expect_that(script, strstr(result->glass.cause, dark->cause));

        result = expect_answer(play(play(script, dark->mend), "+1000"), VERDICT_PASS, NULL);
        expect_that(script, result->glass.state == GLASS_SHOWING);
    }
}

Test(dark_glass, a_repaint_or_a_bench_shows_that_the_capture_is_whole)
{
    FOR_EACH_DARKNESS (dark, script) {
        play(play(script, "start"), dark->words);
        script->wave->setup.whole = true;
        expect_answer(script, VERDICT_FAIL, dark->cause);
        script->wave->setup.whole = false;
        expect_answer(play(script, "+20 picture"), VERDICT_FAIL, dark->cause);
    }
}

Test(dark_glass, a_clear_before_the_picture_is_no_repaint)
{
    FOR_EACH_SCRIPT (script, NULL) {
        expect_answer(play(script, "start blank picture"), VERDICT_INCONCLUSIVE, NULL);
        expect_answer(play(script, "on"), VERDICT_PASS, NULL);
    }
}

Test(dark_glass, no_expected_picture_matches_it)
{
    FOR_EACH_DARKNESS (dark, script) {
        play(play(script, "start"), dark->words);
        struct picture *black = keep(picture_new(script->narrowed.width, script->narrowed.height),
                                     (GDestroyNotify)picture_free);
        picture_fill(black, DOT_DARK);
        script->wave->setup.expected = black;

        const struct result *result = expect_answer(script, VERDICT_FAIL, dark->cause);

        expect_that(script, result->picture_state == PICTURE_WRONG);
    }
}

Test(dark_glass, a_picture_matches_while_it_is_shown_and_on_bistable_glass_for_good)
{
    FOR_EACH_SCRIPT (script, NULL) {
        play(script, "start picture on");
        script->wave->setup.expected = expect_answer(script, VERDICT_PASS, NULL)->picture;
        expect_that(script, wave_judge(script->wave)->picture_state == PICTURE_MATCHES);

        bool bistable = script->narrowed.controller->bistable;
        expect_answer(play(script, "off"), bistable ? VERDICT_PASS : VERDICT_FAIL,
                      bistable ? NULL : "the glass is dark");
    }
}

Test(dark_glass, a_picture_may_be_put_out_in_good_order)
{
    FOR_EACH_SCRIPT (script, NULL) {
        const struct result *result =
            expect_answer(play(script, "start picture on off +2000"), VERDICT_PASS, NULL);

        expect_that(script, result->findings.count == 0);
        expect_that(script,
                    result->glass.state ==
                        (script->narrowed.controller->bistable ? GLASS_SHOWING : GLASS_DARK));
    }
}

Test(dark_glass, a_later_picture_that_is_drawn_in_sleep_may_be_meant)
{
    FOR_EACH_SCRIPT (script, VOLATILE) {
        expect_answer(play(script, "start on picture off blank +2000"), VERDICT_PASS, NULL);
        expect_answer(play(script, "picture"), VERDICT_PASS, "ends before the last picture");
        expect_answer(play(script, "+1000"), VERDICT_INCONCLUSIVE, "may be meant");
    }
}

Test(dark_glass, a_reset_with_no_picture_after_it_may_be_meant)
{
    FOR_EACH_SCRIPT (script, VOLATILE) {
        expect_answer(play(script_like(script, NULL), "start on picture off reset +2000"),
                      VERDICT_PASS, NULL);
        expect_answer(play(script, "start on picture reset +2000"), VERDICT_INCONCLUSIVE,
                      "second reset");
        expect_answer(play(script, "set-up on picture"), VERDICT_PASS, NULL);
    }
}

Test(dark_glass, a_picture_that_a_reset_took_before_it_was_shown_is_lost)
{
    FOR_EACH_SCRIPT (script, "st7565p ssd1301 ssd1353 hd66766") {
        expect_answer(play(script, "start picture start on"), VERDICT_FAIL, "glass-dark");
        expect_answer(play(script, "picture"), VERDICT_PASS, NULL);
    }
}

Test(dark_glass, a_start_up_alone_passes_with_a_note)
{
    FOR_EACH_SCRIPT (script, NULL) {
        expect_answer(play(script, "start +2000"), VERDICT_PASS, "no picture was sent");
        expect_answer(play(script, "blank +2000"), VERDICT_PASS, "no picture was sent");
    }
}

Test(dark_glass, a_capture_from_mid_stream_passes_but_a_start_up_must_switch_on)
{
    FOR_EACH_SCRIPT (script, VOLATILE) {
        const struct result *result = expect_answer(play(script, "picture +2000"), VERDICT_PASS,
                                                    "the earlier state is unknown");
        expect_that(script, result->glass.state == GLASS_UNKNOWN);

        struct script *unprobed = script_like(script, NULL);
        unprobed->wave->setup.probed &= ~(LINE(RES) | LINE(VDD_EN));
        expect_answer(play(unprobed, "start picture +2000"), VERDICT_INCONCLUSIVE, "switched on");
        expect_answer(play(unprobed, "on"), VERDICT_PASS, NULL);
    }
}

Test(dark_glass, a_picture_wholly_beside_the_glass_is_not_shown)
{
    FOR_EACH_SCRIPT (script, "t6963c") {
        expect_answer(play(script, "start on 42:0020 picture +1000"), VERDICT_FAIL, "lies outside");
        expect_answer(play(script, "42:0000"), VERDICT_PASS, NULL);
    }
    FOR_EACH_SCRIPT (script, "ssd1301") {
        script_draw(play(script, "start on"), (struct cells){0, 5, SCRIPT_COLUMNS, 3}, 1);
        script_draw(script, (struct cells){0, 5, SCRIPT_COLUMNS, 3}, 2);
        expect_answer(play(script, "+1000"), VERDICT_FAIL, "lies outside");
        expect_answer(play(script, "68"), VERDICT_PASS, NULL);
    }
}

Test(dark_glass, a_layer_that_is_off_may_be_meant_once_the_other_has_shown_a_picture)
{
    FOR_EACH_SCRIPT (script, "t6963c") {
        expect_answer(play(script, "start on 24:0014 C0:21 C0:22 +1000"), VERDICT_FAIL, "text off");
        expect_answer(play(script, "picture +1000"), VERDICT_INCONCLUSIVE, "may be meant");
        expect_answer(play(script, "9C"), VERDICT_PASS, NULL);
    }
}

Test(dark_glass, glyphs_are_no_picture)
{
    FOR_EACH_SCRIPT (script, "t6963c") {
        script->home = 0x1C00;
        expect_answer(play(script, "start on picture +1000"), VERDICT_FAIL, "lies outside");
        expect_answer(play(script, "22:0300 +1000"), VERDICT_PASS, NULL);
    }
}

Test(dark_glass, a_bistable_glass_needs_a_sound_update_of_the_rows_that_were_drawn)
{
    static const struct {
        const char *words;
        enum verdict verdict;
        const char *says;
    } rows[] = {
        {"picture F6:00 on", VERDICT_FAIL, "oscillator"},
        {"picture A3:00 on", VERDICT_FAIL, "analog block"},
        {"picture E9:04 on", VERDICT_FAIL, "bias ladder"},
        {"picture 2E on", VERDICT_FAIL, "bias buffer"},
        {"picture 2B on", VERDICT_FAIL, "pump off"},
        {"picture A9:01 2A on", VERDICT_INCONCLUSIVE, "A9h"},
        {"picture A9:01 on", VERDICT_PASS},
        {"picture A8:38 on", VERDICT_FAIL, "does not scan"},
        {"picture A8:39 on", VERDICT_PASS},
        {"picture A8:38 D3:08 on", VERDICT_INCONCLUSIVE, "may be meant"},
        {"blank on picture A8:38 on", VERDICT_INCONCLUSIVE, "may be meant"},
        {"picture on picture A8:38 on", VERDICT_PASS},
        {"picture on B0 10 00 =55 +1000", VERDICT_FAIL, "no update"},
        {"picture on B0 10 00 =55", VERDICT_PASS, "ends before the last picture"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        FOR_EACH_SCRIPT (script, "ssd1603") {
            expect_answer(play(play(script, "start"), rows[i].words), rows[i].verdict,
                          rows[i].says);
        }
    }
}
