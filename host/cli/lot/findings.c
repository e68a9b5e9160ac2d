/* `lot concede`, `lot attach` and `lot reliability`. */
#include "host/cli/lot/lot_commands.h"
#include "host/jobs/lot/decision.h"
#include "host/jobs/lot/defects.h"
#include "host/jobs/lot/names.h"
#include "host/jobs/lot/trial.h"

#define DEFECT_OPTIONS(serial, item)                     \
    TEXT_OPTION("serial", serial, "The unit", "SERIAL"), \
        TEXT_OPTION("item", item, "Its defect, if it has several", "NAME")

static bool hold_named_lot(const struct cli_command *command, const GOptionEntry *own,
                           char ***arguments, struct options *options, struct held_lot *held,
                           GError **error)
{
    struct usage usage = {OPTION_RESULTS | OPTION_JSON, own, 0, 1};
    return options_parse(command, usage, arguments, options, error) &&
           hold_lot(options, options->operands[0], held, error);
}

static int run_concede(const struct cli_command *command, char ***arguments, GError **error)
{
    g_autofree char *serial = NULL;
    g_autofree char *item = NULL;
    g_autofree char *reason = NULL;
    g_autofree char *person = NULL;
    const GOptionEntry own[] = {DEFECT_OPTIONS(&serial, &item),
                                TEXT_OPTION("reason", &reason, "Why it is not to count", "TEXT"),
                                TEXT_OPTION("by", &person, "Who answers for that", "NAME"),
                                {0}};
    g_auto(options_t) options = {0};
    g_auto(held_lot_t) held = {0};
    if (hold_named_lot(command, own, arguments, &options, &held, error) &&
        lot_concede(held.lot, (struct defect_name){serial, item}, reason, person, error)) {
        print_lot_as_changed(held.lot, options.json, error);
    }
    return EXIT_PASS;
}

static int run_attach(const struct cli_command *command, char ***arguments, GError **error)
{
    g_autofree char *serial = NULL;
    g_autofree char *item = NULL;
    g_autofree char *inspector = NULL;
    g_auto(GStrv) paths = NULL;
    const GOptionEntry own[] = {
        DEFECT_OPTIONS(&serial, &item),
        LIST_OPTION("photo", &paths, "A JPEG or PNG file; may be repeated", "FILE"),
        INSPECTOR_OPTION(&inspector),
        {0}};
    g_auto(options_t) options = {0};
    g_auto(held_lot_t) held = {0};
    const char *person =
        hold_named_lot(command, own, arguments, &options, &held, error) &&
                (paths || input_error(error, "name the photograph with --photo FILE"))
            ? inspector_name(inspector, error)
            : NULL;
    if (person && lot_attach(held.lot, (struct defect_name){serial, item}, paths, person, error)) {
        print_lot_as_changed(held.lot, options.json, error);
    }
    return EXIT_PASS;
}

static int run_reliability(const struct cli_command *command, char ***arguments, GError **error)
{
    g_autofree char *test = NULL;
    g_autofree char *serial = NULL;
    g_autofree char *inspector = NULL;
    g_auto(GStrv) first = NULL;
    g_auto(GStrv) last = NULL;
    g_auto(GStrv) failed = NULL;
    gboolean checks_pass = false;
    const GOptionEntry own[] = {
        TEXT_OPTION("test", &test, "One of the datasheet's, such as heat-storage", "NAME"),
        TEXT_OPTION("serial", &serial, "The unit", "SERIAL"),
        LIST_OPTION("before", &first, "A reading before the test; may be repeated", "NAME=VALUE"),
        LIST_OPTION("after", &last, "A reading after it; may be repeated", "NAME=VALUE"),
        FLAG_OPTION("checks-pass", &checks_pass,
                    "After it, the unit meets every check that --failed does not name"),
        LIST_OPTION("failed", &failed, "A check that it fails afterwards; may be repeated",
                    "CHECK"),
        INSPECTOR_OPTION(&inspector),
        {0}};
    g_auto(options_t) options = {0};
    g_auto(held_lot_t) held = {0};
    const char *person = hold_named_lot(command, own, arguments, &options, &held, error) &&
                                 name_check("--serial", serial, error)
                             ? inspector_name(inspector, error)
                             : NULL;
    if (!person) {
        return EXIT_BAD_INPUT;
    }
    g_autoptr(entry_t) before = entry_new(serial, "flags", person);
    g_autoptr(entry_t) after = entry_new(serial, "flags", person);
    if (checks_pass) {
        entry_pass_other_checks(after, held.lot);
    }
    if (add_flagged_results(held.lot, NULL, first, before, error) &&
        add_flagged_results(held.lot, failed, last, after, error) &&
        trial_record(held.lot, test, before, after, error)) {
        print_lot_as_changed(held.lot, options.json, error);
    }
    return (int)lot_exit_status(held.lot);
}

const struct cli_command lot_concede_command = {
    "lot concede",
    0,
    "[LOT]",
    "Set a defect aside, in your own name and with a reason",
    "The lot can then only be accepted by concession, and the supplier's history keeps the "
    "defect.\n\n"
    "Example:\n  panelrig lot concede --serial A17 --item cracks --by NAME --reason 'it was the "
    "film'\n",
    run_concede};

const struct cli_command lot_attach_command = {
    "lot attach",
    0,
    "[LOT]",
    "Attach photographs to a defect",
    "They are kept in the store, sealed with the lot, and shown on its certificate.\n\n"
    "Example:\n  panelrig lot attach --serial A17 --item cracks --photo corner.jpg\n",
    run_attach};

const struct cli_command lot_reliability_command = {
    "lot reliability",
    0,
    "[LOT]",
    "Record a unit's readings before and after heat, cold, humidity or shock",
    "A test that fails rejects the lot, and one that is unfinished keeps it "
    "undecided.\n" LOT_EXIT_STATUS "\n"
    "Example:\n"
    "  panelrig lot reliability --test humidity --serial R1 --before idd=0.4 --before contrast=9\n"
    "  panelrig lot reliability --test humidity --serial R1 --after idd=0.5 --after contrast=8 "
    "--checks-pass\n",
    run_reliability};
