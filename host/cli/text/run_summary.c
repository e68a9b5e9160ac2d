#include "host/cli/text/run_summary.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "host/base/terminal.h"
#include "host/base/text.h"
#include "host/cli/text/run_problems.h"
#include "host/jobs/run/case_channel.h"
#include "host/judge/result_json.h"

#define VERDICT_WIDTH 12

struct group_totals {
    enum verdict verdict;
    size_t passed;
    size_t warnings;
    const struct timing *tightest;
    const struct frame *frame;
};

static void add_result(struct group_totals *totals, const struct result *result)
{
    for (size_t i = 0; i < result->module->limit_count; i++) {
        const struct timing *timing = &result->timings[i];
        if (timing->margin_ps != NO_TIME &&
            (!totals->tightest || timing->margin_ps < totals->tightest->margin_ps)) {
            totals->tightest = timing;
        }
    }
    for (size_t i = 0; i < result->findings.count; i++) {
        totals->warnings += result->findings.items[i].rule->severity == SEVERITY_WARNING;
    }
}

static struct group_totals total_of(const struct run_group *group)
{
    struct group_totals totals = {0};
    for (size_t i = 0; i < group->cases->len; i++) {
        const struct run_case *item = run_case_at(group, i);
        const struct result *result = item->outcome.result;
        totals.verdict = verdict_graver(totals.verdict, item->outcome.verdict);
        totals.passed += item->outcome.verdict == VERDICT_PASS;
        if (result && !is_unit_case(item->name)) {
            add_result(&totals, result);
        }
        if (result && result->frames.count > 0 && strcmp(item->name, "frame/full") == 0) {
            totals.frame = &result->frames.items[result->frames.count - 1];
        }
    }
    return totals;
}

static void print_group(const struct run_group *group)
{
    struct group_totals totals = total_of(group);
    char margin[64] = "-";
    char frame[64] = "-";
    if (totals.tightest) {
        g_snprintf(margin, sizeof margin, "%s %s", totals.tightest->limit->symbol,
                   duration_text(totals.tightest->margin_ps).text);
    }
    if (totals.frame) {
        g_snprintf(frame, sizeof frame, "%.2f ms", (double)totals.frame->duration_ps / PS_PER_MS);
    }
    if (totals.frame && totals.frame->efficiency > 0) {
        size_t used = strlen(frame);
        g_snprintf(frame + used, sizeof frame - used, ", %.0f %%", 100 * totals.frame->efficiency);
    }
    printf("%-15s %-5s %s %3zu/%-3u %8zu  %-15s %s\n", group->profile->id,
           bus_name(group->bus->bus), verdict_text(totals.verdict, VERDICT_WIDTH).text,
           totals.passed, group->cases->len, totals.warnings, margin, frame);
}

/* A bench that has gone fails every later case in the same words, and skips have few reasons. */
static size_t count_alike(const struct run *run, const struct case_outcome *outcome)
{
    if (outcome->verdict != VERDICT_BENCH_ERROR && outcome->verdict != VERDICT_SKIPPED) {
        return 1;
    }
    size_t count = 0;
    for (size_t i = 0; i < run->groups->len; i++) {
        for (size_t k = 0; k < run_group_at(run, i)->cases->len; k++) {
            const struct case_outcome *other = &run_case_at(run_group_at(run, i), k)->outcome;
            count += other->verdict == outcome->verdict &&
                     g_strcmp0(other->message, outcome->message) == 0;
        }
    }
    return count;
}

static void print_case(const struct run *run, const struct run_group *group,
                       const struct run_case *item, GHashTable *said)
{
    const struct case_outcome *outcome = &item->outcome;
    size_t alike = count_alike(run, outcome);
    if (alike > 1 && !g_hash_table_add(said, outcome->message ? outcome->message : "")) {
        return;
    }
    g_autofree char *message = printable_text(outcome->message ? outcome->message : "");
    if (alike > 1 && outcome->verdict == VERDICT_SKIPPED) {
        printf("%s %zu cases: %s\n", verdict_text(outcome->verdict, 0).text, alike, message);
        return;
    }
    printf("%s %s %s %s: %s\n", verdict_text(outcome->verdict, 0).text, group->profile->id,
           bus_name(group->bus->bus), item->name, message);
    if (alike > 1) {
        printf("    the same in %zu cases\n", alike);
    } else if (outcome->capture_path) {
        printf("    %s\n", outcome->capture_path);
    }
}

static void print_new_notes(const struct notes *notes, GHashTable *said)
{
    for (size_t i = 0; i < notes->count; i++) {
        if (g_hash_table_add(said, notes->items[i].text)) {
            print_line("note: %s", notes->items[i].text);
        }
    }
}

