/* Runs a user's own RP2040 program, and adds to the judge's result what only that run can tell. */
#pragma once

#include "host/jobs/trace/blame.h"
#include "host/jobs/trace/incidents.h"
#include "host/judge/capture/capture.h"

typedef struct trace {
    struct traced_run_request request;
    struct traced_run *recording;

    /* Once it is judged. */
    GArray *blames;
    GArray *incidents;
    uint32_t stack; /* behind the first of the result's reasons */
} trace_t;

/* Tells the capture, and the setup to judge it by, what the file cannot hold. */
void trace_inform(const struct traced_run *recording, struct capture *capture,
                  struct analysis_setup *setup);

/* Where the bus has failed, this may run the program a second time. */
bool trace_judge(struct trace *trace, struct analysis_setup setup, struct result *result,
                 GError **error);

/* To the JSON of that result. */
void trace_add_json(const struct trace *trace, json_object *document);

void trace_clear(struct trace *trace);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(trace_t, trace_clear)
