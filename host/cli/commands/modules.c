#include "host/cli/cli.h"
#include "host/judge/result_json.h"

#include <stdio.h>

static const char *const pixel_format_names[] = {
    [PIXELS_PAGES] = "pages", [PIXELS_ROWS] = "rows", [PIXELS_RGB565] = "RGB565"};

static void add_module(json_object *array, const struct profile *profile)
{
    json_object *object = json_append_object(array);
    json_set_text(object, "id", profile->id);
    json_set_text(object, "name", profile->name);
    json_set_text(object, "controller", profile->common.controller->name);
    json_set_integer(object, "width", profile->common.width);
    json_set_integer(object, "height", profile->common.height);
    json_set_text(object, "pixels", pixel_format_names[profile->common.controller->pixel_format]);
    json_object *buses = json_add_array(object, "buses");
    for (size_t i = 0; i < profile->bus_count; i++) {
        json_append_text(buses, bus_name(profile->buses[i].bus));
    }
    json_set_text(object, "profile", profile->file->path);
    json_add_settings(object, profile);
}

static void print_module(const struct profile *profile)
{
    g_autoptr(GString) buses = g_string_new(NULL);
    for (size_t i = 0; i < profile->bus_count; i++) {
        g_string_append_printf(buses, "%s%s", i ? ", " : "", bus_name(profile->buses[i].bus));
    }
    g_autofree char *size = g_strdup_printf("%dx%d", profile->common.width, profile->common.height);
    printf("%-15s %-10s %-8s %-16s %s\n", profile->id, profile->common.controller->name, size,
           buses->str, profile->name);
}

static void print_settings(const struct profile *profile)
{
    printf("  profile: %s\n", profile->file->path);
    printf("  pixels: %s\n", pixel_format_names[profile->common.controller->pixel_format]);
    for (size_t i = 0; i < profile->settings->len; i++) {
        const struct profile_setting *setting = profile->settings->pdata[i];
        g_autofree char *assignment = g_strdup_printf("%s=%g", setting->name, setting->value);
        printf("  %-22s %s (%s)\n", assignment, setting->about,
               setting->source ? setting->source : "assumed");
    }
}

static int run(const struct cli_command *command, char ***arguments, GError **error)
{
    g_auto(options_t) options = {0};
    if (!options_parse(command, (struct usage){OPTION_JSON, NULL, 0, SIZE_MAX}, arguments, &options,
                       error)) {
        return EXIT_BAD_INPUT;
    }
    g_auto(GStrv) installed = profile_installed_ids();
    g_autoptr(json_object) document = json_new_document();
    json_object *modules = json_add_array(document, "modules");
    if (!options.json && options.operand_count == 0) {
        printf("%-15s %-10s %-8s %-16s %s\n", "Module", "Controller", "Glass", "Buses", "Name");
    }
    for (char **name = options.operand_count ? options.operands : installed; *name; name++) {
        g_autoptr(profile_t) profile = profile_load(*name, error);
        if (!profile) {
            return EXIT_BAD_INPUT;
        }
        if (options.json) {
            add_module(modules, profile);
            continue;
        }
        print_module(profile);
        if (options.operand_count > 0) {
            print_settings(profile);
        }
    }
    if (options.json) {
        json_print(document);
    }
    return EXIT_PASS;
}

const struct cli_command modules_command = {
    "modules",
    40,
    "[MODULE...]",
    "List the modules, or show the settings of some",
    "A module is an id or the path of a profile, so this also checks a profile of your own.\n",
    run};
