#include "host/jobs/lot/lot_text.h"

#include <stdio.h>
#include <string.h>

#include "host/base/terminal.h"
#include "host/base/text.h"
#include "host/jobs/lot/decision.h"
#include "host/jobs/lot/document.h"

#define STATE_WIDTH 12
#define BAR_WIDTH 20
#define SERIALS_SHOWN 10

static int count_in(json_object *object, const char *key)
{
    return (int)json_integer(object, key);
}

static struct styled_text state_text(const char *state, int width)
{
    static const struct {
        const char *state;
        enum colour colour;
    } colours[] = {{"good", GREEN},   {"accepted", GREEN}, {"major", RED},          {"minor", RED},
                   {"critical", RED}, {"rejected", RED},   {"bench-error", MAGENTA}};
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
    printf("%d units of %s: %s", count_in(plan, "size"), json_text(plan, "part"),
           json_text(plan, "standard"));
    bool has_level = !field_is(plan, "level", "-");
    if (has_level) {
        printf(", level %s, code letter %s", json_text(plan, "level"),
               json_text(plan, "code_letter"));
    }
    g_autofree char *shown = printable_text(source);
    printf(".\n%s: %s%s.\n\n", has_level ? "Level and AQLs" : "AQLs", shown,
           strcmp(source, ASSUMED_SOURCE) == 0 ? ", since the datasheet gives none" : "");
}

