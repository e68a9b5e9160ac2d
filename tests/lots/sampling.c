/* The sampling tables, against the reference where it is at hand, and the switching rules. */
#include "host/jobs/lot/sampling/switching.h"
#include "tests/support/command.h"

static GStrv reference_lines(const char *name)
{
    const char *path = source_path(text_of("../shared/reference/%s", name));
    if (!g_file_test(path, G_FILE_TEST_EXISTS)) {
        cr_skip_test("../shared/reference is absent");
    }
    return keep(g_strsplit(file_text(path, NULL), "\n", -1), (GDestroyNotify)g_strfreev);
}

static int number_of(const char *text)
{
    return (int)g_ascii_strtoll(text, NULL, 10);
}

Test(sampling, all_480_reference_plans_agree)
{
    GStrv lines = reference_lines("sampling-plans.csv");
    size_t rows = 0;
    for (size_t i = 1; lines[i] && *lines[i]; i++, rows++) {
        g_auto(GStrv) cells = g_strsplit(lines[i], ",", -1);
        enum scrutiny scrutiny = sampling_name_index(scrutiny_names, cells[0]);
        int aql = sampling_name_index(aql_names, cells[2]);
        for (int standard = 0;
             standard <= (scrutiny == SCRUTINY_REDUCED ? STANDARD_MIL : STANDARD_ISO); standard++) {
            struct plan plan = sampling_plan(standard, scrutiny, cells[1][0], aql);
            cr_assert(plan.sample_size == number_of(cells[3]) &&
                          plan.accept == number_of(cells[4]) && plan.reject == number_of(cells[5]),
                      "%s", lines[i]);
        }
    }
    cr_assert_eq(rows, 480);
}

Test(sampling, all_150_zero_acceptance_plans_agree_at_both_ends_of_their_lots)
{
    GStrv lines = reference_lines("sampling-c0.csv");
    size_t rows = 0;
    for (size_t i = 1; lines[i] && *lines[i]; i++, rows++) {
        g_auto(GStrv) cells = g_strsplit(lines[i], ",", -1);
        for (int end = 0; end < 2; end++) {
            int size = *cells[end] ? number_of(cells[end]) : LARGEST_LOT;
            struct plan plan =
                sampling_zero_plan(SCRUTINY_NORMAL, size, sampling_name_index(aql_names, cells[2]));
            cr_assert_eq(plan.sample_size,
                         g_str_equal(cells[3], "all") ? size : number_of(cells[3]), "%s", lines[i]);
            cr_assert(plan.accept == 0 && plan.reject == 1);
        }
    }
    cr_assert_eq(rows, 150);
}

Test(sampling, a_tightened_zero_acceptance_plan_is_that_of_the_next_smaller_aql)
{
    cr_assert_eq(sampling_zero_plan(SCRUTINY_TIGHTENED, 500, sampling_name_index(aql_names, "1.0"))
                     .sample_size,
                 47);
    cr_assert_eq(sampling_zero_plan(SCRUTINY_TIGHTENED, 500, 0).sample_size, 125);
}

Test(sampling, code_letters_and_iso_reduced_plans_agree_with_the_reference)
{
    GStrv lines = reference_lines("sampling.md");
    size_t letters = 0;
    size_t plans = 0;
    for (size_t i = 0; lines[i]; i++) {
        g_auto(GStrv) cells = g_regex_split_simple(" *\\| *", lines[i], 0, 0);
        bool is_band = g_regex_match_simple("^\\| [0-9]+(-[0-9]+| and over) \\|", lines[i], 0, 0);
        for (int level = 0; is_band && level_names[level]; level++, letters++) {
            const char *last = strchr(cells[1], '-');
            cr_assert_eq(sampling_code_letter(number_of(cells[1]), level), cells[2 + level][0],
                         "%s", lines[i]);
            cr_assert_eq(sampling_code_letter(last ? number_of(last + 1) : LARGEST_LOT, level),
                         cells[2 + level][0]);
        }
        bool is_letter = g_regex_match_simple("^\\| [A-R] \\| [0-9]+/", lines[i], 0, 0);
        for (int aql = 0; is_letter && aql_names[aql]; aql++, plans++) {
            struct plan plan = sampling_plan(STANDARD_ISO, SCRUTINY_REDUCED, cells[1][0], aql);
            cr_assert_str_eq(text_of("%d/%d", plan.sample_size, plan.accept), cells[2 + aql], "%s",
                             lines[i]);
            cr_assert_eq(plan.reject, plan.accept + 1);
        }
    }
    cr_assert(letters == 105 && plans == 160, "%zu letters, %zu plans", letters, plans);
}

