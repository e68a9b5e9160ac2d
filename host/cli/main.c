#include "host/base/terminal.h"
#include "host/base/text.h"
#include "host/cli/cli.h"

#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COMMAND(name) extern const struct cli_command name##_command;
#include "command_list.inc"
#undef COMMAND

static const struct cli_command *commands[] = {
#define COMMAND(name) &name##_command,
#include "command_list.inc"
};

static int compare_ranks(const void *a, const void *b)
{
    return (*(const struct cli_command *const *)a)->rank -
           (*(const struct cli_command *const *)b)->rank;
}

static void print_help(FILE *out)
{
    fputs(
        "panelrig checks a display module, and the code that drives it, against the datasheet.\n\n"
        "Usage: panelrig COMMAND [OPTION...]\n\nCommands:\n",
        out);
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        fprintf(out, "  %-9s %s\n", commands[i]->name, commands[i]->summary);
    }
    fputs("\n'panelrig COMMAND --help' tells more, and 'panelrig --version' gives the version.\n"
          "Exit status: 0 pass, 1 fail, 2 bad usage or input, 3 inconclusive, 4 bench error.\n",
          out);
}

static int dispatch(char **words, GError **error)
{
    const char *names[COUNT_OF(commands) + 1] = {NULL};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        names[i] = commands[i]->name;
        if (strcmp(words[0], names[i]) == 0) {
            g_auto(GStrv) arguments = g_strdupv(words);
            return commands[i]->run(commands[i], &arguments, error);
        }
    }
    if (g_strv_contains((const char *const[]){"--help", "-h", "help", NULL}, words[0])) {
        print_help(stdout);
    } else if (strcmp(words[0], "--version") == 0) {
        puts("panelrig " PANELRIG_VERSION);
    } else {
        g_autofree char *mend = suggest_name(words[0], names);
        error_set(error, EXIT_BAD_INPUT, "unknown command '%s'; %s", words[0], mend);
    }
    return EXIT_PASS;
}

int main(int argc, char **argv)
{
    /* Only the character set: numbers keep their decimal point whatever the user's locale. */
    setlocale(LC_CTYPE, "C.UTF-8");
    qsort(commands, COUNT_OF(commands), sizeof commands[0], compare_ranks);
    if (argc < 2) {
        print_help(stderr);
        return EXIT_BAD_INPUT;
    }
    g_autoptr(GError) error = NULL;
    int status = dispatch(argv + 1, &error);
    if (!error && (fflush(stdout) != 0 || ferror(stdout))) {
        error_set(&error, EXIT_BAD_INPUT, "the output could not be written");
    }
    if (error) {
        say("%s", error->message);
        return (int)exit_status_of_error(error);
    }
    return status;
}
