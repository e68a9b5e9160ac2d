/* What a report shows of a capture, cut out as the case is stored. See docs/schema.md. */
#pragma once

#include "host/base/json.h"
#include "host/store/records.h"

typedef struct evidence {
    json_object *waveforms; /* an array, by the result's timings; null where there is none */
    json_object *commands;  /* likewise, by its findings */
    json_object *init;      /* NULL unless the case is the one that shows the init sequence */
    struct notes notes;     /* what had to be left out */
} evidence_t;

/* A capture that cannot be read again costs only the evidence, and a note says so. */
struct evidence evidence_cut(const struct case_record *record);
void evidence_clear(struct evidence *evidence);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(evidence_t, evidence_clear)

/* Its two passes, for a record that has a result, an open capture and a map. */
bool evidence_cut_waveforms(const struct case_record *record, struct evidence *evidence,
                            GError **error);
bool evidence_cut_commands(const struct case_record *record, struct evidence *evidence,
                           GError **error);