void print_lot_plan(json_object *plan)
{
    int sample_size = 0;
    print_plan_line(plan);
    puts("Class  AQL   Inspection  Sample  Accept  Reject");
    for (int class = 0; class < SAMPLED_CLASS_COUNT; class ++) {
        json_object *entry = field(field(plan, "classes"), class_names[class]);
        sample_size = MAX(sample_size, count_in(entry, "sample_size"));
        printf("%-6s %-5s %-10s  %6d  %6d  %6d%s\n", class_names[class], json_text(entry, "aql"),
               json_text(entry, "severity"), count_in(entry, "sample_size"),
               count_in(entry, "accept"), count_in(entry, "reject"),
               count_in(entry, "sample_size") == count_in(plan, "size") ? "  all units" : "");
    }
    putchar('\n');
    for (int class = 0; class < SAMPLED_CLASS_COUNT; class ++) {
        json_object *entry = field(field(plan, "classes"), class_names[class]);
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
    json_object *lots = field(list, "lots");
    int width = (int)strlen(item_with(lots, "wording", BY_CONCESSION) ? BY_CONCESSION : WITHDRAWN);
    printf(
        "Lot               Opened      %-*s  Tested     Size  Inspection  Part          Supplier\n",
        width, "Decision");
    for (size_t i = 0; i < json_object_array_length(lots); i++) {
        json_object *lot = json_object_array_get_idx(lots, i);
        const char *decision = json_text(lot, "wording");
        printf("%-16s  %.10s  %s  %6d  %7d  %-10s  %-12s  %s%s\n", json_text(lot, "lot"),
               json_text(lot, "opened_at"), state_text(decision ? decision : "open", width).text,
               count_in(lot, "tested"), count_in(lot, "size"), json_text(lot, "severity"),
               json_text(lot, "part"), json_text(lot, "supplier"),
               json_integer(lot, "rehearsal") ? " (rehearsal)" : "");
    }
}

static const char *remark_on(json_object *result)
{
    if (field_flag(result, "conceded")) {
        return " (set aside by concession)";
    }
    if (field_is(result, "verdict", "inconclusive") && field(result, "value")) {
        return " (too close for this meter to tell)";
    }
    return field_flag(result, "counts") && !field_flag(result, "current")
               ? " (it still counts; see 'panelrig lot concede')"
               : "";
}

void print_unit(json_object *unit)
{
    json_object *results = field(unit, "results");
    printf("%4d  %s  %s\n", count_in(unit, "position"),
           state_text(json_text(unit, "state"), STATE_WIDTH).text, json_text(unit, "serial"));
    for (size_t i = 0; i < json_object_array_length(results); i++) {
        json_object *result = json_object_array_get_idx(results, i);
        bool is_metered =
            g_str_has_prefix(json_text(result, "origin"), "meter ") && field(result, "value");
        if (!field_is(result, "verdict", "pass") || is_metered) {
            g_autofree char *finding = printable_text(json_text(result, "finding"));
            printf("        %s%s: %s%s\n",
                   json_integer(result, "current") ? "" : "before the retest, ",
                   json_text(result, "item"), finding, remark_on(result));
        }
    }
}

static void print_next_step(json_object *lot)
{
    json_object *drawn = field(lot, "drawn");
    const char *decision = json_text(lot, "decision");
    const char *outcome = json_text(lot, "outcome");
    const char *rehearsal = json_integer(lot, "rehearsal") ? " (a rehearsal)" : "";
    if (decision) {
        printf("Lot %s is closed: %s%s.\n", json_text(lot, "lot"),
               state_text(json_text(lot, "wording"), 0).text, rehearsal);
    } else if (!g_str_equal(outcome, outcome_names[OUTCOME_UNDECIDED])) {
        printf("Lot %s will be %s%s. 'panelrig lot close' makes that final, and writes the "
               "certificate.\n",
               json_text(lot, "lot"), state_text(json_text(lot, "wording"), 0).text, rehearsal);
    } else {
        printf("Lot %s is undecided%s: %d to test, %d to settle.\n", json_text(lot, "lot"),
               rehearsal, count_in(lot, "to_test"),
               count_in(lot, "unsettled") + count_in(lot, "trials_unfinished"));
    }
    size_t shown = MIN(json_object_array_length(drawn), SERIALS_SHOWN);
    for (size_t i = 0; i < shown; i++) {
        printf("%s%s%s", i ? ", " : "Drawn to be next: ",
               json_object_get_string(json_object_array_get_idx(drawn, i)),
               i + 1 == shown ? "\n" : "");
    }
}

void print_seal(json_object *seal)
{
    FOR_EACH_ITEM (problem, field(seal, "problems")) {
        g_autofree char *text = printable_text(json_object_get_string(problem));
        printf("%s %s.\n", coloured("The seal is broken:", RED, 0).text, text);
    }
    if (field_flag(seal, "intact")) {
        printf("Seal: %s%s\n", json_text(seal, "sha256"),
               field_is(seal, "made_on", "migration") ? " (made on migration, not on closing)"
                                                      : "");
    }
}

static void print_caveats(json_object *lot)
{
    FOR_EACH_ITEM (trial, field(lot, "trials")) {
        printf("Reliability test %s on %s: %s%s.\n", json_text(trial, "test"),
               json_text(trial, "serial"), json_text(trial, "state"),
               field_flag(trial, "conceded") ? ", set aside" : "");
    }
    FOR_EACH_ITEM (concession, field(lot, "concessions")) {
        printf("Concession by %s for %s of %s: %s\n", json_text(concession, "conceded_by"),
               json_text(concession, "item"), json_text(concession, "serial"),
               json_text(concession, "reason"));
    }
    if (count_in(lot, "silent_units") > 0) {
        printf(
            "%s from %d of the units: no answer on the bus, and no pattern held on the glass. The"
            " certificate says so in its title. On a terminal, 'panelrig lot test' shows the "
            "patterns.\n",
            coloured("No sign of life", YELLOW, 0).text, count_in(lot, "silent_units"));
    }
    if (json_text(lot, "bench_suspicion")) {
        printf("%s %s\n", coloured("Check the bench.", YELLOW, 0).text,
               json_text(lot, "bench_suspicion"));
    }
}

void print_lot_progress(json_object *lot)
{
    for (int class = 0; class < CLASS_COUNT; class ++) {
        json_object *entry = field(field(lot, "classes"), class_names[class]);
        if (!entry) {
            continue;
        }
        int inspected = count_in(entry, "inspected");
        int sample_size = count_in(entry, "sample_size");
        g_autofree char *bar =
            g_strnfill((gsize)(BAR_WIDTH * inspected / MAX(sample_size, 1)), '#');
        printf("%s [%-*s] %d of %d, %d defective (accept %d, reject %d)\n", class_names[class],
               BAR_WIDTH, bar, inspected, sample_size, count_in(entry, "defectives"),
               count_in(entry, "accept"), count_in(entry, "reject"));
    }
    print_caveats(lot);
    print_next_step(lot);
    print_seal(field(lot, "seal"));
}

void print_lot_status(json_object *lot)
{
    json_object *units = field(lot, "units");
    printf("Lot %s from %s%s\n", json_text(lot, "lot"), json_text(lot, "supplier"),
           json_integer(lot, "rehearsal") ? ": a REHEARSAL" : "");
    print_plan_line(lot);
    for (size_t i = 0; i < json_object_array_length(units); i++) {
        print_unit(json_object_array_get_idx(units, i));
    }
    fputs(json_object_array_length(units) ? "\n" : "", stdout);
    print_lot_progress(lot);
}
