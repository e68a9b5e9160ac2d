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

static bool start_process(const struct case_setting *setting, GError **error)
{
    struct case_process *process = setting->process;
    g_autofree char *socket_name = NULL;
    process->listener = case_channel_listen(&socket_name, error);
    if (process->listener < 0) {
        return false;
    }
    g_auto(GStrv) environment =
        g_environ_setenv(g_get_environ(), CASE_SOCKET_VARIABLE, socket_name, true);
    if (!process_start((const char *const[]){setting->program, NULL}, environment, -1,
                       &process->pid, error)) {
        close(process->listener);
    }
    return process->pid;
}

int case_process_stop(struct case_process *process)
{
    int status = process->pid ? process_stop(process->pid, 0) : 0;
    if (process->pid) {
        close(process->listener);
    }
    process->pid = 0;
    return status;
}

static bool run_session(struct case_session *session, GError **error)
{
    struct case_process *process = session->setting->process;
    if (!process->pid && !start_process(session->setting, error)) {
        return false;
    }
    for (int waited_ms = 0; !session->ended; waited_ms += POLL_MS) {
        session->evidence.hung = waited_ms > session->setting->timeout_ms;
        if (process_has_ended(process->pid) || interrupt_requested() || session->evidence.hung) {
            session->evidence.wait_status = case_process_stop(process);
            break;
        }
        if (wait_readable(process->listener, POLL_MS) == WAIT_READY) {
            serve_call(session, process->listener);
        }
    }
    return true;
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
    outcome->message = g_strdup(message);
    case_session_clear(&session);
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
