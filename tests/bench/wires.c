/* The virtual module on the emulated bench's wires. */
#include "host/bench/emulated/wires.h"
#include "rig-fw/api/panelrig/board.h"
#include "tests/support/wave.h"

#define PIN(name) ((pin_set)1 << PANELRIG_PIN_##name)
#define CONTROL_PINS (PIN(VDD_EN) | PIN(RES) | PIN(CS) | PIN(WR) | PIN(RD) | PIN(DC))
#define IDLE (CONTROL_PINS & ~PIN(DC))
#define READING (IDLE & ~PIN(CS) & ~PIN(RD))
#define STATUS_AFTER_RESET 0x60

static struct wires wires;

static void drive(int64_t at_ns, pin_set levels, pin_set data_pins)
{
    wires_drive(&wires, at_ns * PS_PER_NS, levels, CONTROL_PINS | data_pins);
}

static void power_up(void)
{
    const struct module_spec *spec = wave_new("pcog12864p", BUS_8080, NULL)->setup.module;
    wires_plug_in(&wires, virtual_module_new(spec, &(struct defects){0}), 0);
    drive(10, IDLE & ~PIN(RES), 0);
    drive(5000, IDLE, 0);
}

static void unplug(void)
{
    wires_clear(&wires);
}

TestSuite(wires, .init = power_up, .fini = unplug);

static pin_set data_read_at(int64_t at_ns)
{
    int64_t valid_until_ps = 0;
    return wires_sample(&wires, at_ns * PS_PER_NS, &valid_until_ps) & 0xFF;
}

Test(wires, a_read_is_answered_after_the_access_time_and_the_synchroniser)
{
    drive(10000, READING, 0);

    cr_assert_eq(data_read_at(10000 + 70 + 15), 0);
    cr_assert_eq(data_read_at(10000 + 70 + 16), STATUS_AFTER_RESET);
    drive(10300, IDLE, 0);
    cr_assert_eq(data_read_at(20000), STATUS_AFTER_RESET, "a released bus keeps its level");
}

Test(wires, driving_before_the_module_lets_go_is_contention)
{
    drive(10000, READING, 0);
    drive(10300, IDLE, 0);
    drive(10320, IDLE, 0xFF);
    cr_assert_eq(wires.contention.count, 0);

    drive(20000, READING, 0);
    drive(20300, IDLE, 0);
    drive(20319, IDLE, 0xFF);
    cr_assert_eq(wires.contention.count, 1);
    cr_assert_eq(wires.contention.first_ps, 20319 * PS_PER_NS);

    struct wave *wave = wave_new("pcog12864p", BUS_8080, NULL);
    wave->setup.contention = wires.contention;
    assert_finding(wave_judge(wave), "bus-contention", SEVERITY_ERROR);
}
