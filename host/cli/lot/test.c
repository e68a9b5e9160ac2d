/* `lot test`: a session on a terminal, or one unit from flags. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "host/base/process.h"
#include "host/base/terminal.h"
#include "host/base/text.h"
#include "host/cli/lot/lot_commands.h"
#include "host/cli/text/run_summary.h"
#include "host/jobs/lot/decision.h"
#include "host/jobs/lot/document.h"
#include "host/jobs/lot/lot_text.h"
#include "host/jobs/lot/names.h"
#include "host/jobs/lot/rehearsal.h"
#include "host/jobs/lot/session.h"

typedef struct test_flags {
    char *bench;
    char *fault;
    char *inspector;
    char *serial;
    char *waiver;
    char *retest;
    char *note;
    char **failed;
    char **readings;
    gboolean known_good;
    gboolean checks_pass;
} test_flags_t;

static void test_flags_clear(struct test_flags *flags)
{
    char *const texts[] = {flags->bench,  flags->fault,  flags->inspector, flags->serial,
                           flags->waiver, flags->retest, flags->note};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        g_free(texts[i]);
    }
    g_strfreev(flags->failed);
    g_strfreev(flags->readings);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(test_flags_t, test_flags_clear)

static bool fill_entry(const struct lot *lot, const struct test_flags *flags, struct entry *entry,
                       GError **error)
{
    entry->note = g_strdup(flags->note);
    entry->retest_reason = g_strdup(flags->retest);
    if (!add_flagged_results(lot, flags->failed, flags->readings, entry, error)) {
        return false;
    }
    if (flags->checks_pass) {
        entry_pass_other_checks(entry, lot);
    }
    return name_check("--serial", flags->serial, error) && entry_check(lot, entry, error) &&
           lot_check_not_known_good(lot, entry->serial, error);
}

static int exit_status_of_state(const char *state)
{
    if (is_settled(state)) {
        return strcmp(state, "good") == 0 ? EXIT_PASS : EXIT_FAIL;
    }
    return strcmp(state, "bench-error") == 0 ? EXIT_BENCH_ERROR : EXIT_INCONCLUSIVE;
}

static int report_unit(const struct lot *lot, const char *serial, bool json, GError **error)
{
    g_autoptr(json_object) unit = lot_unit_document(lot, serial);
    g_autoptr(json_object) document = lot_document(lot, DOCUMENT_OF_RECORDS, error);
    if (!document || !unit) {
        return EXIT_BENCH_ERROR;
    }
    if (json) {
        json_object_object_del(document, "units");
        json_object_object_add(document, "unit", json_object_get(unit));
        json_print(document);
    } else {
        print_unit(unit);
        print_lot_progress(document);
    }
    if (g_str_equal(json_text(unit, "state"), "incomplete")) {
        say("%s still needs visual checks or a required reading: give them with --checks-pass, "
            "--failed and --reading, on a"
            " terminal, or with 'panelrig lot import'",
            serial);
    }
    return exit_status_of_state(json_text(unit, "state"));
}

/* Flags may fill in what a unit lacks. All else about a unit that has results is a retest. */
static int test_unit(const struct session *session, const struct test_flags *flags, bool json,
                     GError **error)
{
    const struct lot *lot = session->lot;
    g_autoptr(entry_t) entry = entry_new(flags->serial, "flags", session->inspector);
    if (!fill_entry(lot, flags, entry, error)) {
        return EXIT_BAD_INPUT;
    }
    bool needs_bus =
        lot->uses_bench &&
        (flags->retest || lot_verdict_of(lot, entry->serial, BUS_ITEM) == VERDICT_NOT_MEASURED);
    struct checklist checklist = {lot, entry, session->bench_file, .unattended = true};
    if (!needs_bus && !entry_has_news(lot, entry) && !checklist_needs_patterns(&checklist)) {
        g_autoptr(json_object) unit = lot_unit_document(lot, entry->serial);
        error_set(error, EXIT_BAD_INPUT,
                  unit ? "%s has been tested, and a serial number counts once; to test it again, "
                         "add --retest REASON"
                       : "%s: give its results with --checks-pass, --failed or --reading",
                  entry->serial);
        return EXIT_BAD_INPUT;
    }
    if ((!needs_bus && !entry_record(lot, entry, error)) ||
        (lot->uses_bench &&
         !session_use_bench(session, &checklist, json ? TELL_NOTHING : TELL_ALL, error))) {
        return EXIT_BENCH_ERROR;
    }
    return report_unit(lot, entry->serial, json, error);
}

static int test_known_good(const struct session *session, const struct test_flags *flags, bool json,
                           GError **error)
{
    g_autoptr(unit_run_t) run =
        unit_run_plan(session->lot, &(struct unit_order){session->bench}, error);
    if (!run || !unit_run_known_good(run, flags->serial, error)) {
        return EXIT_BENCH_ERROR;
    }
    const struct run *cases = unit_run_cases(run);
    rehearsal_warn(session->lot, bench_facts(cases->bench)->emulated);
    bool waived = flags->waiver && unit_run_can_be_waived(run) &&
                  unit_run_waive(run, flags->waiver, session->inspector, error);
    if (flags->waiver && !waived && cases->verdict != VERDICT_PASS && !*error) {
        say("nothing was waived: the tests of the wires and of a sign of life cannot be");
    }
    if (json) {
        g_autoptr(json_object) document = run_to_json(cases);
        json_set_flag(document, "waived", waived);
        json_print(document);
    } else {
        print_unit_tests(cases, true);
        puts(cases->verdict == VERDICT_PASS
                 ? "The known-good unit passed, so the bench is in order."
             : waived ? "The tests that it did not pass are left out for this lot, which can "
                        "then be accepted only by concession."
                      : "The tests that it did not pass cannot condemn a unit. Check the wiring, "
                        "and test it again.");
    }
    return waived ? EXIT_PASS : (int)exit_status_of_verdict(cases->verdict);
}

