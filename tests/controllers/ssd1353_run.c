/* The SSD1353's reference driver on the emulated bench. */
#include "tests/support/command.h"

static const char *profile_with(const char *from, const char *to)
{
    return scratch_edit("oled.yaml", source_path("cases/ssd1353/profiles/bl160128a.yaml"), from,
                        to);
}

Test(ssd1353_run, a_full_frame_is_efficient_on_each_bus_with_every_timing_a_pass)
{
    assert_status(panelrig("run", "bl160128a", "--case", "frame/full"), EXIT_PASS);

    cr_assert_str_eq(stored("SELECT count(DISTINCT bus) FROM frames JOIN cases ON id = case_id"
                            " WHERE is_full AND bytes = 160 * 128 * 2 AND efficiency >= 0.90"),
                     "3");
    cr_assert_str_eq(stored("SELECT count(*) FROM measurements WHERE count AND verdict <> 'pass'"),
                     "0");
    cr_assert_str_eq(stored("SELECT count(*) FROM measurements WHERE verdict = 'pass' AND"
                            " symbol IN ('tcycle', 'tDSW', 'tDHW', 'tAS', 'tAH', 't1', 't2')"),
                     "21");
}

Test(ssd1353_run, driver_and_model_agree_on_other_glass_and_the_other_read_layout)
{
    const char *profile = profile_with("width: 160, height: 128", "width: 96, height: 64");

    assert_status(panelrig("run", profile, "--bus", "6800", "--case", "read/ram", "--set",
                           "first_column=20", "--set", "upright_remap=0x0A", "--set",
                           "reads_three_bytes=true"),
                  EXIT_PASS);

    cr_assert_str_eq(stored("SELECT picture_state FROM cases"), "matches");
    cr_assert_str_eq(stored("SELECT count(*) FROM findings"), "0");
}

/* tCS has a minimum of 0, so nothing but the analyzer's period decides how long it must be. */
Test(ssd1353_run, the_timing_is_provable_at_a_period_of_no_whole_picoseconds)
{
    assert_status(panelrig("run", "bl160128a", "--bus", "8080", "--case", "reset/init",
                           "--samplerate", "24M"),
                  EXIT_PASS);
}

Test(ssd1353_run, a_serial_clock_may_idle_low)
{
    assert_status(panelrig("run", profile_with("clock_idle: high", "clock_idle: low"), "--bus",
                           "spi", "--case", "ssd1353/windows"),
                  EXIT_PASS);
}

Test(ssd1353_run, glass_that_does_not_fit_the_chip_is_refused)
{
    assert_refused(panelrig("run", "bl160128a", "--set", "first_column=1"), "at most 160");
    assert_refused(panelrig("run", "bl160128a", "--set", "upright_remap=0x35"), "even");
    assert_refused(panelrig("run", profile_with("height: 128", "height: 15")), "16 rows");
}
