/*
 * Runs the whole suite of each installed module, which no other test does. The suite must pass,
 * and its saved captures must hold every row of the command table but the forbidden ones.
 */
#include <criterion/parameterized.h>

#include "host/judge/check.h"
#include "host/judge/profile/profile.h"
#include "tests/support/command.h"

#define MAX_MODULES 64

/* These cases send legal traffic that draws a warning. No other case may have any finding. */
#define KNOWN_WARNINGS                                                      \
    "'ssd1603/housekeeping: fixed-bits', 't6963c/pace: status-not-read',"   \
    "'t6963c/peek: outside-graphic-area', 'mipi_dcs/inversion: inversion'," \
    "'mipi_dcs/colour_order: colour-order'"

struct module_id {
    char text[72];
};

struct tally {
    const struct controller *controller;
    size_t *calls; /* for each row of its table */
};

static void count_call(void *context, const struct call *call)
{
    struct tally *tally = context;
    if (call->command) {
        tally->calls[call->command - tally->controller->commands]++;
    }
}

static void count_capture(struct tally *tally, const struct profile *profile, json_object *item)
{
    g_autoptr(GError) error = NULL;
    struct analysis_setup setup = {
        .module = &profile_choose_bus(profile, json_text(item, "bus"), NULL)->spec,
        .observer = {.on_call = count_call, .context = tally}};
    g_autoptr(result_t) result =
        check_saved_capture(scratch_path(json_text(item, "capture")), setup, &error);
    cr_assert(result, "%s", error->message);
}

static void assert_table_is_covered(const struct profile *profile, json_object *cases)
{
    const struct controller *controller = profile->common.controller;
    struct tally tally = {controller, keep(g_new0(size_t, controller->command_count), g_free)};
    for (size_t i = 0; i < json_object_array_length(cases); i++) {
        json_object *item = json_object_array_get_idx(cases, i);
        if (strcmp(json_text(item, "verdict"), "skipped") != 0) {
            count_capture(&tally, profile, item);
        }
    }
    cr_assert_gt(controller->command_count, 0);
    for (size_t row = 0; row < controller->command_count; row++) {
        const struct command *command = &controller->commands[row];
        cr_expect_eq(tally.calls[row] == 0, command->forbidden, "%s: %02Xh (%s) is %s", profile->id,
                     command->code, command->name,
                     command->forbidden ? "forbidden, but was sent" : "sent by no case");
    }
}

static void assert_stored_as_a_clean_pass(const struct profile *profile)
{
    size_t usual_buses = 0;
    for (size_t i = 0; i < profile->bus_count; i++) {
        usual_buses += !profile->buses[i].only_on_request;
    }
    cr_assert_str_eq(stored("SELECT count(DISTINCT bus) FROM cases WHERE verdict = 'pass'"),
                     text_of("%zu", usual_buses));
    cr_assert_str_eq(stored("SELECT count(*) FROM cases WHERE verdict NOT IN ('pass', 'skipped')"),
                     "0");
    cr_assert_str_eq(stored("SELECT planned_cases = (SELECT count(*) FROM cases) FROM runs"), "1");
    const char *finding =
        stored("SELECT name || ': ' || rule FROM findings JOIN cases ON id = case_id"
               " WHERE severity <> 'warning' OR name || ': ' || rule NOT IN (" KNOWN_WARNINGS ")");
    cr_assert_str_empty(finding, "%s %s", profile->id, finding);
}

ParameterizedTestParameters(command_coverage, the_suite_passes_and_sends_every_legal_command)
{
    static struct module_id modules[MAX_MODULES];
    g_auto(GStrv) ids = profile_installed_ids();
    size_t count = 0;
    for (; ids[count]; count++) {
        g_assert(count < MAX_MODULES);
        g_strlcpy(modules[count].text, ids[count], sizeof modules[count].text);
    }
    g_assert(count > 0);
    return cr_make_param_array(struct module_id, modules, count);
}

ParameterizedTest(struct module_id *module, command_coverage,
                  the_suite_passes_and_sends_every_legal_command)
{
    const struct profile *profile =
        keep(profile_load(module->text, NULL), (GDestroyNotify)profile_free);

    struct ran ran = fast_panelrig("run", module->text, "--json");

    assert_status(ran, EXIT_PASS);
    assert_stored_as_a_clean_pass(profile);
    assert_table_is_covered(profile, json_object_object_get(json_of(ran.out), "cases"));
}
