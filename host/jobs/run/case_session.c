#include "host/jobs/run/case_session.h"

#include <math.h>
#include <string.h>

#include "decoders/core/rules.h"
#include "host/bench/emulated/origins.h"
#include "host/bench/program.h"
#include "host/bench/timing_plan.h"
#include "host/jobs/faults/fault.h"
#include "host/jobs/run/result_wire.h"
#include "host/judge/check.h"
#include "host/judge/line_activity.h"
#include "rig-fw/api/panelrig/bus.h"
#include "rig-fw/drivers/port.h"

static void tell_context(struct case_session *session, json_object *call)
{
    (void)call;
    json_object *reply = session->reply;
    const struct case_setting *setting = session->setting;
    const struct module_spec *module = &setting->bus->spec;
    const struct link_driver *driver = firmware_driver(&bench_facts(setting->bench)->firmware,
                                                       setting->driver, module->controller->name);
    json_set_text(reply, "case", session->name);
    json_set_bytes(reply, "profile", setting->profile->file->path,
                   strlen(setting->profile->file->path) + 1);
    json_set_text(reply, "bus", bus_name(module->bus));
    json_set_text(reply, "driver", setting->driver);
    json_set_integer(reply, "operations", driver ? driver->operations : 0);
    json_set_integer(reply, "probed", bench_probes(setting->bench, module));
    json_set_integer(reply, "decision", setting->decision);
    json_set_integer(reply, "frame_budget_ps",
                     profile_case_frame_budget_ps(setting->profile, setting->bus,
                                                  strcmp(setting->driver, REFERENCE_DRIVER) == 0));
    const struct bench_facts *facts = bench_facts(setting->bench);
    struct link_timing timing =
        timing_plan(module, facts->resolution, facts->firmware.hello.tick_ps);
    json_set_bytes(reply, "timing", &timing, sizeof timing);
    json_set_integer(reply, "tick_ps", facts->firmware.hello.tick_ps);
    json_object *settings = json_add_array(reply, "settings");
    g_auto(GStrv) given = profile_given_settings(setting->profile);
    for (size_t i = 0; given[i]; i++) {
        json_append_text(settings, given[i]);
    }
}

static void take_listing(struct case_session *session, json_object *call)
{
    json_object *cases = json_object_object_get(call, "cases");
    if (!session->listing && json_object_is_type(cases, json_type_array)) {
        session->listing = json_object_get(cases);
    }
}

static struct picture *expected_picture(json_object *call, const struct module_spec *module)
{
    g_autoptr(GBytes) dots = json_bytes(call, "expected");
    if (g_bytes_get_size(dots) != sizeof(struct dot) * (size_t)(module->width * module->height)) {
        return NULL;
    }
    struct picture *picture = picture_new(module->width, module->height);
    memcpy(picture->dots, g_bytes_get_data(dots, NULL), g_bytes_get_size(dots));
    return picture;
}

/* A user's driver has codes of its own, apart from those that it hands on from the rig's bus. */
static const char *meaning_of_error(int32_t code, const char *driver)
{
    static const struct {
        int32_t code;
        bool of_reference_drivers;
        const char *meaning;
    } errors[] = {{PANELRIG_ERROR_TIMEOUT, false, " (timed out)"},
                  {PANELRIG_ERROR_NO_ACKNOWLEDGE, false, " (no acknowledge)"},
                  {DISPLAY_ERROR_ARGUMENT, true, " (a setting or an area is out of range)"},
                  {DISPLAY_ERROR_TIMEOUT, true, " (the module did not become ready)"},
                  {DISPLAY_ERROR_NO_READ, true, " (this bus cannot be read)"}};
    for (size_t i = 0; i < COUNT_OF(errors); i++) {
        if (errors[i].code == code &&
            (!errors[i].of_reference_drivers || strcmp(driver, REFERENCE_DRIVER) == 0)) {
            return errors[i].meaning;
        }
    }
    return "";
}