static const char *plan_text(struct ran ran)
{
    assert_status(ran, EXIT_PASS);
    json_object *plan = json_of(ran.out);
    const char *text = text_of("%s %s", json_text(plan, "part"), json_text(plan, "code_letter"));
    for (int class = 0; class < SAMPLED_CLASS_COUNT; class ++) {
        json_object *entry =
            json_object_object_get(json_object_object_get(plan, "classes"), class_names[class]);
        text = text_of("%s, %s %d/%d/%d", text, json_text(entry, "aql"),
                       (int)json_number(entry, "sample_size"), (int)json_number(entry, "accept"),
                       (int)json_number(entry, "reject"));
    }
    return text_of("%s%s", text, json_integer(plan, "assumed") ? ", assumed" : "");
}

#define plan_of(module, size, ...) \
    plan_text(panelrig("lot", "plan", "--module", module, "--size", size, __VA_ARGS__))

Test(sampling, a_plan_follows_the_profile_and_the_options)
{
    cr_assert_str_eq(plan_of("pcog12864p", "200", "--json"),
                     "pcog12864p G, 0.65 20/0/1, 2.5 32/2/3, assumed");
    cr_assert_str_eq(plan_of("htm240128a", "10", "--json"), "htm240128a B, 0.65 10/0/1, 2.5 5/0/1");
    cr_assert_str_eq(plan_of("tm128160-sub", "501", "--json"),
                     "tm128160 J, 1.0 80/2/3, 2.5 80/5/6");
    cr_assert_str_eq(plan_of("tm128160", "500", "--severity", "reduced", "--json"),
                     "tm128160 H, 1.0 20/0/2, 2.5 20/1/4");
    cr_assert_str_eq(
        plan_of("tm128160", "500", "--severity", "reduced", "--standard", "iso", "--json"),
        "tm128160 H, 1.0 32/1/2, 2.5 20/2/3");
    cr_assert_str_eq(plan_of("bl160128a", "5000", "--level", "s-4", "--major-aql", "1",
                             "--severity", "tightened", "--json"),
                     "bl160128a G, 1.0 80/1/2, 2.5 32/1/2");
}

Test(sampling, a_plan_that_no_table_has_is_refused)
{
    assert_status(panelrig("lot", "plan", "--module", "htm240128a", "--size", "2"), EXIT_PASS);
    assert_refused(panelrig("lot", "plan", "--module", "htm240128a", "--size", "1"), "from 2 to");
    assert_refused(panelrig("lot", "plan", "--module", "htm240128a", "--size", "100000001"),
                   "from 2 to");
    assert_refused(
        panelrig("lot", "plan", "--module", "htm240128a", "--size", "9", "--level", "IV"), "S-1");
    assert_refused(
        panelrig("lot", "plan", "--module", "htm240128a", "--size", "9", "--minor-aql", "2"),
        "2.5");
    assert_refused(panelrig("lot", "plan", "--size", "9"), "--module");
    assert_refused(panelrig("lot", "plna"), "use one of");
}

/*
 * A history, a letter for each lot: a is accepted and r rejected; g falls between the two numbers
 * of a reduced plan; m has the most that may be accepted. R and T order a severity for the next
 * lot.
 */
