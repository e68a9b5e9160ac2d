/* A frame is one repaint of the glass, in any order and with its pauses. */
#include "tests/verdicts/script.h"

/* The addresses before the first pixel, and the end of the last transfer. */
#define OVERHEAD_NS NS_PER_MS

static int64_t begin(struct script *script)
{
    return play(script, "start blank on +200")->wave->now_ns;
}

static struct cells whole_glass(const struct script *script)
{
    return (struct cells){0, 0, SCRIPT_COLUMNS, script->panel->rows};
}

static size_t count_frames(const struct result *result, int64_t from_ns)
{
    size_t count = 0;
    for (size_t i = 0; i < result->frames.count; i++) {
        count += result->frames.items[i].at_ps >= from_ns * PS_PER_NS;
    }
    return count;
}

/* All that was drawn from then until now is one full frame, and is held to a budget. */
static void expect_one_frame(struct script *script, int64_t from_ns)
{
    int64_t length_ps = (script->wave->now_ns - from_ns) * PS_PER_NS;
    play(script, "+100 on");
    script->wave->setup.frame_budget_ps = length_ps;
    const struct result *result = expect_answer(script, VERDICT_PASS, NULL);
    struct frame frame = result->frames.longest;
    expect_that(script, count_frames(result, from_ns) == 1 && frame.full);
    expect_that(script, frame.duration_ps > length_ps - OVERHEAD_NS * PS_PER_NS);

    script->wave->setup.frame_budget_ps = frame.duration_ps - 1;
    expect_answer(script, VERDICT_FAIL, "frame-over-budget");
}

Test(repaints, tiles_with_pauses_are_one_frame)
{
    FOR_EACH_SCRIPT (script, NULL) {
        int64_t from_ns = begin(script);
        int rows = script->panel->rows;
        for (int tile = 0; tile < 8; tile++) {
            int top = tile % 2 * (rows / 2);
            script_draw(play(script, tile ? "+5" : ""),
                        (struct cells){tile / 2 * 4, top, 4, tile % 2 ? rows - top : rows / 2}, 1);
        }
        expect_one_frame(script, from_ns);
    }
}

Test(repaints, shuffled_pages_with_pauses_are_one_frame)
{
    FOR_EACH_SCRIPT (script, NULL) {
        int64_t from_ns = begin(script);
        int bands = MIN(script->panel->rows, 8);
        int height = script->panel->rows / bands;
        for (int i = 0; i < bands; i++) {
            script_draw(play(script, i ? "+3" : ""),
                        (struct cells){0, (3 * i + 1) % bands * height, SCRIPT_COLUMNS, height}, 1);
        }
        expect_one_frame(script, from_ns);
    }
}

Test(repaints, a_clear_and_the_drawing_after_it_are_one_frame)
{
    FOR_EACH_SCRIPT (script, NULL) {
        begin(script);
        int64_t from_ns = play(script, "picture +200")->wave->now_ns;
        script_draw(script, whole_glass(script), 0);
        expect_one_frame(play(script, "+49 full"), from_ns);
    }
}

Test(repaints, a_clear_long_before_and_a_picture_after_a_picture_are_frames_of_their_own)
{
    FOR_EACH_SCRIPT (script, NULL) {
        begin(script);
        int64_t from_ns = play(script, "picture +200")->wave->now_ns;
        script_draw(script, whole_glass(script), 0);
        play(script, "+51 full full");

        expect_that(script, count_frames(wave_judge(script->wave), from_ns) == 3);
    }
}

Test(repaints, a_back_buffer_is_a_frame_once_it_is_flipped)
{
    FOR_EACH_SCRIPT (script, "t6963c") {
        int64_t from_ns = begin(script);
        script->home = 0x1800;
        play(script, "full");
        expect_that(script, count_frames(wave_judge(script->wave), from_ns) == 0);
        expect_one_frame(play(script, "+10 42:0018"), from_ns);
    }
}

Test(repaints, typing_is_small_updates_and_its_idle_time_is_in_no_frame)
{
    FOR_EACH_SCRIPT (script, NULL) {
        int64_t from_ns = play(script, "start on +200")->wave->now_ns;
        for (int i = 0; i < 2 * SCRIPT_COLUMNS; i++) {
            script_draw(play(script, "+300"),
                        (struct cells){i % SCRIPT_COLUMNS, i / SCRIPT_COLUMNS, 1, 1}, 1);
        }
        script->wave->setup.frame_budget_ps = PS_PER_MS;

        const struct result *result = expect_answer(play(script, "on"), VERDICT_PASS, NULL);

        expect_that(script, count_frames(result, from_ns) == (size_t)2 * SCRIPT_COLUMNS);
        expect_that(script, result->frames.longest.small);
    }
}
