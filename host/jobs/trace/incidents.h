/* What happened inside the Pico that bears on the verdict, or that the user should know. */
#pragma once

#include "host/jobs/trace/traced_run.h"

/* From the mildest. */
enum incident_kind {
    INCIDENT_REMARK,
    INCIDENT_DOUBT,   /* no pass */
    INCIDENT_UNSOUND, /* and no failure on the bus either: the pins are not as on the real board */
    INCIDENT_FAULT
};

struct incident {
    enum incident_kind kind;
    char *text;
    uint32_t stack;
};

/* `has_picture`: one has been drawn, if only a blank one. */
GArray *incidents_find(const struct traced_run *recording, bool has_picture);
const char *incident_kind_name(enum incident_kind kind);