static struct switching after(const char *history, struct plan plan)
{
    struct switching state = switching_start();
    for (const char *c = history; *c; c++) {
        struct past_lot lot = {state.scrutiny, g_ascii_isupper(*c), plan};
        if (lot.ordered) {
            lot.scrutiny = *c++ == 'R' ? SCRUTINY_REDUCED : SCRUTINY_TIGHTENED;
        }
        lot.defectives = *c == 'r'   ? plan.reject
                         : *c == 'g' ? plan.accept + 1
                         : *c == 'm' ? plan.accept
                                     : 0;
        switching_follow(&state, &lot);
    }
    return state;
}

Test(switching, each_rule_acts_on_its_last_lot_and_not_before)
{
    static const struct {
        const char *history;
        const char *next;
    } walks[] = {
        {"", "normal"},
        {"r", "normal"},
        {"rr", "tightened"},
        {"raaar", "tightened"},
        {"raaaar", "normal"},
        {"raaaarar", "tightened"},
        {"rraaaa", "tightened"},
        {"rraaaaa", "normal"},
        {"rraaaaraaaa", "tightened"},
        {"rraaaaar", "normal"},
        {"rrrrrr", "tightened"},
        {"rrrarararar", "stopped"},
        {"rrrrrrraaaaa", "stopped"},
        {"rrrrrraaaaarrr", "tightened"},
        {"rrrrrrrTr", "tightened"},
        {"rrrrrrrTaaaaa", "normal"},
        {"aaaaaaaaaaaa", "normal"},
        {"Ram", "reduced"},
        {"Rag", "normal"},
        {"Rar", "normal"},
        {"Rarr", "normal"},
        {"Rarrr", "tightened"},
    };
    for (size_t i = 0; i < COUNT_OF(walks); i++) {
        struct switching state = after(walks[i].history, (struct plan){20, 1, 4});
        cr_expect_str_eq(state.discontinued ? "stopped" : scrutiny_names[state.scrutiny],
                         walks[i].next, "after %s", walks[i].history);
    }
}

Test(switching, reduced_inspection_must_be_earned)
{
    static const struct {
        enum standard standard;
        int accept;
        const char *history;
        bool earned;
    } walks[] = {
        {STANDARD_MIL, 0, "aaaaaaaaa", false},        {STANDARD_MIL, 0, "aaaaaaaaaa", true},
        {STANDARD_MIL, 0, "aaaaaraaaaaaaaa", false},  {STANDARD_MIL, 0, "rraaaaaaaaaaaaaa", false},
        {STANDARD_MIL, 0, "rraaaaaaaaaaaaaaa", true}, {STANDARD_ISO, 1, "mmmmmmmmmmmmmm", false},
        {STANDARD_ISO, 1, "mmmmmmmmmmmmmmm", true},   {STANDARD_ISO, 2, "aaaaaaaaa", false},
        {STANDARD_ISO, 2, "aaaaaaaaaa", true},        {STANDARD_ISO, 2, "aaaaaaaaaam", false},
        {STANDARD_ISO, 2, "aaaaaaaaaar", false},
    };
    for (size_t i = 0; i < COUNT_OF(walks); i++) {
        struct switching state =
            after(walks[i].history, (struct plan){50, walks[i].accept, walks[i].accept + 1});
        cr_expect_eq(switching_allows(&state, walks[i].standard, SCRUTINY_REDUCED), walks[i].earned,
                     "walk %zu", i);
    }
}

Test(switching, the_score_asks_for_the_next_tighter_aql)
{
    for (int defectives = 3; defectives <= 4; defectives++) {
        struct switching state = switching_start();
        switching_follow(&state,
                         &(struct past_lot){SCRUTINY_NORMAL, false, {80, 5, 6}, defectives});
        cr_assert_eq(state.score, defectives == 3 ? 3 : 0);
    }
}

Test(switching, a_lot_that_was_opened_before_a_switch_does_not_undo_it)
{
    struct switching state = after("rraaaa", (struct plan){20, 0, 1});

    switching_follow(&state, &(struct past_lot){SCRUTINY_NORMAL, false, {13, 0, 1}, 0});

    cr_assert_eq(state.scrutiny, SCRUTINY_TIGHTENED);
    cr_assert(!switching_allows(&state, STANDARD_MIL, SCRUTINY_NORMAL));
}
