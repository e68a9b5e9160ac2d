/* The unit cases against the virtual defects, on every module whose bus can show them. */
#include "host/bench/emulated/defects.h"
#include "tests/support/command.h"

#define READABLE "pcog12864p", "htm240128a", "bl160128a", "tm128160-main", "--bus", "8080"
#define WRITTEN_ONLY "g1206zdtrnfg", "tm128160-sub"

#define unit_cases(names, fault, ...)                                                            \
    json_of(fast_panelrig("run", __VA_ARGS__, "--case", text_of("unit/@(%s)", names), "--fault", \
                          fault, "--json")                                                       \
                .out)

static json_object *case_of(json_object *run, const char *module, const char *name)
{
    json_object *cases = json_object_object_get(run, "cases");
    for (size_t i = 0; i < json_object_array_length(cases); i++) {
        json_object *item = json_object_array_get_idx(cases, i);
        if (g_str_equal(json_text(item, "module"), module) &&
            g_str_has_suffix(json_text(item, "case"), name)) {
            return item;
        }
    }
    cr_assert_fail("%s did not run %s", module, name);
    return NULL;
}

static void assert_named(json_object *run, const char *module, const char *name, const char *defect)
{
    json_object *item = case_of(run, module, name);
    cr_assert_str_eq(json_text(item, "verdict"), "fail", "%s %s", module, name);
    assert_contains(json_text(item, "message"), defect);
}

static void assert_named_on_readable(json_object *run, const char *name, const char *defect)
{
    for (const char *const *module = WORDS(READABLE); **module != '-'; module++) {
        assert_named(run, *module, name, defect);
    }
}

static double figure_of(json_object *run, const char *module, const char *name, const char *key)
{
    return json_number(
        json_object_array_get_idx(json_object_object_get(case_of(run, module, name), "figures"), 0),
        key);
}

Test(defects, stuck_and_shorted_lines_are_named)
{
    json_object *run = unit_cases("wires", "stuck-line=d7:high,shorted-lines=d0:d5", READABLE);
    assert_named_on_readable(run, "wires", "d7 is stuck high");
    assert_named_on_readable(run, "wires", "d0 and d5 are shorted");

    run = unit_cases("wires", "stuck-line", WRITTEN_ONLY);
    assert_named(run, "g1206zdtrnfg", "wires", "mosi is stuck low");
    assert_named(run, "tm128160-sub", "wires", "sda is stuck low");
    run = unit_cases("wires", "shorted-lines", WRITTEN_ONLY);
    assert_named(run, "g1206zdtrnfg", "wires", "mosi and sck are shorted");
    assert_named(run, "tm128160-sub", "wires", "sda and scl are shorted");
}

Test(defects, a_line_that_sticks_is_also_named_from_what_reads_back)
{
    json_object *run = unit_cases("data_lines", "stuck-line=d3:low", "pcog12864p", "--bus", "6800");

    assert_named(run, "pcog12864p", "data_lines", "d3 is stuck low (read back from RAM)");
}

Test(defects, a_dead_module_is_named)
{
    assert_named_on_readable(unit_cases("answers", "dead", READABLE), "answers", "dead");

    json_object *run = unit_cases("busy|acknowledge", "dead", WRITTEN_ONLY);
    assert_named(run, "g1206zdtrnfg", "busy", "dead");
    assert_named(run, "tm128160-sub", "acknowledge", "dead");
}

Test(defects, a_wrong_id_no_acknowledge_and_a_stuck_busy_are_named)
{
    json_object *run = unit_cases("status|device_code", "wrong-id", READABLE);
    assert_named(run, "pcog12864p", "status", "wrong identity");
    assert_named(run, "htm240128a", "status", "wrong identity");
    assert_named(run, "tm128160-main", "device_code", "the device code is 4524h");

    run = unit_cases("status", "busy-stuck", READABLE);
    assert_named(run, "pcog12864p", "status", "BUSY is stuck");
    assert_named(run, "htm240128a", "status", "BUSY is stuck");

    run = unit_cases("busy|acknowledge", "busy-stuck,no-acknowledge", WRITTEN_ONLY);
    assert_named(run, "g1206zdtrnfg", "busy", "BUSY is stuck high");
    assert_named(run, "tm128160-sub", "acknowledge", "no acknowledge");
}

Test(defects, a_tft_is_asked_for_its_power_mode_and_marched_in_parts)
{
    const char *tft = "ili9341-240x320";
    assert_named(unit_cases("power_mode", "dead", tft, "--bus", "8080"), tft, "power_mode", "dead");
    assert_named(unit_cases("id4", "wrong-id", tft, "--bus", "8080"), tft, "id4", "wrong identity");
    assert_named(unit_cases("ram", "bad-ram-cell", tft, "--bus", "8080"), tft, "ram",
                 "bad RAM cell");
}

