/* The subcommands that need no bench: import, export, status and list. */
#include <stdio.h>

#include "host/cli/lot/lot_commands.h"
#include "host/jobs/lot/decision.h"
#include "host/jobs/lot/document.h"
#include "host/jobs/lot/export.h"
#include "host/jobs/lot/import/import.h"
#include "host/jobs/lot/lot_text.h"

static int run_import(const struct cli_command *command, char ***arguments, GError **error)
{
    g_autofree char *retest = NULL;
    g_autofree char *inspector = NULL;
    g_autofree char *sheet = NULL;
    const GOptionEntry own[] = {
        TEXT_OPTION("retest", &retest, "Why results differ from those stored; both are kept",
                    "REASON"),
        TEXT_OPTION("sheet", &sheet, "Which of a workbook's sheets", "NAME"),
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
    struct import_order order = {options.operands[options.operand_count - 1], sheet,
                                 inspector_name(inspector, error), retest};
    struct import_counts counts = {0};
    g_autoptr(json_object) document =
        order.inspector && lot_import(held.lot, &order, &counts, error)
            ? lot_document(held.lot, DOCUMENT_OF_RECORDS, error)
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
    g_autoptr(json_object) document = lot_document(held.lot, DOCUMENT_OF_RECORDS, error);
    if (document) {
        (options.json ? json_print : print_lot_status)(document);
    }
    return (int)lot_exit_status(held.lot);
}

static int run_export(const struct cli_command *command, char ***arguments, GError **error)
{
    g_autofree char *path = NULL;
    const GOptionEntry own[] = {OUTPUT_OPTION(&path, "The file to write: .csv or .xlsx"), {0}};
    g_auto(options_t) options = {0};
    g_auto(held_lot_t) held = {0};
    bool ready =
        options_parse(command, (struct usage){OPTION_RESULTS | OPTION_JSON, own, 0, 1}, arguments,
                      &options, error) &&
        (path || input_error(error, "name the file with -o, such as -o lot.xlsx or -o lot.csv")) &&
        hold_lot(&options, options.operands[0], &held, error);
    g_autoptr(json_object) document =
        ready ? lot_document(held.lot, DOCUMENT_OF_RECORDS, error) : NULL;
    if (!document || !lot_export(document, path, error)) {
        return EXIT_BAD_INPUT;
    }
    json_object *seal = field(document, "seal");
    if (options.json) {
        json_set_text(document, "export", path);
        json_print(document);
    } else {
        print_seal(seal);
        printf("Exported %zu units to %s\n", item_count(field(document, "units")), path);
    }
    return seal && !field_flag(seal, "intact") ? EXIT_FAIL : EXIT_PASS;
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

const struct cli_command lot_import_command = {
    "lot import",
    0,
    "[LOT] FILE",
    "Read serial numbers or inspection results from a spreadsheet",
    "The columns are: serial; and any of result (pass, minor, major or critical), note, a check's\n"
    "name (pass or fail), and a reading's name. A CSV or .xlsx file is taken whole or not at "
    "all.\n",
    run_import};

const struct cli_command lot_status_command = {
    "lot status",    0,         "[LOT]", "Show the units so far, and how near the decision is",
    LOT_EXIT_STATUS, run_status};

const struct cli_command lot_export_command = {
    "lot export",
    0,
    "[LOT] -o FILE",
    "Write the results for a spreadsheet",
    "CSV has a row for each unit. A workbook also has the plan, the seal, every single result, "
    "the\n"
    "concessions and the reliability tests. Exit status 1 means that the seal is broken.\n",
    run_export};

const struct cli_command lot_list_command = {"lot list", 0,       "", "List the lots, newest first",
                                             NULL,       run_list};
