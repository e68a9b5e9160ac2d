/* The subcommands that need no bench: import, status, close, certificate and list. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "host/base/files.h"
#include "host/cli/lot/lot_commands.h"
#include "host/jobs/lot/document.h"
#include "host/jobs/lot/import.h"
#include "host/jobs/lot/lot_text.h"
#include "host/jobs/lot/names.h"
#include "reports/certificate/certificate.h"

static int exit_status_of(const struct lot *lot)
{
    bool withdrawn = g_strcmp0(lot->decision, WITHDRAWN) == 0;
    return (int)exit_status_of_outcome(withdrawn ? OUTCOME_UNDECIDED : lot_standing(lot).outcome);
}

static int run_import(const struct cli_command *command, char ***arguments, GError **error)
{
    g_autofree char *retest = NULL;
    g_autofree char *inspector = NULL;
    const GOptionEntry own[] = {TEXT_OPTION("retest", &retest,
                                            "Why results differ from those stored; both are kept",
                                            "REASON"),
                                INSPECTOR_OPTION(&inspector),
                                {0}};
    g_auto(options_t) options = {0};
    g_auto(held_lot_t) held = {0};
    if (!options_parse(command, (struct usage){OPTION_RESULTS | OPTION_JSON, own, 1, 2}, arguments,
                       &options, error) ||
        !hold_lot(&options, options.operand_count == 2 ? options.operands[0] : NULL, &held,
                  error)) {
        return EXIT_BAD_INPUT;
    }
    struct import_order order = {options.operands[options.operand_count - 1],
                                 inspector_name(inspector, error), retest};
    struct import_counts counts = {0};
    g_autoptr(json_object) document =
        order.inspector && lot_import(held.lot, &order, &counts, error)
            ? lot_document(held.lot, error)
            : NULL;
    if (document && options.json) {
        json_set_integer(document, "rows_with_results", counts.inspected);
        json_set_integer(document, "rows_listed", counts.listed);
        json_print(document);
    } else if (document) {
        printf("Rows imported: %d with results, %d with only a serial number.\n", counts.inspected,
               counts.listed);
        print_lot_progress(document);
    }
    return EXIT_PASS;
}

static int run_status(const struct cli_command *command, char ***arguments, GError **error)
{
    g_auto(options_t) options = {0};
    g_auto(held_lot_t) held = {0};
    if (!options_parse(command, (struct usage){OPTION_RESULTS | OPTION_JSON, NULL, 0, 1}, arguments,
                       &options, error) ||
        !hold_lot(&options, options.operands[0], &held, error)) {
        return EXIT_BAD_INPUT;
    }
    g_autoptr(json_object) document = lot_document(held.lot, error);
    if (document) {
        (options.json ? json_print : print_lot_status)(document);
    }
    return exit_status_of(held.lot);
}

/* The id keeps apart two names that differ only in what a file's name cannot hold. */
static char *usual_path(const struct lot *lot)
{
    g_autofree char *folder = g_build_filename(lot->store->folder, "certificates", NULL);
    g_autofree char *name = g_str_to_ascii(lot->name, "C");
    g_strcanon(name, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "-", '_');
    g_mkdir_with_parents(folder, 0777); /* if not, the write says why */
    return g_strdup_printf("%s/%" PRId64 "-%.100s.html", folder, lot->id, name);
}

static void issue(const struct lot *lot, const char *given_path, bool json, GError **error)
{
    g_autoptr(json_object) document = lot_document(lot, error);
    if (!document) {
        return;
    }
    g_autofree char *page = certificate_render(document);
    g_autofree char *path = given_path ? g_strdup(given_path) : usual_path(lot);
    if (!file_write(path, page, strlen(page), error)) {
        g_prefix_error(
            error,
            "the lot is stored, but its certificate needs 'panelrig lot certificate -o FILE': ");
    } else if (json) {
        json_set_text(document, "certificate", path);
        json_print(document);
    } else {
        print_lot_progress(document);
        printf("Certificate: %s\n", path);
    }
}

