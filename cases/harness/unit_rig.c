#include "cases/harness/unit_rig.h"

#include "host/jobs/run/case_channel.h"

void unit_report(json_object *figure)
{
    json_object *call = json_object_new_object();
    json_object_object_add(call, "figure", figure);
    json_object_put(case_channel_call("figure", call));
}

struct line_activity unit_line_activity(void)
{
    struct line_activity activity = {0};
    json_object *reply = case_channel_call("activity", NULL);
    bool is_whole = json_copy_bytes(reply, "activity", &activity, sizeof activity);
    json_object_put(reply);
    if (!is_whole) {
        cr_skip_test("the capture could not be read");
    }
    return activity;
}
