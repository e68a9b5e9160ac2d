#include "host/cli/subcommands.h"

#include <stdio.h>
#include <string.h>

#include "host/base/text.h"

static const char *last_word(const struct cli_command *member)
{
    return strchr(member->name, ' ') + 1;
}

static void print_help(const struct cli_command *family, const struct cli_command *const *members,
                       FILE *out)
{
    fprintf(out, "Usage: panelrig %s COMMAND [OPTION...]\n\n%s\n\nCommands:\n", family->name,
            family->summary);
    for (; *members; members++) {
        fprintf(out, "  %-12s %s\n", last_word(*members), (*members)->summary);
    }
    fprintf(out, "\n%s", family->details);
}

int subcommand_run(const struct cli_command *family, const struct cli_command *const *members,
                   char **arguments, GError **error)
{
    const char *word = arguments[1];
    if (!word || g_strv_contains((const char *const[]){"--help", "-h", "help", NULL}, word)) {
        print_help(family, members, word ? stdout : stderr);
        return word ? EXIT_PASS : EXIT_BAD_INPUT;
    }
    g_autoptr(GStrvBuilder) known = g_strv_builder_new();
    for (; *members; members++) {
        if (strcmp(word, last_word(*members)) == 0) {
            g_auto(GStrv) rest = g_strdupv(arguments + 1);
            return (*members)->run(*members, &rest, error);
        }
        g_strv_builder_add(known, last_word(*members));
    }
    g_auto(GStrv) names = g_strv_builder_end(known);
    g_autofree char *mend = suggest_name(word, (const char *const *)names);
    error_set(error, EXIT_BAD_INPUT, "unknown command '%s %s'; %s", family->name, word, mend);
    return EXIT_BAD_INPUT;
}
