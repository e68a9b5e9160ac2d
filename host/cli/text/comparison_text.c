#include "host/cli/text/comparison_text.h"

#include <stdio.h>

#include "host/base/terminal.h"
#include "host/base/text.h"
#include "reports/lab/summary.h"

static void print_change(json_object *change)
{
    g_autofree char *text = problem_text(change);
    print_line("  %s", text);
    if (field(change, "history")) {
        print_line("    %s, %s", json_text(change, "state"), json_text(change, "history"));
    }
    FOR_EACH_ITEM (line, field(change, "diff")) {
        print_line("      %s", json_object_get_string(line));
    }
}

static void print_difference(json_object *difference)
{
    print_line("  %s: %s, then %s%s", json_text(difference, "what"),
               json_text(difference, "before"), json_text(difference, "after"),
               field_flag(difference, "condition") ? " (not like for like)" : "");
}

static void print_flip(json_object *flip)
{
    print_line("  %s %s %s: %s changes in %zu runs", json_text(flip, "module"),
               json_text(flip, "bus"), json_text(flip, "case"), json_text(flip, "flips"),
               item_count(field(flip, "verdicts")));
}

static void print_list(const char *title, enum colour colour, json_object *list,
                       void (*print)(json_object *))
{
    if (item_count(list) == 0) {
        return;
    }
    puts(coloured(title, colour, 0).text);
    FOR_EACH_ITEM (item, list) {
        print(item);
    }
    putchar('\n');
}

static void print_failures(const char *title, enum colour colour, json_object *report,
                           const char *state)
{
    g_autoptr(json_object) chosen = json_object_new_array();
    FOR_EACH_ITEM (failure, field(report, "failures")) {
        if (field_is(failure, "state", state)) {
            json_object_array_add(chosen, json_object_get(failure));
        }
    }
    print_list(title, colour, chosen, print_change);
}

static char *run_text(json_object *run)
{
    return g_strdup_printf("run %s (%s%s)", json_text(run, "run"), json_text(run, "verdict"),
                           field_flag(run, "emulated") ? ", emulated" : "");
}

/* The gravest come last, next to the sum, where the eye falls. */
void comparison_print(json_object *comparison, json_object *report)
{
    json_object *regressions = field(comparison, "regressions");
    json_object *improvements = field(comparison, "improvements");
    print_list("Improvements", GREEN, improvements, print_change);
    print_list("Verdicts that flip", YELLOW, field(report, "flips"), print_flip);
    print_list("The runs differ", YELLOW, field(comparison, "differences"), print_difference);
    print_failures("Waived failures", PLAIN, report, "waived");
    print_failures("Known failures", YELLOW, report, "known");
    print_list("Regressions", RED, regressions, print_change);
    print_failures("New failures", RED, report, "new");
    if (!comparison) {
        return;
    }
    g_autofree char *base = run_text(field(comparison, "base"));
    g_autofree char *run = run_text(field(comparison, "run"));
    size_t worse = item_count(regressions);
    size_t better = item_count(improvements);
    print_line("%zu regression%s and %zu improvement%s from %s to %s.", worse,
               worse == 1 ? "" : "s", better, better == 1 ? "" : "s", base, run);
}
