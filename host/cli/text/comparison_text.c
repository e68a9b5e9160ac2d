#include "host/cli/text/comparison_text.h"

#include <stdio.h>

#include "host/base/terminal.h"
#include "host/base/text.h"

static void print_change(json_object *change)
{
    size_t cases = item_count(field(change, "cases"));
    g_autofree char *others = cases > 1 ? g_strdup_printf(" and %zu more", cases - 1) : NULL;
    if (cases == 0) {
        print_line("  %s", json_text(change, "message"));
        return;
    }
    print_line("  %s %s %s%s: %s", json_text(change, "module"), json_text(change, "bus"),
               json_text(change, "case"), others ? others : "", json_text(change, "message"));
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

static char *run_text(json_object *run)
{
    return g_strdup_printf("run %s (%s%s)", json_text(run, "run"), json_text(run, "verdict"),
                           field_flag(run, "emulated") ? ", emulated" : "");
}

/* The gravest come last, next to the sum, where the eye falls. */
void comparison_print(json_object *comparison, json_object *flips)
{
    json_object *regressions = field(comparison, "regressions");
    json_object *improvements = field(comparison, "improvements");
    print_list("Improvements", GREEN, improvements, print_change);
    print_list("Verdicts that flip", YELLOW, flips, print_flip);
    print_list("The runs differ", YELLOW, field(comparison, "differences"), print_difference);
    print_list("Regressions", RED, regressions, print_change);
    g_autofree char *base = run_text(field(comparison, "base"));
    g_autofree char *run = run_text(field(comparison, "run"));
    size_t worse = item_count(regressions);
    size_t better = item_count(improvements);
    print_line("%zu regression%s and %zu improvement%s from %s to %s.", worse,
               worse == 1 ? "" : "s", better, better == 1 ? "" : "s", base, run);
}
