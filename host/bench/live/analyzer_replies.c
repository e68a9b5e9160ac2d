#include "host/bench/live/analyzer_replies.h"

#include "host/base/process.h"

void samples_send(const struct samples *samples)
{
    g_autoptr(json_object) reply = json_object_new_object();
    json_set_integer(reply, "samples", (int64_t)samples->count);
    json_set_integer(reply, "changes", (int64_t)samples->change_count);
    json_set_text(reply, "warning", samples->warning);
    json_socket_send(PROCESS_SOCKET_FD, reply);
    socket_send(PROCESS_SOCKET_FD, samples->changes,
                samples->change_count * sizeof *samples->changes);
}

void analyzer_error_send(enum exit_status status, const char *text)
{
    g_autoptr(json_object) reply = json_object_new_object();
    json_set_text(reply, "error", text);
    json_set_flag(reply, "bad_input", status == EXIT_BAD_INPUT);
    json_socket_send(PROCESS_SOCKET_FD, reply);
}
