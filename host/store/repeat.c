#include "host/store/repeat.h"

#include <inttypes.h>
#include <string.h>

#include "host/base/files.h"
#include "host/base/text.h"
#include "host/store/sql.h"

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

/* `run --case` takes a glob. */
static char *glob_for(const char *name)
{
    g_autoptr(GRegex) special = g_regex_new("[][*?()\\\\]", 0, 0, NULL);
    return g_regex_replace(special, name, -1, 0, "\\\\\\0", 0, NULL);
}

void repeat_add_command(const struct store *store, json_object *run, json_object *item)
{
    bool is_check = field_is(run, "kind", RUN_OF_CHECK);
    if (field_is(run, "kind", RUN_OF_UNIT) || (is_check && !field(item, "capture"))) {
        json_set_text(item, "repeat", NULL);
        return;
    }
    g_autoptr(GString) command = g_string_new(is_check ? "panelrig check" : "panelrig run");
    if (is_check) {
        g_autofree char *folder = g_canonicalize_filename(store->folder, NULL);
        g_autofree char *capture = g_build_filename(folder, json_text(item, "capture"), NULL);
        command_add_word(command, capture);
        command_add_word(command, "--module");
    }
    json_object *profile = item_with(field(run, "profiles"), "module", json_text(item, "module"));
    g_string_append_printf(command, " %s", json_text(profile, "arguments"));
    command_add_option(command, "--bus", json_text(item, "bus"));
    g_autofree char *glob = is_check ? NULL : glob_for(json_text(item, "case"));
    command_add_option(command, "--case", glob);
    const char *arguments = json_text(run, "arguments");
    if (arguments && *arguments) {
        g_string_append_printf(command, " %s", arguments);
    }
    json_set_text(item, "repeat", command->str);
}
