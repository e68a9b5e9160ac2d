/* `panelrig selftest` and `panelrig run --fault`, from end to end. */
#include "tests/support/command.h"

static json_object *array_of(json_object *document, const char *key)
{
    return json_object_object_get(document, key);
}

Test(selftest, catches_the_whole_catalogue)
{
    struct ran ran = fast_panelrig("selftest", "--json");

    json_object *document = json_of(ran.out);
    json_object *faults = array_of(document, "faults");
    cr_assert_geq(json_object_array_length(faults), 60);
    for (size_t i = 0; i < json_object_array_length(faults); i++) {
        json_object *fault = json_object_array_get_idx(faults, i);
        cr_expect(json_integer(fault, "caught"), "%s", json_object_to_json_string(fault));
    }
    cr_assert_eq(json_object_array_length(array_of(document, "mutation")), 6);
    assert_status(ran, EXIT_PASS);
}

Test(selftest, it_shows_what_caught_a_fault_and_stores_nothing)
{
    struct ran ran = panelrig("selftest", "column-offset", "short-data-hold", "lcd-bias",
                              "--module", "pcog12864p", "--bus", "spi");

    assert_status(ran, EXIT_PASS);
    assert_contains(ran.out, "shifted right by 4 dots");
    assert_contains(ran.out, "tSDH is 10 ns");
    assert_contains(ran.out, "3 of 3 faults caught, 1 of them by a warning; 2 of 2 runs");
    cr_assert(!g_file_test(scratch_path("results"), G_FILE_TEST_EXISTS));
}

Test(selftest, with_results_each_trial_is_a_stored_run)
{
    struct ran ran = panelrig("selftest", "short-bus-free", "--results", "results", "--json");

    assert_status(ran, EXIT_PASS);
    json_object *fault = json_find(json_of(ran.out), "faults", "fault", "short-bus-free");
    cr_assert_str_eq(json_text(fault, "module"), "tm128160-sub");
    cr_assert_str_eq(json_text(fault, "bus"), "i2c");
    cr_assert_str_eq(json_text(fault, "by"), "tBUF");
    cr_assert_str_eq(stored("SELECT verdict FROM runs WHERE fault = 'short-bus-free'"), "fail");
    cr_assert_str_eq(stored("SELECT verdict FROM runs WHERE fault IS NULL"), "pass");
}

static json_object *mutants_with_seed(const char *seed)
{
    struct ran ran = panelrig("selftest", "flipped-bit", "--module", "pcog12864p", "--mutants",
                              "30", "--seed", seed, "--json");
    assert_status(ran, EXIT_PASS);
    return json_object_array_get_idx(array_of(json_of(ran.out), "mutation"), 0);
}

Test(selftest, the_seed_decides_the_mutants)
{
    json_object *mutants = mutants_with_seed("7");

    json_object *picture = array_of(mutants, "picture");
    cr_assert_gt(json_integer(picture, "failed"), 0);
    cr_assert_eq(json_integer(picture, "mutants") +
                     json_integer(array_of(mutants, "settings"), "mutants") +
                     json_integer(array_of(mutants, "nothing"), "mutants"),
                 30);
    cr_assert(json_object_equal(mutants, mutants_with_seed("7")));
    cr_assert(!json_object_equal(mutants, mutants_with_seed("8")));
}

/* An installation of its own, with this catalogue. Returns the program. */
static const char *installed_with_faults(const char *text)
{
    static const char script[] =
        "mkdir -p bin share/panelrig/faults && cp \"$1\" bin/ && ln -s \"$2/../../libexec\" . &&"
        " for f in \"$2\"/*; do test \"${f##*/}\" = faults || ln -s \"$f\" share/panelrig/; done";
    g_autofree char *prefix = g_path_get_dirname(panelrig_path());
    const char *share = text_of("%s/../share/panelrig", prefix);
    assert_status(run_program(WORDS("sh", "-c", script, "sh", panelrig_path(), share)), EXIT_PASS);
    scratch_file("share/panelrig/faults/own.yaml", text, -1);
    return scratch_path("bin/panelrig");
}

Test(selftest, a_fault_that_trips_nothing_or_something_else_has_escaped)
{
    const char *program = installed_with_faults(
        "modules: pcog12864p\n"
        "faults:\n"
        "  own-harmless: {about: a NOP, after_init: [dc0: E3], caught_by: unknown-opcode}\n"
        "  own-other: {about: another rule, after_init: [dc0: FC], caught_by: tSCYC}\n"
        "  own-words: {about: other words, after_init: [dc0: D5], caught_by: unknown-opcode,"
        " says: D6h}\n");

    struct ran ran = run_program(WORDS(program, "selftest", "own-*"));

    assert_status(ran, EXIT_FAIL);
    assert_contains(ran.out, "ESCAPED own-other");
    assert_contains(ran.out, "0 of 3 faults caught");
}

Test(selftest, a_mistake_in_the_catalogue_is_named_with_its_line)
{
    const char *program = installed_with_faults(
        "modules: pcog12864p\nfaults:\n  own: {about: half a byte, after_init: [dc0: E]}\n");

    assert_refused(run_program(WORDS(program, "selftest", "--list")), "own.yaml:3");
}

Test(selftest, bad_requests_are_refused)
{
    assert_refused(panelrig("selftest", "no-reset", "no-such-fault"), "no-such-fault");
    assert_refused(panelrig("selftest", "--module", "tm128160-sub", "--bus", "spi"), "no fault");
    assert_refused(panelrig("selftest", "--mutants", "-1"), "--mutants");
    assert_refused(panelrig("run", "--fault", "no-rest"), "did you mean 'no-reset'");
    assert_refused(panelrig("run", "tm128160-sub", "--fault", "lcd-bias"), "no such fault");
}

Test(selftest, run_plants_a_fault_on_the_buses_that_have_it)
{
    struct ran ran = panelrig("run", "pcog12864p", "--case", "reset/init", "--fault", "no-reset");

    assert_status(ran, EXIT_FAIL);
    assert_contains(ran.out, "no reset since power-up");
    cr_assert_str_eq(stored("SELECT group_concat(bus) FROM cases"), "spi");
}
