#include "host/cli/lot/lot_commands.h"
#include "host/cli/subcommands.h"

static const struct cli_command *const subcommands[] = {
    &lot_plan_command,        &lot_open_command,      &lot_import_command,
    &lot_test_command,        &lot_attach_command,    &lot_concede_command,
    &lot_reliability_command, &lot_status_command,    &lot_close_command,
    &lot_certificate_command, &lot_verify_command,    &lot_export_command,
    &lot_list_command,        &lot_suppliers_command, NULL};

static int run(const struct cli_command *command, char ***arguments, GError **error)
{
    return subcommand_run(command, subcommands, *arguments, error);
}

const struct cli_command lot_command = {
    "lot",
    60,
    "COMMAND",
    "Inspect a supplier's delivery by sampling, and issue its certificate",
    "LOT may be left out while only one lot is open. 'panelrig lot COMMAND --help' tells more.\n\n"
    "Example:\n"
    "  panelrig lot open PO-1182 --supplier Acme --module pcog12864p --size 200\n"
    "  panelrig lot test --bench bench.yaml\n"
    "  panelrig lot close\n",
    run};
