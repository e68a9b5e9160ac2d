/*
 * How a case talks to `panelrig run`. Criterion gives each test a fresh process with no open
 * files, so the runner owns the bench, and the case calls it on a local socket: one connection,
 * one JSON object each way. "kind" says what the call is:
 *
 *   context   asks for the module, the bus, the driver, and the name of the case to run
 *   listing   tells which cases apply; made when the context names no case
 *   capture   asks for steps to be run on the bench, captured and judged; the result is attached
 *   activity  asks what the lines did in that capture
 *   figure    tells a value that a unit test measured, or its shmoo plot
 *   finished  tells that the case came to its end
 *   outcome   tells what Criterion made of it
 *   ended     tells how the process of that case or listing ended; the next may follow
 */
#pragma once

#include "host/base/error.h"
#include "host/base/json.h"

#define CASE_SOCKET_VARIABLE "PANELRIG_CASE_SOCKET"

/* These cases put the module on trial, not the driver, and so are judged on its responses alone. */
#define UNIT_CASE_PREFIX "unit/"

static inline bool is_unit_case(const char *name)
{
    return g_str_has_prefix(name, UNIT_CASE_PREFIX);
}

/* The runner's side. Both give a descriptor, or -1. */
int case_channel_listen(char **name, GError **error);
int case_channel_accept(int listener);

/* The case's side. Takes the message over. Returns the reply, or NULL with no runner. */
json_object *case_channel_fetch(const char *kind, json_object *message, GByteArray *attachment);
#define case_channel_call(kind, message) case_channel_fetch(kind, message, NULL)
