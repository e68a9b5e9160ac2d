/* A command that is a family of commands, each named as "family member". */
#pragma once

#include "host/cli/cli.h"

/* `members` ends with NULL. Without one among the arguments, it prints the family's help. */
int subcommand_run(const struct cli_command *family, const struct cli_command *const *members,
                   char **arguments, GError **error);
