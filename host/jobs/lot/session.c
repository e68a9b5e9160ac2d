#include "host/jobs/lot/session.h"

#include <stdio.h>

#include "host/base/process.h"
#include "host/base/terminal.h"
#include "host/base/text.h"
#include "host/jobs/lot/decision.h"
#include "host/jobs/lot/document.h"
#include "host/jobs/lot/keyboard.h"
#include "host/jobs/lot/lot_text.h"
#include "host/jobs/lot/names.h"
#include "host/jobs/lot/rehearsal.h"

#define ORIGIN "terminal"

/* A planted fault is for the lot's units. */
static struct bench_choice sound_bench(const struct session *session)
{
    struct bench_choice bench = session->bench;
    bench.fault = NULL;
    return bench;
}

/* Asks again after an answer that cannot be stored. NULL for an empty one. */
static char *ask_remark(const char *question)
{
    for (;;) {
        g_autofree char *answer = ask_line(question, NULL);
        g_autoptr(GError) error = NULL;
        if (!answer || !*answer || remark_check("That", answer, &error)) {
            return answer && *answer ? g_steal_pointer(&answer) : NULL;
        }
        printf("%s.\n", error->message);
    }
}

bool session_known_good(const struct session *session, bool *passed, GError **error)
{
    struct checklist checklist = {session->lot};
    struct onlooker onlooker = checklist_onlooker(&checklist);
    g_autofree char *serial =
        ask_line("Plug in the KNOWN-GOOD unit. Its serial number, or just Enter:", NULL);
    *passed = false;
    if (!serial) {
        return true;
    }
    g_autoptr(unit_run_t) run =
        unit_run_plan(session->lot, &(struct unit_order){sound_bench(session), &onlooker}, error);
    if (!run || !unit_run_known_good(run, *serial ? serial : NULL, error)) {
        return false;
    }
    print_unit_tests(unit_run_cases(run), false);
    if (!checklist.stopped && unit_run_can_be_waived(run)) {
        puts("These tests cannot condemn a unit until the known-good one passes them. Check the "
             "wiring.");
        g_autofree char *waiver =
            ask_remark("To go on without them, by concession, type why. Otherwise just Enter:");
        *passed = waiver;
        return !waiver || unit_run_waive(run, waiver, session->inspector, error);
    }
    *passed = !checklist.stopped && unit_run_cases(run)->verdict == VERDICT_PASS;
    puts(*passed ? "The known-good unit passed, so the bench is in order."
                 : "The bench is not proven. Check its wiring, and start again.");
    return true;
}

static bool ensure_known_good(const struct session *session, bool *ready, GError **error)
{
    struct onlooker onlooker = {0};
    struct unit_run *run =
        unit_run_plan(session->lot, &(struct unit_order){session->bench, &onlooker}, error);
    if (!run) {
        return false;
    }
    *ready = unit_run_is_vouched_for(run);
    rehearsal_warn(session->lot, bench_facts(unit_run_cases(run)->bench)->emulated);
    unit_run_free(run); /* a bench has one user at a time */
    return *ready || session_known_good(session, ready, error);
}

/* Stored before anybody is asked anything, and after an interruption too if a test had failed. */
static bool test_bus(const struct session *session, struct checklist *checklist,
                     enum telling telling, GError **error)
{
    struct entry *entry = checklist->entry;
    g_autoptr(unit_run_t) run =
        unit_run_plan(session->lot, &(struct unit_order){session->bench}, error);
    if (!run) {
        return false;
    }
    if (checklist->unattended) {
        rehearsal_warn(session->lot, bench_facts(unit_run_cases(run)->bench)->emulated);
    }
    bool finished = unit_run_unit(run, entry, error);
    bool stored = entry->run && entry_record(session->lot, entry, finished ? error : NULL);
    if (finished && telling != TELL_NOTHING) {
        print_unit_tests(unit_run_cases(run), telling == TELL_ALL);
    }
    return finished && stored;
}

static bool show_patterns(const struct session *session, struct checklist *checklist,
                          enum telling telling, GError **error)
{
    struct onlooker onlooker = checklist_onlooker(checklist);
    g_autoptr(unit_run_t) run =
        unit_run_plan(session->lot, &(struct unit_order){session->bench, &onlooker, true}, error);
    if (!run) {
        return false;
    }
    checklist->run = run;
    bool finished = unit_run_unit(run, checklist->entry, error);
    checklist->stopped |= !finished;
    checklist_end_patterns(checklist, unit_run_cases(run));
    checklist->run = NULL;
    if (finished && telling != TELL_NOTHING) {
        print_unit_tests(unit_run_cases(run), false);
    }
    return finished;
}

