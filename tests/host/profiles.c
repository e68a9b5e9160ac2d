#include "tests/support/command.h"
#include "tests/support/wave.h"

static const char *edited_profile(const char *from, const char *to)
{
    return scratch_edit("mine.yaml", source_path("cases/st7565p/profiles/pcog12864p.yaml"), from,
                        to);
}

Test(profiles, a_mistake_is_named_with_its_line)
{
    static const struct {
        const char *from, *to, *message;
    } mistakes[] = {
        {"controller: st7565p", "controller: st7565", "did you mean 'st7565p'"},
        {"controller:", "controler:", "did you mean 'controller'"},
        {"id: pcog12864p", "id: a/b", "an id is"},
        {"width: 128", "width: 133", "132"},
        {"width: 128", "width: wide", "wide"},
        {"first_column: {value: 0", "first_column: {value: 5", "column"},
        {"pins: [res, ", "pins: [reset, ", "reset"},
        {"bias: {value: 9", "bias: {value: 8", "7 or 9"},
        {"  booster: {", "  boost: {", "booster"},
        {"measure: clock-high", "measure: clock-hi", "did you mean 'clock-high'"},
        {"measure: clock-high", "measure: select-pulse", "no measure 'select-pulse'"},
        {"min_ns: [50, 100, 200]", "min_ns: [50, 100]", "needs 3 items"},
        {"min_ns: [50, 100, 200]", "min_nss: 5", "min_ns"},
        {"tSHW:", "tSCYC:", "twice"},
        {"max_ns: [50, 100, 200]", "max_ns: 1", "min_ns above its max_ns"},
        {"from_vdd: [3.3, 2.7, 1.8]", "from_vdd: [1.8, 2.7, 3.3]", "highest"},
        {"bus: 6800", "bus: 8080", "given twice"},
        {"bus: 6800", "bus: i2c", "has no i2c bus"},
        {"straps: [low, low]", "idle_high: [cs]", "idle_high is for i2c"},
        {"straps: [low, low]", "idle_high: [d0]", "cs, wr, rd, dc"},
        {"settle_us: 5000", "settle_us: 1000001", "use 0 to 1e+06"},
        {"straps: [low, low]", "straps: [low, up]", "low, high"},
        {"straps: [low, low]", "straps: [low, colour=1]", "a strap is"},
        {"rated: [2.9, 3.1]", "rated: [3.1, 2.9]", "lowest and the highest"},
        {"rated: [2.9, 3.1]", "rated: [2.9, 3.0, 3.1]", "lowest and the highest"},
        {"rated: [2.9, 3.1]", "rated: [2.9]", "lowest and the highest"},
        {"rated: [2.9, 3.1]", "rated: 3", "lowest and the highest"},
        {"reading: 1,", "reading: 3,", "1 to 2"},
        {"reading: 1,", "", "reading"},
        {"1, reading_min_ns: [none, 220, none]", "1", "reading_min_ns"},
        {"glass: {", "glass: [{", "mine.yaml:"},
    };
    for (size_t i = 0; i < COUNT_OF(mistakes); i++) {
        g_autoptr(GError) error = NULL;
        cr_assert_null(profile_load(edited_profile(mistakes[i].from, mistakes[i].to), &error), "%s",
                       mistakes[i].to);
        cr_assert(g_regex_match_simple("mine.yaml:[0-9]+", error->message, 0, 0), "%s",
                  error->message);
        assert_contains(error->message, mistakes[i].message);
    }
}

Test(profiles, the_program_refuses_a_mistyped_one_and_an_unknown_id)
{
    assert_refused(panelrig("run", edited_profile("height", "hieght")), "did you mean 'height'");
    assert_refused(panelrig("run", "absent.yaml"), "absent.yaml");
    assert_refused(panelrig("modules", "pcog1286"), "did you mean 'pcog12864p'");
    assert_refused(panelrig("run", "pcog12864p", "--set", "vdd=3.61"), "1.8 to 3.6");
    assert_refused(panelrig("run", "pcog12864p", "--set", "vdd"), "KEY=VALUE");
}

Test(profiles, a_new_module_needs_no_rebuild)
{
    const char *path = edited_profile("{width: 128, height: 64}", "{width: 100, height: 30}");
    path = scratch_edit("mine.yaml", path, "id: pcog12864p", "id: narrow");

    assert_status(panelrig("run", path, "--bus", "8080", "--case", "frame/*", "--set",
                           "first_column=20", "--set", "upright_mirrored=yes"),
                  EXIT_PASS);
    cr_assert_str_eq(stored("SELECT DISTINCT module || ' ' || width FROM cases, pictures"),
                     "narrow 100");
}

Test(profiles, a_pin_that_the_board_ties_off_is_neither_wired_nor_missed)
{
    const char *path =
        edited_profile("settings:\n", "settings:\n"
                                      "  cs_pin: {value: true, about: CS, source: assumed}\n"
                                      "  reset_pin: {value: true, about: RES, source: assumed}\n");
    struct wave *wave = wave_new(path, BUS_SPI, NULL);
    wave->stuck_high = LINE(CS);
    wave->stuck_low = LINE(RES);
    wave_write(wave, false, BYTES(0xA2, 0x2F, 0xAF, 0xB0));
    wave_write(wave, true, BYTES(0x55));
    const char *capture = wave_save(wave, "tied.sr");

    struct ran tied = panelrig("check", capture, "--module", path, "--set", "cs_pin=false", "--set",
                               "reset_pin=false");

    assert_status(tied, EXIT_PASS);
    cr_assert(!strstr(tied.out, "has no probe"), "%s", tied.out);
    assert_contains(panelrig("check", capture, "--module", path, "--set", "cs_pin=false").out,
                    "traffic-during-reset");
    assert_contains(panelrig("check", capture, "--module", path, "--set", "reset_pin=false").out,
                    "no traffic");
}

Test(profiles, are_listed_with_their_assumptions)
{
    assert_contains(panelrig("modules").out, "spi, 8080, 6800");
    assert_contains(panelrig("modules", "pcog12864p").out, "assumed");
    cr_assert(json_find(json_of(panelrig("modules", "--json").out), "modules", "id", "bl160128a"));
}

Test(program, explains_itself_and_refuses_what_it_does_not_know)
{
    assert_contains(panelrig("--help").out, "Exit status");
    assert_contains(panelrig("run", "--help").out, "--case=GLOB");
    cr_assert_str_eq(panelrig("--version").out, "panelrig " PANELRIG_VERSION "\n");
    assert_refused(run_program(WORDS(panelrig_path())), "Usage");
    assert_refused(panelrig("chek"), "did you mean 'check'");
    assert_refused(panelrig("run", "--fast"), "--fast");
    assert_refused(panelrig("run", "--decision", "kind"), "guarded or simple");
    assert_refused(panelrig("runs", "extra"), "too many");
    assert_refused(panelrig("runs"), "no results");
}