static char *describe_driver_error(struct link_outcome outcome, const char *driver)
{
    if (outcome.stop != STOP_DRIVER_ERROR) {
        return NULL;
    }
    return g_strdup_printf("the firmware could not %s: error %d%s",
                           step_description(outcome.step_type), outcome.error,
                           meaning_of_error(outcome.error, driver));
}

/* The verdict is taken from the saved file, so checking that file later gives the same. */
static bool capture_and_judge(struct case_session *session, json_object *call, json_object *reply,
                              GError **error)
{
    const struct case_setting *setting = session->setting;
    struct case_outcome *outcome = session->outcome;
    g_autoptr(GByteArray) steps = g_bytes_unref_to_array(json_bytes(call, "steps"));
    g_autoptr(fault_t) fault =
        setting->fault ? fault_load(setting->profile, setting->bus, setting->fault, error) : NULL;
    if (setting->fault && !fault) {
        return false;
    }
    struct stimulus stimulus = {setting->profile,
                                setting->bus,
                                setting->driver,
                                steps,
                                fault ? &fault->edit : NULL,
                                setting->stay_on,
                                strcmp(setting->driver, REFERENCE_DRIVER) != 0,
                                session->board_resets};
    g_auto(response_t) response = {0};
    bool captured = bench_run(setting->bench, &stimulus, &response, error);
    for (size_t i = 0; i < response.notes.count; i++) {
        notes_add(&outcome->bench_notes, "%s", response.notes.items[i].text);
    }
    outcome->capture_path =
        captured ? store_save_capture(setting->store, response.capture, error) : NULL;
    if (!outcome->capture_path) {
        return false;
    }
    outcome->expected = expected_picture(call, &setting->bus->spec);
    /* A budget is for the usual analyzer. Where a slower one slows the rig's bus, it grows in step.
     */
    int64_t budget_ps = llround((double)json_integer(call, "frame_budget_ps") * response.slowdown);
    json_set_integer(reply, "frame_budget_ps", budget_ps);
    g_autoptr(transcript_t) transcript = transcript_new();
    struct analysis_setup setup = {.module = &setting->bus->spec,
                                   .decision = setting->decision,
                                   .expected = outcome->expected,
                                   .darkness_expected =
                                       outcome->expected && !picture_has_lit_dot(outcome->expected),
                                   .frame_budget_ps = budget_ps,
                                   .policy = setting->policy,
                                   .observer = transcript_observer(transcript)};
    setup.policy.module = setting->profile->id;
    setup.policy.case_name = session->name;
    setup.policy.provoked_rule = json_text(call, "provoked_rule");
    outcome->result = check_saved_capture(outcome->capture_path, setup, error);
    if (outcome->result && json_integer(call, "attach_result")) {
        session->attachment = g_byte_array_new();
        result_pack(outcome->result, transcript, session->attachment);
        json_set_integer(reply, "attached_bytes", session->attachment->len);
    }
    if (outcome->result && response.origins) {
        session->failure_place =
            origins_text(response.origins, origins_of_failure(response.origins, outcome->result));
    }
    session->evidence.driver_error = describe_driver_error(response.outcome, setting->driver);
    json_set_bytes(reply, "capture", outcome->capture_path, strlen(outcome->capture_path) + 1);
    json_set_bytes(reply, "output", response.output->data, response.output->len);
    json_set_text(reply, "driver_error", session->evidence.driver_error);
    json_set_flag(reply, "judged", outcome->result);
    return outcome->result;
}

/* All that a user's driver sent came under the reset that the rig holds after power-up. */
static bool leaves_reset_to_board(const struct case_session *session)
{
    const struct result *result = session->outcome->result;
    return !session->board_resets && !session->setting->fault &&
           strcmp(session->setting->driver, REFERENCE_DRIVER) != 0 && result->writes == 0 &&
           findings_find(&result->findings, rule_traffic_during_reset.id);
}

