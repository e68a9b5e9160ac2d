/* The virtual module on the emulated bench's wires. */
#include "host/bench/emulated/wires.h"
#include "host/bench/served/probes.h"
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

static void drive_through_transceiver(int64_t at_ns, pin_set levels, pin_set data_pins)
{
    wires.parts.transceiver = TRANSCEIVER_BY_DIR;
    wires_drive(&wires, at_ns * PS_PER_NS, levels, CONTROL_PINS | PIN(DIR) | data_pins);
}

Test(wires, a_transceiver_passes_data_only_by_dir_and_clashes_against_it)
{
    drive_through_transceiver(10000, IDLE | PIN(DIR) | 0x5A, 0xFF);
    cr_assert_eq(wires.levels & 0xFF, 0x5A);
    drive_through_transceiver(11000, IDLE | PIN(DIR), 0);
    drive_through_transceiver(12000, READING, 0);
    cr_assert_eq(data_read_at(13000), STATUS_AFTER_RESET);
    drive_through_transceiver(14000, IDLE, 0);
    cr_assert_eq(wires.contention.count, 0);

    drive_through_transceiver(15000, IDLE | 0x5A, 0xFF);
    cr_assert_eq(wires.levels & 0xFF, STATUS_AFTER_RESET);
    cr_assert_eq(wires.contention.count, 1, "the Pico's outputs meet the transceiver's");

    drive_through_transceiver(16000, READING | PIN(DIR), 0);
    wires_advance(&wires, 17000 * PS_PER_NS);
    cr_assert_eq(wires.contention.count, 2, "the module's outputs meet the transceiver's");
}

static pin_set levels_at(int64_t at_ns)
{
    wires_advance(&wires, at_ns * PS_PER_NS);
    return wires.levels;
}

Test(wires, pull_ups_and_shifters_follow_the_rail_and_not_its_switch)
{
    const pin_set on_rail = PIN(SDA) | PIN(SCL) | PIN(CS);
    wires.parts = (struct bench_parts){
        .shifters_on_rail = true, .rail_rise_ps = PS_PER_US, .rail_decay_ps = 2 * PS_PER_US};

    drive(10000, IDLE & ~PIN(VDD_EN), 0);
    cr_assert_eq(levels_at(11999) & on_rail, on_rail);
    cr_assert_eq(levels_at(12000), 0);

    drive(20000, IDLE, 0);
    cr_assert_eq(levels_at(20999), PIN(VDD_EN));
    cr_assert_eq(levels_at(21000) & on_rail, on_rail);
}

Test(wires, a_second_panel_must_not_be_selected)
{
    const struct module_spec *spec = wave_new("tm128160-main", BUS_8080, NULL)->setup.module;
    wires_add_neighbour(&wires, virtual_module_new(spec, &(struct defects){0}), 6000 * PS_PER_NS);
    drive(10000, IDLE & ~PIN(WR), 0);
    drive(11000, IDLE, 0);
    cr_assert_eq(wires.contention.count, 0);

    drive(12000, IDLE & ~PIN(CS), 0);
    drive(13000, IDLE, 0);
    cr_assert_eq(wires.contention.count, 1);
}

Test(probes, arrive_within_the_skew_and_in_order)
{
    struct skewed_probes probes = {.skew_ps = 4000};
    skewed_probes_enter(&probes, 1000, 0x7);
    skewed_probes_enter(&probes, 2000, 0x6);

    g_autoptr(GString) seen = g_string_new(NULL);
    for (int64_t at_ps = 0; skewed_probes_next(&probes, 4999, &at_ps);) {
        g_string_append_printf(seen, "%d:%X ", (int)at_ps, probes.arrived);
    }
    cr_assert_str_eq(seen->str, "1000:1 2000:0 3000:2 ");
    int64_t at_ps = 0;
    cr_assert(skewed_probes_next(&probes, 5000, &at_ps) && probes.arrived == 0x6);
    skewed_probes_clear(&probes);
}
