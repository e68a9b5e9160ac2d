#include "cases/generic/shared_steps.h"

/* Bistable glass shows its last picture whatever the chip does. */
static const struct picture *picture_at_rest(const struct picture *last_drawn)
{
    return rig_module()->controller->bistable ? last_drawn : pattern_filled(DOT_DARK);
}

Test(power, sleep, RIG_CASE("Asleep, the glass is at rest", .operations = CAN_SLEEP))
{
    const struct picture *noise = pattern_noise(8);
    rig_start();
    rig_draw_frame(noise);
    rig_sleep();

    assert_shows(picture_at_rest(noise));
}

Test(power, wake, RIG_CASE("After sleep the picture is back", .operations = CAN_SLEEP))
{
    const struct picture *noise = pattern_noise(9);
    rig_start();
    rig_draw_frame(noise);
    rig_sleep();
    rig_delay_us(1000);
    rig_wake();

    assert_shows(noise);
}

Test(power, down, RIG_CASE("The module goes off in good order", .operations = CAN_POWER_DOWN))
{
    const struct picture *noise = pattern_noise(10);
    rig_start();
    rig_draw_frame(noise);
    rig_power_down();
    rig_power_off();

    assert_shows(picture_at_rest(noise));
}

Test(power, cycle, RIG_CASE("After a power cycle it starts again", .operations = CAN_POWER_DOWN))
{
    const struct picture *noise = pattern_noise(11);
    rig_start();
    rig_power_down();
    rig_power_off();
    rig_delay_us(10000);
    rig_start();
    rig_draw_frame(noise);

    assert_shows(noise);
}
