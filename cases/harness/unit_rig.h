/* What the unit cases need beyond rig.h. */
#pragma once

#include "cases/harness/context.h"
#include "cases/harness/rig.h"
#include "host/base/json.h"
#include "host/jobs/lot/unit_ranks.h"
#include "host/judge/line_activity.h"

void unit_report(json_object *figure); /* takes it over */

/* Of the capture that rig_response has made. */
struct line_activity unit_line_activity(void);
