/* What the unit cases need beyond rig.h. */
#pragma once

#include "cases/harness/context.h"
#include "cases/harness/rig.h"
#include "host/base/json.h"
#include "host/jobs/lot/unit_ranks.h"
#include "host/judge/capture/capture.h"

void unit_report(json_object *figure); /* takes it over */

/* Plays the response's capture to both, with no controller. Returns the signals that it has. */
signal_set unit_replay(const struct rig_response *response, struct edge_sink edges,
                       struct observer transfers);