#define OUTPUT_OPTION(target)                                                    \
    {                                                                            \
        "output", 'o', 0, G_OPTION_ARG_FILENAME, target,                         \
            "The certificate's file (default: under the results folder)", "PATH" \
    }

static int run_close(const struct cli_command *command, char ***arguments, GError **error)
{
    g_autofree char *withdrawal = NULL;
    g_autofree char *note = NULL;
    g_autofree char *given_inspector = NULL;
    g_autofree char *path = NULL;
    const GOptionEntry own[] = {
        TEXT_OPTION("withdraw", &withdrawal, "Give the lot up without a decision", "REASON"),
        TEXT_OPTION("note", &note, "A remark for the certificate", "TEXT"),
        INSPECTOR_OPTION(&given_inspector),
        OUTPUT_OPTION(&path),
        {0}};
    g_auto(options_t) options = {0};
    g_auto(held_lot_t) held = {0};
    if (!options_parse(command, (struct usage){OPTION_RESULTS | OPTION_JSON, own, 0, 1}, arguments,
                       &options, error) ||
        !remark_check("--withdraw", withdrawal, error) || !remark_check("--note", note, error) ||
        !hold_lot(&options, options.operands[0], &held, error)) {
        return EXIT_BAD_INPUT;
    }
    const char *inspector = inspector_name(given_inspector, error);
    if (inspector && lot_close(held.lot, inspector, withdrawal, note, error)) {
        issue(held.lot, path, options.json, error);
    }
    return exit_status_of(held.lot);
}

static int run_certificate(const struct cli_command *command, char ***arguments, GError **error)
{
    g_autofree char *path = NULL;
    const GOptionEntry own[] = {OUTPUT_OPTION(&path), {0}};
    g_auto(options_t) options = {0};
    g_auto(held_lot_t) held = {0};
    if (options_parse(command, (struct usage){OPTION_RESULTS | OPTION_JSON, own, 0, 1}, arguments,
                      &options, error) &&
        hold_lot(&options, options.operands[0], &held, error)) {
        issue(held.lot, path, options.json, error);
    }
    return EXIT_PASS;
}

static int run_list(const struct cli_command *command, char ***arguments, GError **error)
{
    g_auto(options_t) options = {0};
    g_autoptr(store_t) store =
        options_parse(command, (struct usage){OPTION_RESULTS | OPTION_JSON}, arguments, &options,
                      error)
            ? store_open(options_results_folder(&options), STORE_EXISTING, error)
            : NULL;
    g_autoptr(json_object) document = store ? lots_list(store, error) : NULL;
    if (document) {
        (options.json ? json_print : print_lot_list)(document);
    }
    return EXIT_PASS;
}

#define LOT_EXIT_STATUS "Exit status: 0 accepted, 1 rejected, 3 undecided or withdrawn.\n"

const struct cli_command lot_import_command = {
    "lot import",
    0,
    "[LOT] FILE.csv",
    "Read serial numbers or inspection results from a spreadsheet",
    "The columns are: serial; and any of result (pass, major or minor), note, a check's name\n"
    "(pass or fail), and a reading's name. A file is taken whole or not at all.\n",
    run_import};

const struct cli_command lot_status_command = {
    "lot status",    0,         "[LOT]", "Show the units so far, and how near the decision is",
    LOT_EXIT_STATUS, run_status};

const struct cli_command lot_close_command = {
    "lot close",     0,        "[LOT]", "Make the decision final, and write the certificate",
    LOT_EXIT_STATUS, run_close};

const struct cli_command lot_certificate_command = {
    "lot certificate",
    0,
    "[LOT]",
    "Write the certificate again, or a draft for an open lot",
    "It is one HTML file, which a browser prints on A4.\n",
    run_certificate};

const struct cli_command lot_list_command = {"lot list", 0,       "", "List the lots, newest first",
                                             NULL,       run_list};
