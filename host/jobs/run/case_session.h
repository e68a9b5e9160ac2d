/* The runner's answers to the calls that case_channel.h lists. */
#pragma once

#include "host/jobs/run/case_evidence.h"
#include "host/jobs/run/case_run.h"

struct case_session {
    const struct case_setting *setting;
    const char *name; /* NULL for a listing */
    struct case_outcome *outcome;
    struct case_evidence evidence;
    bool ended;
    json_object *listing;
    json_object *reply;     /* to the call at hand */
    GByteArray *attachment; /* to follow it, or NULL */
};

json_object *case_session_answer(struct case_session *session, json_object *call);
void case_session_clear(struct case_session *session);
