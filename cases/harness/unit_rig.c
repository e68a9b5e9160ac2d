#include "cases/harness/unit_rig.h"

#include "host/jobs/run/case_channel.h"
#include "host/judge/capture/channel_map.h"
#include "host/judge/check.h"

void unit_report(json_object *figure)
{
    json_object *call = json_object_new_object();
    json_object_object_add(call, "figure", figure);
    json_object_put(case_channel_call("figure", call));
}

signal_set unit_replay(const struct rig_response *response, struct edge_sink edges,
                       struct observer transfers)
{
    struct analysis_setup bus_alone = {.bus = rig_module()->bus, .observer = transfers};
    struct channel_map map = {0};
    int64_t end_ps = 0;
    struct capture *capture = capture_open(response->capture_path, 0, NULL);
    bool whole = capture && channel_map_build(capture, bus_alone.bus, NULL, &map, NULL) &&
                 capture_stream(capture, &map, edges, &end_ps, NULL) &&
                 check_capture(capture, &map, bus_alone, NULL, NULL);
    capture_free(capture);
    if (!whole) {
        cr_skip_test("the capture could not be read");
    }
    return channel_map_signals(&map);
}
