#include "host/jobs/run/case_run.h"

#include <unistd.h>

#include "host/base/json.h"
#include "host/base/process.h"
#include "host/jobs/run/case_channel.h"
#include "host/jobs/run/case_session.h"

#define POLL_MS 5

static void serve_call(struct case_session *session, int listener)
{
    int connection = case_channel_accept(listener);
    if (connection < 0) {
        return;
    }
    g_autoptr(json_object) call = json_socket_receive(connection, session->setting->timeout_ms);
    if (call) {
        g_autoptr(json_object) reply = case_session_answer(session, call);
        g_autoptr(GByteArray) attachment = g_steal_pointer(&session->attachment);
        if (json_socket_send(connection, reply) && attachment) {
            socket_send(connection, attachment->data, attachment->len);
        }
    }
    close(connection);
}

static void serve_until_ended(struct case_session *session, int listener, GPid pid)
{
    int waited_ms = 0;
    while (!process_has_ended(pid) && !interrupt_requested() && !session->evidence.hung) {
        if (wait_readable(listener, POLL_MS) == WAIT_READY) {
            serve_call(session, listener);
        }
        waited_ms += POLL_MS;
        session->evidence.hung = waited_ms > session->setting->timeout_ms;
    }
}

static bool run_session(struct case_session *session, GError **error)
{
    g_autofree char *socket_name = NULL;
    int listener = case_channel_listen(&socket_name, error);
    if (listener < 0) {
        return false;
    }
    g_auto(GStrv) environment =
        g_environ_setenv(g_get_environ(), CASE_SOCKET_VARIABLE, socket_name, true);
    GPid pid = 0;
    bool started = process_start((const char *const[]){session->setting->program, NULL},
                                 environment, -1, &pid, error);
    if (started) {
        serve_until_ended(session, listener, pid);
        session->evidence.wait_status = process_stop(pid, 0);
    }
    close(listener);
    return started;
}

json_object *cases_list(const struct case_setting *setting, GError **error)
{
    struct case_session session = {.setting = setting};
    if (run_session(&session, error) && !session.listing) {
        error_set(error, EXIT_BENCH_ERROR,
                  "%s did not list its cases; is it a panelrig case program?", setting->program);
    }
    json_object *listing = g_steal_pointer(&session.listing);
    case_session_clear(&session);
    return listing;
}

void case_run(const struct case_setting *setting, const char *name, struct case_outcome *outcome)
{
    struct case_session session = {.setting = setting, .name = name, .outcome = outcome};
    session.evidence.responses_only = is_unit_case(name);
    g_autoptr(GError) error = NULL;
    if (!run_session(&session, &error)) {
        session.evidence.bench_error = g_strdup(error->message);
    }
    const char *message = NULL;
    outcome->verdict = case_verdict(&session.evidence, outcome->result, &message);
    bool has_place = session.failure_place && *session.failure_place &&
                     outcome->result->reasons.count > 0 &&
                     message == outcome->result->reasons.items[0].text;
    outcome->message =
        has_place ? g_strconcat(message, ", ", session.failure_place, NULL) : g_strdup(message);
    case_session_clear(&session);
}
