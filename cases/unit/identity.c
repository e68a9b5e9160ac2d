/* Whether the module is alive, and is what it should be. */
#include "cases/unit/chips.h"
#include "cases/unit/lines.h"

static bool has_known_status(const struct module_spec *module)
{
    return chip_is_readable(module) && chip_of(module)->status.mask;
}

static bool answers_any_read(const struct module_spec *module)
{
    return chip_is_readable(module) && !chip_of(module)->answers_commands_only;
}

static bool should_acknowledge(const struct module_spec *module)
{
    return module->bus == BUS_I2C && module_setting(module, "acknowledges") != 0;
}

static bool has_busy_pin(const struct module_spec *module)
{
    return module->extra_pins & LINE(BUSY);
}

/* A released bus keeps its level, so a module that drives nothing seems to echo the last byte. */
Test(unit, answers,
     UNIT_CASE(RANK_LIFE, "The module drives the bus when it is read", .applies = answers_any_read))
{
    static const uint8_t left_on_bus[] = {0x5A, 0xA5};
    const struct chip *chip = chip_of(rig_module());
    size_t places[COUNT_OF(left_on_bus)];
    unit_power_on();
    for (size_t i = 0; i < COUNT_OF(left_on_bus); i++) {
        rig_set_reset(false);
        rig_write(chip->data_dc, &left_on_bus[i], 1);
        unit_release_reset();
        places[i] = rig_read(!chip->data_dc, (uint32_t)chip->word_bytes);
    }

    const uint8_t *output = unit_response()->output;

    cr_assert(output[places[0]] != left_on_bus[0] || output[places[1]] != left_on_bus[1],
              "the module is dead, or not plugged in: it drives no data line when it is read");
}

Test(unit, status,
     UNIT_CASE(RANK_IDENTITY, "The status after reset is the datasheet's",
               .applies = has_known_status))
{
    const struct chip_status *wanted = &chip_of(rig_module())->status;
    unit_power_on();
    unit_release_reset();
    size_t place = rig_read(!chip_of(rig_module())->data_dc, 1);

    uint8_t status = unit_response()->output[place];

    uint8_t wrong = (status ^ wanted->idle) & wanted->mask;
    cr_assert(wrong != wanted->busy_mask, "BUSY is stuck: the status stays %02Xh after reset",
              status);
    cr_assert(!wrong,
              "wrong identity: the status after reset is %02Xh, not %02Xh in the bits %02Xh",
              status, wanted->idle, wanted->mask);
}

Test(unit, acknowledge,
     UNIT_CASE(RANK_LIFE, "The module acknowledges its address and every byte",
               .applies = should_acknowledge))
{
    unit_start();

    const struct rig_response *response = rig_response();

    struct line_activity activity = unit_line_activity();
    cr_assert(activity.acknowledged_count > 0,
              "no acknowledge: the module is dead, is not plugged in, or has another address");
    cr_assert(!response->driver_error, "an acknowledge was missing: %s", response->driver_error);
}

/* The datasheet gives only a typical refresh time, so the figure is recorded without a limit. */
Test(unit, busy,
     UNIT_CASE(RANK_LIFE, "BUSY rises for a refresh, and falls again", .probes = LINE(BUSY),
               .applies = has_busy_pin))
{
    unit_start();
    rig_draw_frame(pattern_checkerboard(8));

    const struct rig_response *response = rig_response();

    struct line_activity activity = unit_line_activity();
    cr_assert(!(activity.last_levels & LINE(BUSY)), "BUSY is stuck high");
    cr_assert(activity.changes[SIGNAL_BUSY] > 0,
              "BUSY never rises: the module is dead, is not plugged in, or has BUSY stuck low");
    cr_assert(!response->driver_error, "the module did not respond: %s", response->driver_error);
    unit_judge_time("refresh", rig_timing(rig_decode(), MEASURE_BUSY));
}