Test(defects, each_oled_chip_is_held_to_its_own_status)
{
    json_object *run = unit_cases("status", "wrong-id", "ssd1306-128x64", "--bus", "6800");
    assert_named(run, "ssd1306-128x64", "status", "wrong identity");

    run = unit_cases("status", "busy-stuck", "sh1106-128x64", "--bus", "8080");
    assert_named(run, "sh1106-128x64", "status", "BUSY is stuck");
}

Test(defects, a_bad_cell_is_named_by_its_address)
{
    json_object *run = unit_cases("ram", "bad-ram-cell=33:6", READABLE);

    assert_named(run, "pcog12864p", "ram", "page 6, column 33, bit 3");
    assert_named(run, "htm240128a", "ram", "address 0111h, bit 3");
    assert_named(run, "bl160128a", "ram", "row 6, column 33");
    assert_named(run, "tm128160-main", "ram", "row 6, column 33");
}

Test(defects, slow_access_and_a_weak_setup_are_measured_and_judged_where_there_is_a_limit)
{
    json_object *run =
        unit_cases("access|sweep_data_setup", "slow-access=190,weak-setup=101", READABLE);

    for (const char *const *module = WORDS(READABLE); **module != '-'; module++) {
        cr_assert_float_eq(figure_of(run, *module, "access", "value_ns"), 190, 10);
        cr_assert_eq(figure_of(run, *module, "setup", "value_ns"), 104, "%s", *module);
        cr_assert_eq(figure_of(run, *module, "setup", "fails_ns"), 96);
        if (g_str_equal(*module, "tm128160-main")) {
            cr_assert_str_eq(json_text(case_of(run, *module, "setup"), "verdict"), "pass");
        } else {
            assert_named(run, *module, "access", "slow access");
            assert_named(run, *module, "setup", "weak data setup: the unit needs 104 ns");
        }
    }
}

static const char *verdicts_with(const char *fault)
{
    json_object *run =
        unit_cases("access|minimum_timing|sweep_data_setup", fault, "pcog12864p", "--bus", "8080");
    return text_of("%s %s %s", json_text(case_of(run, "pcog12864p", "access"), "verdict"),
                   json_text(case_of(run, "pcog12864p", "timing"), "verdict"),
                   json_text(case_of(run, "pcog12864p", "setup"), "verdict"));
}

Test(defects, a_unit_is_held_to_its_limits_and_no_further)
{
    cr_assert_str_eq(verdicts_with("slow-access=130,weak-setup=40"), "pass pass pass");
    cr_assert_str_eq(verdicts_with("slow-access=140,weak-setup=41"), "inconclusive fail fail");
}

Test(defects, the_shmoo_plot_shows_where_writes_fail)
{
    json_object *run = unit_cases("shmoo", "weak-setup=30", "pcog12864p", "--bus", "8080");

    json_object *plot = json_object_array_get_idx(
        json_object_object_get(case_of(run, "pcog12864p", "shmoo"), "figures"), 0);
    json_object *setups = json_object_object_get(json_object_object_get(plot, "y"), "values_ns");
    cr_assert_eq(json_object_array_length(setups), 8);
    for (size_t i = 0; i < json_object_array_length(setups); i++) {
        cr_assert_str_eq(json_object_get_string(
                             json_object_array_get_idx(json_object_object_get(plot, "rows"), i)),
                         json_object_get_int(json_object_array_get_idx(setups, i)) >= 30
                             ? "++++++++"
                             : "--------");
    }
}

Test(defects, a_fault_that_cannot_be_planted_is_refused)
{
    static const struct {
        const char *fault;
        const char *mend;
    } mistakes[] = {{"stuck-lin", "did you mean 'stuck-line'"},
                    {"dead=1", "no value"},
                    {"stuck-line=d8", "d3:high"},
                    {"stuck-line=d1:up", "d3:high"},
                    {"shorted-lines=d1:d1", "two bus lines"},
                    {"weak-setup=", "nanoseconds"},
                    {"slow-access=100001", "nanoseconds"},
                    {"bad-ram-cell=0:0", "column from 1"},
                    {"dead,", "unknown fault"}};
    for (size_t i = 0; i < COUNT_OF(mistakes); i++) {
        struct defects defects;
        g_autoptr(GError) error = NULL;
        cr_assert(!defects_parse(mistakes[i].fault, &defects, &error), "%s", mistakes[i].fault);
        assert_contains(error->message, mistakes[i].mend);
    }
}
