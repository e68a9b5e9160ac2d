#include "cases/generic/shared_steps.h"

Test(frame, full, RIG_CASE("A whole frame arrives dot for dot"))
{
    const struct picture *card = pattern_test_card();
    rig_start();
    rig_draw_frame(card);
    rig_expect_picture(card);
    rig_expect_frame_budget();

    const struct rig_capture *capture = rig_capture();

    assert_picture_matches(capture);
    cr_assert(rig_last_frame(capture).full, "the last frame left part of the glass out");
}

Test(frame, partial, RIG_CASE("An area changes, and nothing round it", .operations = CAN_DRAW_AREA))
{
    const struct picture *background = pattern_noise(1);
    const struct picture *patch = pattern_inverted(background);
    struct area area = pattern_inner_area();
    rig_start();
    rig_draw_frame(background);
    rig_draw_area(patch, area);

    assert_shows(pattern_patched(background, patch, area));
}

Test(frame, rate, RIG_CASE("Frames in a row each fit the budget"))
{
    const struct picture *last = pattern_noise(3);
    rig_start();
    rig_draw_frame(pattern_noise(2));
    rig_draw_frame(last);
    rig_expect_picture(last);
    rig_expect_frame_budget();

    const struct rig_capture *capture = rig_capture();

    assert_picture_matches(capture);
    cr_assert(capture->result->frames.total_count >= 2, "two frames were asked for");
    cr_assert(!findings_find(&capture->result->findings, "frame-over-budget"),
              "a frame is over budget");
}
