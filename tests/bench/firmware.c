/* The firmware on the emulator, spoken to directly. */
#include "host/bench/emulated/pico.h"
#include "host/bench/firmware_image.h"
#include "host/bench/program.h"
#include "host/bench/timing_plan.h"
#include "rig-fw/api/panelrig/board.h"
#include "tests/support/wave.h"

static struct wires wires;
static struct pico *pico;
static struct link pico_link;
static struct firmware_facts facts;
static const struct profile *profile;

static void boot(void)
{
    g_autofree char *image = firmware_image_find(NULL, NULL);
    profile = wave_new("pcog12864p", BUS_8080, NULL)->profile;
    pico = pico_start(image, &wires, NULL);
    pico_link = (struct link){pico_port(pico), 0, 1000};
    cr_assert(link_hello(&pico_link, &facts, NULL));
}

static void shut_down(void)
{
    pico_stop(pico);
    wires_clear(&wires);
}

TestSuite(firmware, .init = boot, .fini = shut_down);

static GByteArray *set_up(struct link_timing timing)
{
    GByteArray *program = keep(g_byte_array_new(), (GDestroyNotify)g_byte_array_unref);
    program_add_setup(program, profile, profile_bus(profile, BUS_8080), REFERENCE_DRIVER, &timing);
    return program;
}

static struct link_outcome run(const GByteArray *program)
{
    struct link_outcome outcome;
    cr_assert(link_load(&pico_link, program, NULL));
    cr_assert(link_run(&pico_link, (struct link_run){program->len, 1000}, 5000, &outcome, NULL));
    return outcome;
}

static void start_module(void)
{
    GByteArray *program =
        set_up((struct link_timing){{100, 100, 300, 300, 300, 300, 300, 100, 300}});
    program_add(program, STEP_POWER_ON, 0, NULL, 0);
    program_add(program, STEP_INIT, 0, NULL, 0);
    cr_assert_eq(run(program).stop, STOP_AT_END);
}

static bool is_powered_after_ms(int64_t time_ms)
{
    cr_assert(pico_run_until(pico, pico_now_ps(pico) + time_ms * PS_PER_MS, NULL));
    return wires.levels >> PANELRIG_PIN_VDD_EN & 1;
}

Test(firmware, names_itself_and_starts_with_every_line_low)
{
    cr_assert(firmware_is_emulated(&facts));
    cr_assert(g_str_has_prefix(facts.hello.build, PANELRIG_VERSION "+"));
    cr_assert_eq(facts.hello.tick_ps, 8000);
    cr_assert_eq(wires.levels, 0);
    cr_assert_eq(wires.pico.driven & 0xFF, 0);
}

Test(firmware, switches_off_when_the_host_is_silent)
{
    start_module();

    cr_assert(is_powered_after_ms(LINK_SILENCE_MS - 100));
    cr_assert(!is_powered_after_ms(500));
    cr_assert_eq(wires.levels, 0);
}

Test(firmware, switches_off_when_the_port_is_closed)
{
    start_module();
    cr_assert(is_powered_after_ms(100));

    pico_set_dtr(pico, false, NULL);

    cr_assert(!is_powered_after_ms(100));
    cr_assert_eq(wires.levels, 0);
}

Test(firmware, never_fights_a_transceiver_and_leaves_its_bus_hold_low)
{
    wires.parts = (struct bench_parts){TRANSCEIVER_BY_DIR, .rail_decay_ps = PS_PER_S};
    wires_plug_in(
        &wires, virtual_module_new(&profile_bus(profile, BUS_8080)->spec, &(struct defects){0}), 0);
    static const enum step_type last_steps[] = {STEP_WRITE, STEP_READ};
    for (size_t i = 0; i < COUNT_OF(last_steps); i++) {
        start_module();
        g_autoptr(GByteArray) program = g_byte_array_new();
        program_add(program, last_steps[i], false, &(uint32_t){i ? 1 : 0xE3E3E3E3},
                    sizeof(uint32_t));
        cr_assert_eq(run(program).stop, STOP_AT_END);
        cr_assert_eq(wires.levels >> PANELRIG_PIN_DIR & 1, last_steps[i] == STEP_WRITE);

        cr_assert(link_switch_off(&pico_link, NULL));

        cr_assert_eq(wires.contention.count, 0);
        cr_assert_eq(wires.levels, 0, "%X is high as the rail decays", wires.levels);
    }
}

Test(firmware, keeps_the_other_panel_of_a_connector_idle)
{
    const pin_set idle = signal_pins(LINE(CS) | LINE(WR) | LINE(RD)) | 1U << PANELRIG_PIN_DIR;
    const char *modules[] = {"tm128160-sub", "ssd1306-128x64"};
    for (size_t i = 0; i < COUNT_OF(modules); i++) {
        const struct profile *panel = wave_new(modules[i], BUS_I2C, NULL)->profile;
        g_autoptr(GByteArray) program = g_byte_array_new();
        program_add_setup(program, panel, profile_bus(panel, BUS_I2C), REFERENCE_DRIVER,
                          &(struct link_timing){0});
        program_add(program, STEP_POWER_ON, 0, NULL, 0);

        cr_assert_eq(run(program).stop, STOP_AT_END);

        cr_assert_eq(wires.levels & idle, i == 0 ? idle : 1U << PANELRIG_PIN_DIR);
    }
}

Test(firmware, is_back_in_step_after_garbage_and_a_reply_that_nobody_took)
{
    uint8_t bytes[3000];
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (size_t i = 0; i < sizeof bytes; i++) {
        bytes[i] = (uint8_t)g_rand_int(random);
    }
    pico_link.port.send(pico, bytes, sizeof bytes, NULL);
    struct link_frame stale = {LINK_VERSION, REQUEST_FETCH, pico_link.sequence};
    pico_link.port.send(pico, bytes, frame_encode(&stale, bytes), NULL);

    start_module();
}

Test(firmware, reports_the_timing_that_it_achieved)
{
    struct link_outcome outcome =
        run(set_up((struct link_timing){{0, 1, 8, 9, 8, 100, 1000, 16, 17}}));

    g_autoptr(GByteArray) output = g_byte_array_new();
    cr_assert(link_fetch(&pico_link, outcome.output_size, output, NULL));
    const struct link_timing achieved = {{8, 8, 8, 16, 8, 104, 1000, 16, 24}};
    cr_assert_eq(output->len, sizeof achieved);
    cr_assert_arr_eq(output->data, &achieved, sizeof achieved);
}

Test(firmware, refuses_what_it_cannot_do)
{
    cr_assert_eq(run(set_up((struct link_timing){{LINK_LONGEST_PHASE_NS}})).stop, STOP_AT_END);
    cr_assert_eq(run(set_up((struct link_timing){{LINK_LONGEST_PHASE_NS + 1}})).stop,
                 STOP_BAD_STEP);

    GByteArray *flip = set_up((struct link_timing){0});
    struct link_flip unpowered_pin = {1U << PANELRIG_PIN_CS, 1};
    program_add(flip, STEP_FLIP_PINS, 0, &unpowered_pin, sizeof unpowered_pin);
    cr_assert_eq(run(flip).stop, STOP_BAD_STEP);

    g_autoptr(GByteArray) huge =
        g_byte_array_new_take(g_malloc0(LINK_WORKSPACE_SIZE + 1), LINK_WORKSPACE_SIZE + 1);
    cr_assert(!link_load(&pico_link, huge, NULL));
    cr_assert(link_load(&pico_link, g_byte_array_set_size(huge, LINK_WORKSPACE_SIZE), NULL));
}