static bool capture_as_on_its_board(struct case_session *session, json_object *call,
                                    json_object *reply, GError **error)
{
    struct case_outcome *outcome = session->outcome;
    if (!outcome || outcome->capture_path) {
        return bench_error(error, "a case makes one capture, and this one asked for more");
    }
    session->board_resets = profile_setting(session->setting->profile, BOARD_RESETS_SETTING)->value;
    if (!capture_and_judge(session, call, reply, error)) {
        return false;
    }
    if (!leaves_reset_to_board(session)) {
        return true;
    }
    case_outcome_clear(outcome);
    g_clear_pointer(&session->attachment, g_byte_array_unref);
    g_clear_pointer(&session->failure_place, g_free);
    g_clear_pointer(&session->evidence.driver_error, g_free);
    notes_add(&outcome->bench_notes, "the driver never raised reset, so the rig reset the module "
                                     "at power-up, as its board must");
    session->board_resets = true;
    return capture_and_judge(session, call, reply, error);
}

static void capture(struct case_session *session, json_object *call)
{
    g_autoptr(GError) error = NULL;
    if (!session->evidence.bench_error &&
        !capture_as_on_its_board(session, call, session->reply, &error)) {
        session->evidence.bench_error = g_strdup(error->message);
    }
}

static void tell_activity(struct case_session *session, json_object *call)
{
    (void)call;
    const char *path = session->outcome ? session->outcome->capture_path : NULL;
    struct line_activity activity;
    g_autoptr(GError) error = NULL;
    if (path && line_activity_read(path, session->setting->bus->spec.bus, &activity, &error)) {
        json_set_bytes(session->reply, "activity", &activity, sizeof activity);
    } else if (error && !session->evidence.bench_error) {
        session->evidence.bench_error = g_strdup(error->message);
    }
}

static void take_figure(struct case_session *session, json_object *call)
{
    struct case_outcome *outcome = session->outcome;
    if (outcome) {
        outcome->figures = outcome->figures ? outcome->figures : json_object_new_array();
        json_object_array_add(outcome->figures,
                              json_object_get(json_object_object_get(call, "figure")));
    }
}

static void note_finished(struct case_session *session, json_object *call)
{
    (void)call;
    session->evidence.finished = true;
}

static void note_outcome(struct case_session *session, json_object *call)
{
    struct case_evidence *evidence = &session->evidence;
    evidence->criterion = (enum criterion_says)json_integer(call, "status");
    evidence->assertions = json_integer(call, "assertions");
    g_free(evidence->criterion_message);
    evidence->criterion_message = g_strdup(json_text(call, "message"));
}

static void note_ended(struct case_session *session, json_object *call)
{
    session->evidence.wait_status = (int)json_integer(call, "wait_status");
    session->ended = true;
}

json_object *case_session_answer(struct case_session *session, json_object *call)
{
    static const struct {
        const char *kind;
        void (*answer)(struct case_session *session, json_object *call);
    } kinds[] = {{"context", tell_context}, {"listing", take_listing},
                 {"capture", capture},      {"activity", tell_activity},
                 {"figure", take_figure},   {"finished", note_finished},
                 {"outcome", note_outcome}, {"ended", note_ended}};
    session->reply = json_object_new_object();
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        if (g_strcmp0(json_text(call, "kind"), kinds[i].kind) == 0) {
            kinds[i].answer(session, call);
        }
    }
    return g_steal_pointer(&session->reply);
}

void case_session_clear(struct case_session *session)
{
    g_free(session->failure_place);
    g_free(session->evidence.bench_error);
    g_free(session->evidence.driver_error);
    g_free(session->evidence.criterion_message);
    json_object_put(session->listing);
}

void case_outcome_clear(struct case_outcome *outcome)
{
    g_free(outcome->message);
    result_free(outcome->result);
    picture_free(outcome->expected);
    g_free(outcome->capture_path);
    json_object_put(outcome->figures);
    free(outcome->bench_notes.items);
    *outcome = (struct case_outcome){0};
}