static void print_notes(const struct run_group *group, GHashTable *said)
{
    for (size_t i = 0; i < group->cases->len; i++) {
        const struct case_outcome *outcome = &run_case_at(group, i)->outcome;
        print_new_notes(&outcome->bench_notes, said);
        if (outcome->result && !is_unit_case(run_case_at(group, i)->name)) {
            print_new_notes(&outcome->result->remarks, said);
        }
    }
}

/* The gravest come last, next to the table, where the eye falls. */
static void print_exceptions(const struct run *run)
{
    static const enum verdict order[] = {VERDICT_SKIPPED, VERDICT_INCONCLUSIVE, VERDICT_FAIL,
                                         VERDICT_BENCH_ERROR};
    g_autoptr(GHashTable) said = g_hash_table_new(g_str_hash, g_str_equal);
    for (size_t i = 0; i < run->groups->len; i++) {
        print_notes(run_group_at(run, i), said);
    }
    size_t printed = g_hash_table_size(said);
    for (size_t rank = 0; rank < COUNT_OF(order); rank++) {
        for (size_t i = 0; i < run->groups->len; i++) {
            const struct run_group *group = run_group_at(run, i);
            for (size_t k = 0; k < group->cases->len; k++) {
                if (run_case_at(group, k)->outcome.verdict == order[rank]) {
                    print_case(run, group, run_case_at(group, k), said);
                    printed++;
                }
            }
        }
    }
    fputs(printed ? "\n" : "", stdout);
}

void run_print_summary(const struct run *run)
{
    const struct bench_facts *bench = bench_facts(run->bench);
    size_t passed = 0;
    print_exceptions(run);
    puts("Module          Bus   Verdict      Passed  Warnings  Least margin    Frame, efficiency");
    for (size_t i = 0; i < run->groups->len; i++) {
        print_group(run_group_at(run, i));
        passed += total_of(run_group_at(run, i)).passed;
    }
    run_print_problems(run);
    printf("\n%s: %zu of %zu cases passed in %.1f s, with the driver '%s' on %s%s.\n",
           verdict_text(run->verdict, 0).text, passed, run->case_count, run->duration_s,
           run->request.driver,
           !run->request.bench.path ? "an emulated bench"
           : bench->emulated        ? "the emulated bench "
                                    : "the bench ",
           run->request.bench.path ? run_bench_name(run) : "");
    printf("Stored as run %" PRId64 " in %s.\n", run->id, run->request.results_folder);
}

void run_print_plan(const struct run *run)
{
    for (size_t i = 0; i < run->groups->len; i++) {
        const struct run_group *group = run_group_at(run, i);
        printf("%s%s on %s\n", i ? "\n" : "", group->profile->id, bus_name(group->bus->bus));
        for (size_t k = 0; k < group->cases->len; k++) {
            const struct run_case *item = run_case_at(group, k);
            printf("  %-28s %s%s\n", item->name, item->skip_reason ? "skipped: " : "",
                   item->skip_reason ? item->skip_reason : item->about);
        }
    }
}

json_object *run_to_json(const struct run *run)
{
    json_object *document = json_new_document();
    if (run->id) {
        json_set_integer(document, "run", run->id);
        json_set_text(document, "verdict", verdict_name(run->verdict));
    }
    json_set_text(document, "bench", run_bench_name(run));
    json_set_flag(document, "emulated", bench_facts(run->bench)->emulated);
    json_set_text(document, "driver", run->request.driver);
    json_set_flag(document, "strict", run->request.strict);
    json_add_waivers(document, run->request.waivers);
    json_object *cases = json_add_array(document, "cases");
    for (size_t i = 0; i < run->groups->len; i++) {
        const struct run_group *group = run_group_at(run, i);
        for (size_t k = 0; k < group->cases->len; k++) {
            const struct run_case *item = run_case_at(group, k);
            json_object *entry = json_append_object(cases);
            json_set_text(entry, "module", group->profile->id);
            json_set_text(entry, "bus", bus_name(group->bus->bus));
            json_set_text(entry, "case", item->name);
            json_set_text(entry, "about", item->about);
            json_set_text(entry, "verdict",
                          item->done ? verdict_name(item->outcome.verdict) : NULL);
            json_set_text(entry, "message", item->done ? item->outcome.message : item->skip_reason);
            json_set_text(entry, "capture", item->outcome.capture_path);
            json_add_notes(entry, "notes", &item->outcome.bench_notes);
            if (item->outcome.result) {
                json_add_glass(entry, item->outcome.result->glass);
                json_add_notes(entry, "waived", &item->outcome.result->waived);
            }
            if (item->outcome.figures) {
                json_object_object_add(entry, "figures", json_object_get(item->outcome.figures));
            }
        }
    }
    return document;
}
