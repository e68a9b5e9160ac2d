#include "host/store/repeat.h"

#include <inttypes.h>
#include <string.h>

#include "host/base/files.h"

#define SAFE_IN_A_SHELL G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "+,-./:=_"

void command_add_word(GString *command, const char *word)
{
    bool plain = *word && !word[strspn(word, SAFE_IN_A_SHELL)];
    g_autofree char *quoted = plain ? g_strdup(word) : g_shell_quote(word);
    g_string_append_printf(command, "%s%s", command->len ? " " : "", quoted);
}

void command_add_option(GString *command, const char *option, const char *value)
{
    if (value) {
        command_add_word(command, option);
        command_add_word(command, value);
    }
}

/* Absolute, since the command may be pasted in any folder. */
static void add_file(GString *command, const char *option, const char *path)
{
    g_autofree char *absolute = path ? g_canonicalize_filename(path, NULL) : NULL;
    command_add_option(command, option, absolute);
}

char *repeat_run_arguments(const struct run_record *record)
{
    GString *command = g_string_new(NULL);
    command_add_option(command, "--driver", record->driver);
    add_file(command, "--bench", record->bench_file);
    command_add_option(command, "--fault", record->fault);
    add_file(command, "--case-program", record->case_program);
    for (char *const *map = record->map; map && *map; map++) {
        command_add_option(command, "--map", *map);
    }
    add_file(command, "--expect", record->expected_file);
    add_file(command, "--waivers", waivers_path(record->waivers));
    if (record->strict) {
        command_add_word(command, "--strict");
    }
    if (record->samplerate_hz) {
        g_autofree char *rate = g_strdup_printf("%" PRIu64, record->samplerate_hz);
        command_add_option(command, "--samplerate", rate);
    }
    if (record->decision != DECISION_GUARDED) {
        command_add_option(command, "--decision", decision_name(record->decision));
    }
    return g_string_free(command, false);
}

char *repeat_profile_arguments(const struct profile *profile)
{
    GString *command = g_string_new(NULL);
    g_autofree char *installed = shared_file_path("/");
    g_autofree char *path = g_canonicalize_filename(profile->file->path, NULL);
    command_add_word(command, g_str_has_prefix(path, installed) ? profile->id : path);
    g_auto(GStrv) settings = profile_given_settings(profile);
    for (char **setting = settings; *setting; setting++) {
        command_add_option(command, "--set", *setting);
    }
    return g_string_free(command, false);
}
