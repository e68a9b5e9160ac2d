/* The rarer buses and boards of the MIPI DCS chips, which the default run leaves out. */
#include "tests/support/command.h"

Test(mipi_dcs_run, a_bus_that_is_only_on_request_runs_when_nothing_else_fits)
{
    const char *usual = panelrig("run", "st7735s-128x160", "--list").out;
    cr_assert(strstr(usual, "spi") && !strstr(usual, "spi3") && !strstr(usual, "8080"), "%s",
              usual);
    assert_contains(panelrig("run", "st7735s-128x160", "--bus", "spi3", "--list").out, "spi3");
    assert_contains(panelrig("run", "st7735s-128x160", "--case", "read/*", "--list").out, "8080");
}

Test(mipi_dcs_run, a_green_tab_with_neither_cs_nor_reset_works_on_three_wires)
{
    assert_status(fast_panelrig("run", "st7735s-128x160", "--bus", "spi3", "--case",
                                "mipi_dcs/@(rotations|scroll|partial)", "--set", "ram_columns=132",
                                "--set", "ram_rows=162", "--set", "first_column=2", "--set",
                                "first_row=1", "--set", "bgr=true", "--set", "cs_pin=false",
                                "--set", "reset_pin=false"),
                  EXIT_PASS);
}

Test(mipi_dcs_run, with_neither_cs_nor_reset_the_clock_makes_no_edge_at_power_up)
{
    assert_status(fast_panelrig("run", "st7789v-240x240", "--bus", "spi", "--case", "power/down",
                                "--set", "cs_pin=false", "--set", "reset_pin=false"),
                  EXIT_PASS);
}

Test(mipi_dcs_run, offsets_must_leave_the_glass_inside_ram)
{
    assert_refused(panelrig("run", "st7735s-128x160", "--set", "first_column=2"), "ram_columns");
}