static bool check_flags(const struct lot *lot, const struct test_flags *flags, bool json,
                        GError **error)
{
    bool has_results =
        flags->failed || flags->readings || flags->checks_pass || flags->retest || flags->note;
    const struct {
        bool holds;
        const char *message;
    } mistakes[] = {
        {has_results && (flags->known_good || !flags->serial),
         "results and retests are of a unit of the lot; name it with --serial, without "
         "--known-good"},
        {flags->waiver && !flags->known_good, "--waive goes with --known-good"},
        {!lot->uses_bench && (flags->known_good || flags->bench || flags->fault),
         "this lot was opened with --without-bench; give only a unit's checks and readings"},
        {!flags->serial && !flags->known_good && (json || !isatty(STDIN_FILENO)),
         "without a terminal, or with --json, name one unit with --serial, or give --known-good"},
    };
    for (size_t i = 0; i < COUNT_OF(mistakes); i++) {
        if (mistakes[i].holds) {
            return input_error(error, "%s", mistakes[i].message);
        }
    }
    return remark_check("--waive", flags->waiver, error);
}

static int carry_out(const struct session *session, const struct test_flags *flags, bool json,
                     GError **error)
{
    bool passed = false;
    interrupt_watch();
    if (flags->known_good && isatty(STDIN_FILENO) && !json && !flags->serial && !flags->waiver &&
        !flags->fault) {
        return session_known_good(session, &passed, error) && passed ? EXIT_PASS : EXIT_FAIL;
    }
    if (flags->known_good) {
        return test_known_good(session, flags, json, error);
    }
    if (flags->serial) {
        return test_unit(session, flags, json, error);
    }
    session_run(session, error);
    return (int)lot_exit_status(session->lot);
}

static int run(const struct cli_command *command, char ***arguments, GError **error)
{
    g_auto(test_flags_t) flags = {0};
    const GOptionEntry own[] = {
        TEXT_OPTION("bench", &flags.bench,
                    "A bench file (default: the emulated bench, for a rehearsal)", "FILE"),
        TEXT_OPTION("fault", &flags.fault, "Give the emulated unit a defect", "NAME"),
        FLAG_OPTION("known-good", &flags.known_good,
                    "Test the known-good unit, to prove the bench"),
        TEXT_OPTION("waive", &flags.waiver, "Leave out the tests that the known-good unit fails",
                    "REASON"),
        TEXT_OPTION("serial", &flags.serial, "Test this one unit, with no prompts", "SERIAL"),
        FLAG_OPTION("checks-pass", &flags.checks_pass,
                    "It meets every visual check that --failed does not name"),
        LIST_OPTION("failed", &flags.failed, "A visual check that it fails; may be repeated",
                    "CHECK"),
        LIST_OPTION("reading", &flags.readings, "From another instrument; may be repeated",
                    "NAME=VALUE"),
        TEXT_OPTION("note", &flags.note, "A remark for the certificate", "TEXT"),
        TEXT_OPTION("retest", &flags.retest, "Test it again; a defect counts until it is conceded",
                    "REASON"),
        INSPECTOR_OPTION(&flags.inspector),
        {0}};
    g_auto(options_t) options = {0};
    g_auto(held_lot_t) held = {0};
    struct usage usage = {OPTION_SAMPLERATE | OPTION_RESULTS | OPTION_JSON, own, 0, 1};
    if (!options_parse(command, usage, arguments, &options, error) ||
        !hold_lot(&options, options.operands[0], &held, error) ||
        !lot_check_open(held.lot, error) || !check_flags(held.lot, &flags, options.json, error)) {
        return EXIT_BAD_INPUT;
    }
    g_autoptr(bench_file_t) bench_file = flags.bench ? bench_file_load(flags.bench, error) : NULL;
    if (flags.bench && !bench_file) {
        return EXIT_BAD_INPUT;
    }
    struct session session = {held.lot,
                              {flags.bench, options.samplerate_hz, flags.fault},
                              inspector_name(flags.inspector, error),
                              bench_file};
    return session.inspector ? carry_out(&session, &flags, options.json, error) : EXIT_BAD_INPUT;
}

const struct cli_command lot_test_command = {
    "lot test",
    0,
    "[LOT]",
    "Test the units, one after another",
    "On a terminal it asks for all that it needs, and goes on where it was stopped.\n"
    "With --serial the exit status is the unit's: 0 good, 1 defective, 3 or 4 still to be "
    "settled.\n\n"
    "Examples:\n"
    "  panelrig lot test --bench bench.yaml\n"
    "  panelrig lot test --known-good --serial GOLD-1\n"
    "  panelrig lot test --serial A17 --checks-pass --failed spots --reading idd=0.4\n",
    run};
