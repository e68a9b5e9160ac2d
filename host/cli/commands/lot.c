#include <stdio.h>
#include <string.h>

#include "host/base/text.h"
#include "host/cli/lot/lot_commands.h"

static const struct cli_command *const subcommands[] = {
    &lot_plan_command,   &lot_open_command,        &lot_import_command,      &lot_test_command,
    &lot_attach_command, &lot_concede_command,     &lot_reliability_command, &lot_status_command,
    &lot_close_command,  &lot_certificate_command, &lot_verify_command,      &lot_export_command,
    &lot_list_command,   &lot_suppliers_command};

static const char *last_word(const struct cli_command *subcommand)
{
    return strchr(subcommand->name, ' ') + 1;
}

static void print_help(const struct cli_command *command, FILE *out)
{
    fprintf(out, "Usage: panelrig lot COMMAND [OPTION...]\n\n%s\n\nCommands:\n", command->summary);
    for (size_t i = 0; i < COUNT_OF(subcommands); i++) {
        fprintf(out, "  %-12s %s\n", last_word(subcommands[i]), subcommands[i]->summary);
    }
    fprintf(out, "\n%s", command->details);
}

static int run(const struct cli_command *command, char ***arguments, GError **error)
{
    const char *word = (*arguments)[1];
    if (!word || g_strv_contains((const char *const[]){"--help", "-h", "help", NULL}, word)) {
        print_help(command, word ? stdout : stderr);
        return word ? EXIT_PASS : EXIT_BAD_INPUT;
    }
    const char *names[COUNT_OF(subcommands) + 1] = {NULL};
    for (size_t i = 0; i < COUNT_OF(subcommands); i++) {
        names[i] = last_word(subcommands[i]);
        if (strcmp(word, names[i]) == 0) {
            g_auto(GStrv) rest = g_strdupv(*arguments + 1);
            return subcommands[i]->run(subcommands[i], &rest, error);
        }
    }
    g_autofree char *mend = suggest_name(word, names);
    error_set(error, EXIT_BAD_INPUT, "unknown command 'lot %s'; %s", word, mend);
    return EXIT_BAD_INPUT;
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
