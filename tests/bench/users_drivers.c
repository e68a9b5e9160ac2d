/* Users' drivers, built from a folder outside the checkout. One test, since the build is slow. */
#include "tests/support/command.h"

static void succeed(const char *const *argv)
{
    assert_status(run_program(argv), EXIT_PASS);
}

/* The same, but it raises CS as soon as the DMA is done. */
static void add_hasty_copy(void)
{
    const char *driver = scratch_path("my drivers/hardware_spi/spi_lcd.hpp");
    const char *adapter = scratch_path("my drivers/hardware_spi/adapter.cpp");
    succeed(WORDS("mkdir", "my drivers/hasty"));
    const char *copy =
        scratch_edit("my drivers/hasty/spi_lcd.hpp", driver, "spi_is_busy(pins.spi)", "false");
    scratch_edit("my drivers/hasty/spi_lcd.hpp", copy, "#pragma once", "#define SpiLcd HastyLcd");
    scratch_edit("my drivers/hasty/adapter.cpp", adapter, "\"hardware-spi\"", "\"hasty\"");
}

static const char *sdk_variable(void)
{
    g_autoptr(GRegex) entry = g_regex_new("^PICO_SDK_PATH:PATH=(.*)$", G_REGEX_MULTILINE, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    g_regex_match(entry, file_text(text_of("%s/firmware/CMakeCache.txt", release_build()), NULL), 0,
                  &match);
    return text_of("PICO_SDK_PATH=%s", (char *)keep(g_match_info_fetch(match, 1), g_free));
}

/* As a lab would have it: the nightly run of an installed panelrig builds the drivers in. */
static void build_firmware(void)
{
    succeed(WORDS("cmake", "--install", release_build(), "--prefix", scratch_path("my tools")));
    succeed(WORDS("cp", "-r", "my tools/share/panelrig/rig-fw/examples", "my drivers"));
    succeed(WORDS("cp", "-r", source_path("tests/fixtures/drivers"), "my drivers/fixtures"));
    succeed(WORDS("env", "-C", SOURCE_FOLDER, "cp", "--parents", "rig-fw/drivers/port.h",
                  "rig-fw/drivers/ssd1301/ssd1301.c", "rig-fw/drivers/ssd1301/ssd1301.h",
                  scratch_path("my drivers")));
    add_hasty_copy();
    succeed(WORDS("env", sdk_variable(), "my tools/bin/panelrig", "nightly", "--results", "night",
                  "--drivers", "my drivers", "--driver", "bit-banged", "--case", "frame/full"));
    assert_contains(file_text(scratch_path("night/nightly/report.html"), NULL), "bit-banged");
}

#define IMAGE "night/firmware/panelrig-fw.uf2"
#define run_driver(...) fast_panelrig("run", "--firmware", IMAGE, "--driver", __VA_ARGS__)

static void check_examples(void)
{
    struct ran bit_banged = run_driver("bit-banged");
    assert_status(bit_banged, EXIT_PASS);
    assert_contains(bit_banged.out, "skipped 2 cases: the driver has no sleep and wake\n");
    cr_assert_str_eq(stored("SELECT count(frame_budget_ps) FROM cases"), "0",
                     "ours are not theirs");
    cr_assert_str_eq(
        stored("SELECT DISTINCT driver || ' ' || module || ' ' || bus FROM runs, cases"),
        "bit-banged pcog12864p spi");

    assert_status(run_driver("hardware-spi"), EXIT_PASS);
    cr_assert_str_eq(stored("SELECT verdict FROM cases WHERE run_id = 2 AND name = 'power/wake'"),
                     "pass");
    assert_refused(run_driver("hardware-spi", "pcog12864p", "--bus", "8080"), "8080");

    struct ran hasty = run_driver("hasty", "--case", "frame/full");
    assert_status(hasty, EXIT_FAIL);
    assert_contains(stored("SELECT message FROM findings WHERE rule = 'select-released-early'"),
                    "FIFO");
    assert_contains(hasty.out, "write_page (spi_lcd.hpp:");
}

static void check_hardware_i2c(void)
{
    assert_status(run_driver("hardware-i2c", "--case", "frame/full"), EXIT_PASS);

    struct ran unanswered = run_driver("hardware-i2c", "--case", "reset/init", "--set", "sa0=1");
    assert_status(unanswered, EXIT_FAIL);
    assert_contains(unanswered.out, "no acknowledge");
}

static void check_unsound_drivers(void)
{
    struct ran hung = run_driver("hangs", "--bus", "spi", "--case", "reset/@(init|again)");
    assert_status(hung, EXIT_BENCH_ERROR);
    assert_contains(hung.out, "the driver hung");

    struct ran crashed = run_driver("crashes", "--bus", "spi", "--case", "reset/init");
    assert_status(crashed, EXIT_BENCH_ERROR);
    assert_contains(crashed.out, "crashed: panic: on purpose, at crash (unsound.c:15)");

    assert_contains(run_driver("faults", "--bus", "spi", "--case", "reset/init").out,
                    ", at store_unaligned (unsound.c:22)");
    assert_contains(run_driver("polls", "--bus", "spi", "--case", "reset/init").out,
                    "watchdog reset it, at poll_for_ever (unsound.c:28)");

    struct ran gave_up = run_driver("gives-up", "--bus", "spi", "--case", "reset/init");
    assert_status(gave_up, EXIT_FAIL);
    assert_contains(gave_up.out, "could not initialise: error 42");

    struct ran live =
        panelrig("emulate", "--module", "pcog12864p", "--firmware", IMAGE, "--", panelrig_path(),
                 "run", "--bench", "emulated.yaml", "--driver", "hangs", "--case", "reset/init");
    assert_status(live, EXIT_BENCH_ERROR);
    assert_contains(live.out, "the driver hung");
}

static void check_libraries(void)
{
    assert_status(run_driver("arduino"), EXIT_PASS);
    assert_status(run_driver("stm32-hal"), EXIT_PASS);
    assert_status(run_driver("on-wire", "--case", "frame/full"), EXIT_PASS);

    struct ran quick = run_driver("hal-pins", "--case", "reset/pulse");
    assert_status(quick, EXIT_FAIL);
    assert_contains(quick.out, "tRW");
    assert_status(run_driver("hal-pins", "--case", "reset/pulse", "--set", "pin_change_ns=2100"),
                  EXIT_PASS);
}

/* On the bench of the wiring guide, whose transceiver passes nothing against DIR. */
static struct ran behind_transceiver(const char *drivers)
{
    const char *script = "for driver in $1; do \"$0\" run --bench emulated.yaml --driver $driver"
                         " --samplerate 500MHz --case reset/init || exit; done";
    return fast_panelrig("emulate", "--like", source_path("docs/benches/pcog12864p.yaml"),
                         "--firmware", IMAGE, "--", "sh", "-c", script, fast_panelrig_path(),
                         drivers);
}

static void check_direction(void)
{
    struct ran sound = behind_transceiver("bit-banged hardware-spi arduino stm32-hal "
                                          "reads-and-turns reads-on-layer");
    assert_status(sound, EXIT_PASS);
    cr_assert_null(strstr(sound.err, "clash"), "%s", sound.err);

    assert_contains(behind_transceiver("reads").err, "clash on the emulated bench");
    struct ran forgiven = run_driver("reads", "--case", "reset/init");
    assert_status(forgiven, EXIT_PASS);
    assert_contains(forgiven.out, "read with DIR high");
    cr_assert_null(strstr(run_driver("reads-and-turns", "--case", "reset/init").out, "DIR"));
}

static void check_styles(void)
{
    assert_status(run_driver("by-command", "--case", "reset/*"), EXIT_PASS);
    assert_status(run_driver("lazy", "--case", "reset/*"), EXIT_PASS);
    struct ran no_pin = run_driver("no-reset-pin", "--case", "reset/*");
    assert_status(no_pin, EXIT_PASS);
    assert_contains(no_pin.out, "the driver never raised reset");

    /* The last of twenty more, which no one reply to a hello has room for. */
    assert_status(run_driver("t", "--case", "reset/init"), EXIT_PASS);
}

static void check_room(void)
{
    struct ran symbols = run_program(WORDS("arm-none-eabi-nm", "night/firmware/panelrig-fw.elf"));
    cr_assert(g_regex_match_simple("^10\\w+ t mono_oled_draw$", symbols.out, G_REGEX_MULTILINE, 0),
              "the reference drivers take RAM from the users'");
    assert_status(run_driver("reference", "sh1106-128x64", "--case", "frame/full"), EXIT_PASS);
}

/* Only the users' sources are built again. */
static void check_build_type(void)
{
    struct ran optimised = run_driver("delay-loop", "--case", "reset/pulse");
    assert_status(optimised, EXIT_FAIL);
    assert_contains(optimised.out, "at reset_by_loop (styles.c:40)");

    succeed(WORDS("cmake", "-DCMAKE_BUILD_TYPE=Debug", "night/firmware"));
    succeed(WORDS("cmake", "--build", "night/firmware", "--parallel", "2"));
    assert_status(run_driver("delay-loop", "--case", "reset/pulse"), EXIT_PASS);
}

/* Suites start in the order of their names, and this long one must not be left to run alone. */
Test(drivers_of_users, are_built_in_and_judged)
{
    build_firmware();
    check_examples();
    check_hardware_i2c();
    check_unsound_drivers();
    check_libraries();
    check_direction();
    check_styles();
    check_room();
    check_build_type();
}
