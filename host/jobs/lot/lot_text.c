#include "host/jobs/lot/lot_text.h"

#include <stdio.h>
#include <string.h>

#include "host/base/terminal.h"
#include "host/base/text.h"
#include "host/jobs/lot/lot.h"

#define STATE_WIDTH 12
#define BAR_WIDTH 20
#define SERIALS_SHOWN 10

static json_object *child(json_object *object, const char *key)
{
    return json_object_object_get(object, key);
}

static int count_in(json_object *object, const char *key)
{
    return (int)json_integer(object, key);
}

static struct styled_text state_text(const char *state, int width)
{
    static const struct {
        const char *state;
        enum colour colour;
    } colours[] = {{"good", GREEN}, {"accepted", GREEN}, {"major", RED},
                   {"minor", RED},  {"rejected", RED},   {"bench-error", MAGENTA}};
    for (size_t i = 0; i < COUNT_OF(colours); i++) {
        if (strcmp(colours[i].state, state) == 0) {
            return coloured(state, colours[i].colour, width);
        }
    }
    return coloured(state, YELLOW, width);
}

static void print_plan_line(json_object *plan)
{
    const char *source = json_text(plan, "plan_source");
    printf("%d units of %s: %s, level %s, code letter %s.\n", count_in(plan, "size"),
           json_text(plan, "part"), json_text(plan, "standard"), json_text(plan, "level"),
           json_text(plan, "code_letter"));
    g_autofree char *shown = printable_text(source);
    printf("Level and AQLs: %s%s.\n\n", shown,
           strcmp(source, ASSUMED_SOURCE) == 0 ? ", since the datasheet gives none" : "");
}

void print_lot_plan(json_object *plan)
{
    int sample_size = 0;
    print_plan_line(plan);
    puts("Class  AQL   Inspection  Sample  Accept  Reject");
    for (int class = 0; class < CLASS_COUNT; class ++) {
        json_object *entry = child(child(plan, "classes"), class_names[class]);
        sample_size = MAX(sample_size, count_in(entry, "sample_size"));
        printf("%-6s %-5s %-10s  %6d  %6d  %6d%s\n", class_names[class], json_text(entry, "aql"),
               json_text(entry, "severity"), count_in(entry, "sample_size"),
               count_in(entry, "accept"), count_in(entry, "reject"),
               count_in(entry, "sample_size") == count_in(plan, "size") ? "  all units" : "");
    }
    putchar('\n');
    for (int class = 0; class < CLASS_COUNT; class ++) {
        json_object *entry = child(child(plan, "classes"), class_names[class]);
        if (!g_str_equal(json_text(entry, "severity"), "normal") && json_text(entry, "why")) {
            printf("Inspection for %s defects is %s: %s.\n", class_names[class],
                   json_text(entry, "severity"), json_text(entry, "why"));
        } else if (json_integer(entry, "may_reduce")) {
            printf("The history allows reduced inspection for %s defects, if production is steady:"
                   " --severity reduced --reason TEXT.\n",
                   class_names[class]);
        }
    }
    if (sample_size == count_in(plan, "size")) {
        printf("Test all %d units, in a random order.\n", sample_size);
    } else {
        printf("Test %d units, drawn at random from the whole lot.\n", sample_size);
    }
}

void print_lot_list(json_object *list)
{
    json_object *lots = child(list, "lots");
    puts("Lot               Opened      Decision   Tested     Size  Inspection  Part          "
         "Supplier");
    for (size_t i = 0; i < json_object_array_length(lots); i++) {
        json_object *lot = json_object_array_get_idx(lots, i);
        const char *decision = json_text(lot, "decision");
        printf("%-16s  %.10s  %s  %6d  %7d  %-10s  %-12s  %s%s\n", json_text(lot, "lot"),
               json_text(lot, "opened_at"), state_text(decision ? decision : "open", 9).text,
               count_in(lot, "tested"), count_in(lot, "size"), json_text(lot, "severity"),
               json_text(lot, "part"), json_text(lot, "supplier"),
               json_integer(lot, "rehearsal") ? " (rehearsal)" : "");
    }
}

void print_unit(json_object *unit)
{
    json_object *results = child(unit, "results");
    printf("%4d  %s  %s\n", count_in(unit, "position"),
           state_text(json_text(unit, "state"), STATE_WIDTH).text, json_text(unit, "serial"));
    for (size_t i = 0; i < json_object_array_length(results); i++) {
        json_object *result = json_object_array_get_idx(results, i);
        if (!g_str_equal(json_text(result, "verdict"), "pass")) {
            g_autofree char *finding = printable_text(json_text(result, "finding"));
            printf("        %s%s: %s\n",
                   json_integer(result, "current") ? "" : "before the retest, ",
                   json_text(result, "item"), finding);
        }
    }
}

