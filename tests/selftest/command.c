/* `panelrig selftest` and `panelrig run --fault`, from end to end. */
#include <fnmatch.h>
#include <string.h>

#include "tests/support/command.h"

static json_object *array_of(json_object *document, const char *key)
{
    return json_object_object_get(document, key);
}

static void expect_counted_by_verdict(json_object *faults, json_object *counts)
{
    static const char *const keys[][2] = {
        {"fail", "failed"}, {"inconclusive", "inconclusive"}, {"pass", "warned"}};
    for (size_t key = 0; key < COUNT_OF(keys); key++) {
        int count = 0;
        for (size_t i = 0; i < json_object_array_length(faults); i++) {
            json_object *fault = json_object_array_get_idx(faults, i);
            count += strcmp(json_text(fault, "verdict"), keys[key][0]) == 0;
        }
        cr_expect_eq(json_integer(counts, keys[key][1]), count, "%s", keys[key][1]);
    }
}

static bool is_like(json_object *fault, const char *pattern)
{
    g_autofree char *name =
        g_strdup_printf("%s: %s", json_text(fault, "module"), json_text(fault, "fault"));
    return fnmatch(pattern, name, FNM_EXTMATCH) == 0;
}

static bool has_passed(json_object *fault)
{
    return strcmp(json_text(fault, "verdict"), "pass") == 0;
}

/* These are the pins that a board may tie. The list owes nothing to the models. */
static void expect_only_harmless_wiring_to_pass(json_object *replayed)
{
    static const char tied[] =
        "@(*: cs stuck low|*: vdd_en stuck high|*: rw stuck low|"
        "!(tm128160-main): rd stuck high|@(htm240128a|st77*|ili9341-*): res stuck high)";
    for (size_t i = 0; i < json_object_array_length(replayed); i++) {
        json_object *fault = json_object_array_get_idx(replayed, i);
        if (strcmp(json_text(fault, "family"), "wiring") == 0) {
            cr_expect_eq(has_passed(fault), is_like(fault, tied), "%s",
                         json_object_to_json_string(fault));
        }
    }
}

/* By the datasheets, the glass shows nothing without any one of these. */
static void expect_needed_commands_to_be_missed(json_object *replayed)
{
    static const char *const needed[] = {
        "pcog12864p: no 2Fh*",      "pcog12864p: no AFh*",          "bl160128a: no AFh*",
        "bl160128a: no 5Ch*",       "htm240128a: no 98h*",          "htm240128a: no 42h*",
        "htm240128a: no 43h*",      "g1206zdtrnfg: no 2Fh*",        "g1206zdtrnfg: no F6h 40*",
        "g1206zdtrnfg: no E9h 84*", "g1206zdtrnfg: no 80h*",        "g1206zdtrnfg: no 97h 01*",
        "tm128160-main: no 00h*",   "tm128160-main: no 03h 5F 78*", "tm128160-main: no 07h 00 03*",
        "tm128160-sub: no AFh*"};
    for (size_t i = 0; i < COUNT_OF(needed); i++) {
        int tried = 0;
        for (size_t j = 0; j < json_object_array_length(replayed); j++) {
            json_object *fault = json_object_array_get_idx(replayed, j);
            bool is_it = is_like(fault, needed[i]);
            tried += is_it;
            cr_expect(!is_it || !has_passed(fault), "%s", json_object_to_json_string(fault));
        }
        cr_expect_gt(tried, 0, "%s was not tried", needed[i]);
    }
}

/* Suites start in the order of their names, and this long one must not be left to run alone. */
Test(catalogue, selftest_catches_all_of_it)
{
    struct ran ran = fast_panelrig("selftest", "--json");

    json_object *document = json_of(ran.out);
    json_object *faults = array_of(document, "faults");
    cr_assert_geq(json_object_array_length(faults), 60);
    for (size_t i = 0; i < json_object_array_length(faults); i++) {
        json_object *fault = json_object_array_get_idx(faults, i);
        cr_expect(json_integer(fault, "caught"), "%s", json_object_to_json_string(fault));
    }
    cr_assert_eq(json_object_array_length(array_of(document, "mutation")), 12);
    assert_status(ran, EXIT_PASS);
    json_object *totals = array_of(document, "totals");
    expect_counted_by_verdict(faults, array_of(totals, "catalogue"));
    cr_expect_geq(json_integer(array_of(totals, "wiring"), "faults"), 300);
    cr_expect_geq(json_integer(array_of(totals, "omissions"), "faults"), 250);
    expect_only_harmless_wiring_to_pass(array_of(document, "replayed"));
    expect_needed_commands_to_be_missed(array_of(document, "replayed"));
}

Test(selftest, a_family_is_chosen_by_its_name)
{
    struct ran ran = panelrig("selftest", "wiring", "--module", "pcog12864p", "--bus", "spi");

    assert_status(ran, EXIT_PASS);
    assert_contains(ran.out, "pass: 0 of 18 replayed faults pass with a dark glass; 1 of 1 runs");
    cr_assert(!strstr(ran.out, "omissions"));
    assert_contains(panelrig("selftest", "--list").out, "omissions");
}

Test(selftest, it_shows_what_caught_a_fault_and_stores_nothing)
{
    struct ran ran = panelrig("selftest", "column-offset", "short-data-hold", "lcd-bias",
                              "--module", "pcog12864p", "--bus", "spi");

    assert_status(ran, EXIT_PASS);
    assert_contains(ran.out, "shifted right by 4 dots");
    /* A hold of 8 ns spans one or two samples of 5 ns. */
    cr_assert(g_regex_match_simple("tSDH is (5|10) ns", ran.out, 0, 0), "%s", ran.out);
    assert_contains(ran.out, "3 of 3 faults caught (2 fail, 0 inconclusive, 1 only warn); 2 of 2");
    cr_assert(!g_file_test(scratch_path("results"), G_FILE_TEST_EXISTS));
}

Test(selftest, with_results_each_trial_is_a_stored_run)
{
    struct ran ran = panelrig("selftest", "short-bus-free", "--module", "tm128160-sub", "--results",
                              "results", "--json");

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
