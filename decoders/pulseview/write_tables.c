/*
 * A step of the build: write-pulseview-decoders FOLDER SOURCE.py...
 *
 * Makes a libsigrokdecode package for each controller, of the shared Python sources and its
 * command table. Each is whole in itself, so that it can be copied alone.
 */
#include "decoders/model/model.h"
#include "host/base/files.h"
#include "host/base/json.h"

#define MAX_SOURCE_BYTES (1024 * 1024)

static json_object *table_of(const struct controller *controller, const char *id)
{
    json_object *table = json_new_document();
    json_set_text(table, "id", id);
    json_object *buses = json_add_array(table, "buses");
    for (int bus = 0; bus < BUS_COUNT; bus++) {
        if (controller->buses & 1U << bus) {
            json_append_text(buses, bus_name((enum bus)bus));
        }
    }
    json_object *commands = json_add_array(table, "commands");
    for (size_t i = 0; i < controller->command_count; i++) {
        const struct command *command = &controller->commands[i];
        json_object *row = json_append_object(commands);
        json_set_integer(row, "code", command->code);
        json_set_integer(row, "mask", command->mask);
        json_set_integer(row, "parameter_count", command->parameter_count);
        json_set_text(row, "name", command->name);
        json_set_flag(row, "forbidden", command->forbidden);
    }
    return table;
}

static bool write_package(const char *parent, const struct controller *controller, char **sources,
                          GError **error)
{
    g_autofree char *id = g_ascii_strdown(controller->name, -1);
    g_autofree char *folder = g_build_filename(parent, id, NULL);
    g_mkdir_with_parents(folder, 0777);
    for (; *sources; sources++) {
        g_autoptr(GBytes) text = file_read(*sources, MAX_SOURCE_BYTES, error);
        g_autofree char *name = g_path_get_basename(*sources);
        g_autofree char *path = g_build_filename(folder, name, NULL);
        if (!text || !g_file_set_contents(path, g_bytes_get_data(text, NULL),
                                          (gssize)g_bytes_get_size(text), error)) {
            return false;
        }
    }
    g_autoptr(json_object) table = table_of(controller, id);
    g_autofree char *path = g_build_filename(folder, "table.json", NULL);
    return g_file_set_contents(path, json_object_to_json_string_ext(table, JSON_C_TO_STRING_PRETTY),
                               -1, error);
}

int main(int argc, char **argv)
{
    g_autoptr(GError) error = NULL;
    for (size_t i = 0; argc > 2 && controller_at(i); i++) {
        if (!write_package(argv[1], controller_at(i), argv + 2, &error)) {
            g_printerr("%s\n", error->message);
            return EXIT_BAD_INPUT;
        }
    }
    return argc > 2 ? EXIT_PASS : EXIT_BAD_INPUT;
}
