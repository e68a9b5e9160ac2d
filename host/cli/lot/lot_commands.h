/* The subcommands of `panelrig lot`, and what they share. */
#pragma once

#include "host/cli/cli.h"
#include "host/jobs/lot/entry.h"

extern const struct cli_command lot_plan_command, lot_open_command, lot_import_command,
    lot_test_command, lot_status_command, lot_close_command, lot_certificate_command,
    lot_list_command, lot_concede_command, lot_attach_command, lot_reliability_command,
    lot_verify_command, lot_export_command, lot_suppliers_command;

#define INSPECTOR_OPTION(target) \
    TEXT_OPTION("inspector", target, "Who answers for it (default: your login name)", "NAME")

#define LIST_OPTION(name, target, help, placeholder)                       \
    {                                                                      \
        name, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, target, help, placeholder \
    }
#define OUTPUT_OPTION(target, help)                                   \
    {                                                                 \
        "output", 'o', 0, G_OPTION_ARG_FILENAME, target, help, "PATH" \
    }

/* NULL, with an error, for a name that cannot be stored. */
const char *inspector_name(const char *given, GError **error);

/* A lot with the store that it is in. */
typedef struct held_lot {
    struct store *store;
    struct lot *lot;
} held_lot_t;

/* With no name, the one lot that is open. */
bool hold_lot(const struct options *options, const char *name, struct held_lot *held,
              GError **error);
void held_lot_clear(struct held_lot *held);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(held_lot_t, held_lot_clear)

/* Results as flags give them: names of checks, and NAME=VALUE for readings. Either may be NULL. */
bool add_flagged_results(const struct lot *lot, char *const *failed, char *const *readings,
                         struct entry *entry, GError **error);

/* After a change: the lot's JSON, or its counts and what comes next. */
void print_lot_as_changed(const struct lot *lot, bool json, GError **error);

#define LOT_EXIT_STATUS "Exit status: 0 accepted, 1 rejected, 3 undecided or withdrawn.\n"
