#include "cases/harness/context.h"

#include <stdlib.h>

#include "cases/harness/rig.h"
#include "host/base/terminal.h"
#include "host/bench/program.h"
#include "host/jobs/run/case_channel.h"

struct case_context case_context;

static bool load_module(json_object *told, GError **error)
{
    g_autoptr(GBytes) path = json_bytes(told, "profile");
    json_object *listed = json_object_object_get(told, "settings");
    g_autofree char **settings = g_new0(char *, json_object_array_length(listed) + 1);
    for (size_t i = 0; i < json_object_array_length(listed); i++) {
        settings[i] = (char *)json_object_get_string(json_object_array_get_idx(listed, i));
    }
    case_context.profile = profile_load(g_bytes_get_data(path, NULL), error);
    if (!case_context.profile ||
        !profiles_apply_settings(&case_context.profile, 1, settings, error)) {
        return false;
    }
    const struct profile_bus *bus =
        profile_choose_bus(case_context.profile, json_text(told, "bus"), error);
    case_context.module = bus ? &bus->spec : NULL;
    return bus;
}

void case_context_load(void)
{
    g_autoptr(json_object) told = case_channel_call("context", NULL);
    g_autoptr(GError) error = NULL;
    if (!told || !load_module(told, &error)) {
        say("%s",
            error ? error->message : "the cases need a bench: start them with 'panelrig run'");
        exit(EXIT_BAD_INPUT);
    }
    case_context.case_name = g_strdup(json_text(told, "case"));
    case_context.reference_driver = g_strcmp0(json_text(told, "driver"), REFERENCE_DRIVER) == 0;
    case_context.operations = (uint32_t)json_integer(told, "operations");
    case_context.probed = (signal_set)json_integer(told, "probed");
    case_context.frame_budget_ps = json_integer(told, "frame_budget_ps");
    json_copy_bytes(told, "timing", &case_context.timing, sizeof case_context.timing);
    case_context.tick_ps = json_integer(told, "tick_ps");
    case_context.kept = g_ptr_array_new_with_free_func(free);
}

void case_context_clear(void)
{
    g_ptr_array_unref(case_context.kept);
    profile_free(case_context.profile);
    g_free(case_context.case_name);
    case_context = (struct case_context){0};
}

const struct module_spec *rig_module(void)
{
    return case_context.module;
}

struct area rig_glass(void)
{
    return (struct area){0, 0, rig_module()->width, rig_module()->height};
}

void *case_keep(void *memory)
{
    g_ptr_array_add(case_context.kept, memory);
    return memory;
}
