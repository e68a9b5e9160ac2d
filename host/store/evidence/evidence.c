#include "host/store/evidence/evidence.h"

#include <stdlib.h>

#include "host/judge/capture/channel_map.h"

static bool cut(struct case_record record, struct evidence *evidence, GError **error)
{
    g_autoptr(capture_t) saved = NULL;
    struct channel_map map;
    if (!record.capture || !record.map) {
        saved = capture_open(record.capture_path, 0, error);
        if (!saved || !channel_map_build(saved, record.bus, NULL, &map, error)) {
            return false;
        }
        record.capture = saved;
        record.map = &map;
    }
    return evidence_cut_waveforms(&record, evidence, error) &&
           evidence_cut_commands(&record, evidence, error);
}

struct evidence evidence_cut(const struct case_record *record)
{
    struct evidence evidence = {json_object_new_array(), json_object_new_array()};
    g_autoptr(GError) error = NULL;
    if (record->result && record->capture_path && !cut(*record, &evidence, &error)) {
        notes_add(&evidence.notes, "waveforms or commands are missing: %s", error->message);
    }
    return evidence;
}

void evidence_clear(struct evidence *evidence)
{
    json_object_put(evidence->waveforms);
    json_object_put(evidence->commands);
    json_object_put(evidence->init);
    free(evidence->notes.items);
}
