/* The subcommands of `panelrig lot`, and what they share. */
#pragma once

#include "host/cli/cli.h"
#include "host/jobs/lot/lot.h"

extern const struct cli_command lot_plan_command, lot_open_command, lot_import_command,
    lot_test_command, lot_status_command, lot_close_command, lot_certificate_command,
    lot_list_command;

#define INSPECTOR_OPTION(target) \
    TEXT_OPTION("inspector", target, "Who answers for it (default: your login name)", "NAME")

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
