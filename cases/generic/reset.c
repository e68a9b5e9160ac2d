#include "cases/harness/rig.h"

static bool has_reset_limit(const struct module_spec *module)
{
    return module_min_ps(module, MEASURE_RESET_LOW) != NO_TIME;
}

/* A user's driver may set the chip up at its first draw, or reset it by command. */
static void draw_unless_reference(void)
{
    if (!rig_runs_reference_driver()) {
        const struct picture *picture = pattern_noise(6);
        rig_draw_frame(picture);
        rig_expect_picture(picture);
    }
}

Test(reset, init, RIG_CASE("Power-up and initialisation break no rule"))
{
    rig_start();
    draw_unless_reference();

    const struct result *result = rig_capture()->result;

    cr_assert(result->writes > 0, "the driver sent nothing");
    cr_assert(!findings_first_error(&result->findings), "the start-up sequence breaks a rule");
}

Test(reset, again, RIG_CASE("The driver can start again on a module that is running"))
{
    const struct picture *second = pattern_noise(5);
    rig_start();
    rig_draw_sample(pattern_noise(4));
    rig_init();
    second = rig_draw_sample(second);
    rig_expect_picture(second);

    assert_picture_matches(rig_capture());
}

/* The rig holds reset low after power-up, which would hide a driver's own short pulse. */
Test(reset, pulse,
     RIG_CASE("The driver's own reset pulse is long enough", .probes = LINE(RES),
              .applies = has_reset_limit))
{
    rig_start();
    rig_init();
    draw_unless_reference();

    const struct timing *pulse = rig_timing(rig_capture(), MEASURE_RESET_LOW);

    cr_assert(pulse->count >= 2 || !rig_runs_reference_driver(),
              "the driver did not pulse reset as it initialised the module again");
    cr_assert(pulse->verdict != VERDICT_FAIL, "%s is too short", pulse->limit->symbol);
}