static bool hand_over_error(struct checklist *checklist, bool finished, GError **error)
{
    if (checklist->error) {
        g_propagate_error(finished ? error : NULL, g_steal_pointer(&checklist->error));
        return false;
    }
    return finished;
}

bool session_use_bench(const struct session *session, struct checklist *checklist,
                       enum telling telling, GError **error)
{
    const struct entry *entry = checklist->entry;
    bool needs_bus = entry->retest_reason || lot_lacks(session->lot, entry->serial, BUS_ITEM);
    if (needs_bus && !test_bus(session, checklist, telling, error)) {
        return false;
    }
    bool finished = !checklist_needs_patterns(checklist) ||
                    !unit_can_show_patterns(session->lot, entry->serial) ||
                    show_patterns(session, checklist, telling, error);
    return hand_over_error(checklist, finished, error);
}

/* False if the unit is to be left as it is. */
static bool may_test(const struct lot *lot, struct entry *entry)
{
    g_autoptr(GError) error = NULL;
    if (!entry_check(lot, entry, &error) || !lot_check_not_known_good(lot, entry->serial, &error)) {
        printf("%s.\n", error->message);
        return false;
    }
    g_autoptr(json_object) unit = lot_unit_document(lot, entry->serial);
    if (!unit || g_str_equal(json_text(unit, "state"), "incomplete")) {
        return true;
    }
    print_unit(unit);
    entry->retest_reason =
        ask_remark("It has been tested. To test it again, type why. Otherwise just Enter:");
    return entry->retest_reason;
}

static bool test_unit(const struct session *session, const char *serial, bool *go_on,
                      GError **error)
{
    g_autoptr(entry_t) entry = entry_new(serial, ORIGIN, session->inspector);
    struct checklist checklist = {session->lot, entry, session->bench_file};
    if (!may_test(session->lot, entry)) {
        return true;
    }
    bool finished =
        !session->lot->uses_bench || session_use_bench(session, &checklist, TELL_FAILURES, error);
    if (finished) {
        checklist_ask_rest(&checklist);
    }
    finished = hand_over_error(&checklist, finished, error);
    g_autoptr(json_object) unit = lot_unit_document(session->lot, serial);
    if (unit) {
        print_unit(unit);
    }
    *go_on = !checklist.stopped;
    if (checklist.stopped) {
        puts("Stopped. 'panelrig lot test' goes on from here.");
    }
    return finished;
}

static void print_unsettled(json_object *lot)
{
    json_object *units = json_object_object_get(lot, "units");
    for (size_t i = 0; i < json_object_array_length(units); i++) {
        json_object *unit = json_object_array_get_idx(units, i);
        if (!is_settled(json_text(unit, "state"))) {
            printf("Still to be settled: %s (%s)\n", json_text(unit, "serial"),
                   json_text(unit, "state"));
        }
    }
}

/* A decided lot ends the session, unless it was decided before: then the user came to retest. */
static bool take_turn(const struct session *session, bool first, bool *go_on, GError **error)
{
    g_autoptr(json_object) lot = lot_document(session->lot, DOCUMENT_OF_RECORDS, error);
    if (!lot) {
        return false;
    }
    putchar('\n');
    print_lot_progress(lot);
    print_unsettled(lot);
    if (json_text(lot, "bench_suspicion") &&
        ask_key("Test the known-good unit now? [y/n]", "yn", NULL) == 'y') {
        return session_known_good(session, go_on, error);
    }
    bool decided = !g_str_equal(json_text(lot, "outcome"), outcome_names[OUTCOME_UNDECIDED]);
    g_autofree char *serial =
        (decided && !first) || interrupt_requested()
            ? NULL
            : ask_line("\nPlug in a unit. Scan or type its serial number (just Enter stops):",
                       NULL);
    *go_on = serial && *serial;
    return !*go_on || test_unit(session, serial, go_on, error);
}

bool session_run(const struct session *session, GError **error)
{
    bool go_on = true;
    g_autoptr(json_object) lot = lot_document(session->lot, DOCUMENT_OF_RECORDS, error);
    if (!lot) {
        return false;
    }
    printf("Lot %s from %s: %s.\nAnswer each check with y if it holds, n if not, or q to stop for "
           "now.\n",
           session->lot->name, json_text(lot, "supplier"), json_text(lot, "part"));
    if (json_text(lot, "conditions")) {
        g_autofree char *conditions = printable_text(json_text(lot, "conditions"));
        printf("How to look: %s.\n", conditions);
    }
    if (session->lot->uses_bench && !ensure_known_good(session, &go_on, error)) {
        return false;
    }
    for (bool first = true; go_on && !interrupt_requested(); first = false) {
        if (!take_turn(session, first, &go_on, error)) {
            return false;
        }
    }
    return true;
}