static void print_next_step(json_object *lot)
{
    json_object *drawn = child(lot, "drawn");
    const char *decision = json_text(lot, "decision");
    const char *outcome = json_text(lot, "outcome");
    const char *rehearsal = json_integer(lot, "rehearsal") ? " (a rehearsal)" : "";
    if (decision) {
        printf("Lot %s is closed: %s%s.\n", json_text(lot, "lot"), state_text(decision, 0).text,
               rehearsal);
    } else if (!g_str_equal(outcome, outcome_names[OUTCOME_UNDECIDED])) {
        printf("Lot %s will be %s%s. 'panelrig lot close' makes that final, and writes the "
               "certificate.\n",
               json_text(lot, "lot"), state_text(outcome, 0).text, rehearsal);
    } else {
        printf("Lot %s is undecided%s: %d to test, %d to settle.\n", json_text(lot, "lot"),
               rehearsal, count_in(lot, "to_test"), count_in(lot, "unsettled"));
    }
    size_t shown = MIN(json_object_array_length(drawn), SERIALS_SHOWN);
    for (size_t i = 0; i < shown; i++) {
        printf("%s%s%s", i ? ", " : "Drawn to be next: ",
               json_object_get_string(json_object_array_get_idx(drawn, i)),
               i + 1 == shown ? "\n" : "");
    }
}

void print_lot_progress(json_object *lot)
{
    for (int class = 0; class < CLASS_COUNT; class ++) {
        json_object *entry = child(child(lot, "classes"), class_names[class]);
        int inspected = count_in(entry, "inspected");
        int sample_size = count_in(entry, "sample_size");
        g_autofree char *bar =
            g_strnfill((gsize)(BAR_WIDTH * inspected / MAX(sample_size, 1)), '#');
        printf("%s [%-*s] %d of %d, %d defective (accept %d, reject %d)\n", class_names[class],
               BAR_WIDTH, bar, inspected, sample_size, count_in(entry, "defectives"),
               count_in(entry, "accept"), count_in(entry, "reject"));
    }
    if (json_text(lot, "bench_suspicion")) {
        printf("%s %s\n", coloured("Check the bench.", YELLOW, 0).text,
               json_text(lot, "bench_suspicion"));
    }
    print_next_step(lot);
}

void print_lot_status(json_object *lot)
{
    json_object *units = child(lot, "units");
    printf("Lot %s from %s%s\n", json_text(lot, "lot"), json_text(lot, "supplier"),
           json_integer(lot, "rehearsal") ? ": a REHEARSAL" : "");
    print_plan_line(lot);
    for (size_t i = 0; i < json_object_array_length(units); i++) {
        print_unit(json_object_array_get_idx(units, i));
    }
    fputs(json_object_array_length(units) ? "\n" : "", stdout);
    print_lot_progress(lot);
}

static struct short_text time_in(json_object *figure, const char *key)
{
    return duration_text((int64_t)(json_object_get_double(child(figure, key)) * PS_PER_NS));
}

static void print_shmoo(json_object *plot)
{
    json_object *xs = child(child(plot, "x"), "values_ns");
    json_object *ys = child(child(plot, "y"), "values_ns");
    printf("%8s%s by row, %s by column, in ns; + reads back\n%14s", "",
           json_text(child(plot, "y"), "name"), json_text(child(plot, "x"), "name"), "");
    for (size_t x = json_object_array_length(xs); x-- > 0;) {
        printf("%5d", json_object_get_int(json_object_array_get_idx(xs, x)));
    }
    for (size_t y = 0; y < json_object_array_length(ys); y++) {
        const char *row = json_object_get_string(json_object_array_get_idx(child(plot, "rows"), y));
        printf("\n%14d", json_object_get_int(json_object_array_get_idx(ys, y)));
        for (size_t x = strlen(row); x-- > 0;) {
            printf("%5c", row[x]);
        }
    }
    putchar('\n');
}

static void print_figure(json_object *figure)
{
    if (child(figure, "rows")) {
        print_shmoo(figure);
        return;
    }
    printf("%8s%s %s", "", json_integer(figure, "swept") ? "works down to" : "takes",
           time_in(figure, "value_ns").text);
    if (child(figure, "fails_ns")) {
        printf(", fails at %s", time_in(figure, "fails_ns").text);
    }
    printf("; limit %s\n",
           child(figure, "limit_ns") ? time_in(figure, "limit_ns").text : "unknown");
}

void print_unit_tests(const struct run *run, bool in_full)
{
    for (size_t i = 0; i < run->groups->len; i++) {
        const struct run_group *group = run_group_at(run, i);
        for (size_t k = 0; k < group->cases->len; k++) {
            const struct run_case *item = run_case_at(group, k);
            const struct case_outcome *outcome = &item->outcome;
            if (!item->done || (!in_full && outcome->verdict <= VERDICT_PASS)) {
                continue;
            }
            g_autofree char *message =
                printable_text(outcome->message ? outcome->message : item->about);
            printf("%s %s %s: %s\n", verdict_text(outcome->verdict, 0).text, group->profile->id,
                   item->name, message);
            for (size_t n = 0;
                 in_full && outcome->figures && n < json_object_array_length(outcome->figures);
                 n++) {
                print_figure(json_object_array_get_idx(outcome->figures, n));
            }
        }
    }
}
