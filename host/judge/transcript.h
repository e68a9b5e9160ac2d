/* The decoded traffic of a capture, kept in order: commands, and the runs of data between them. */
#pragma once

#include "decoders/model/model.h"
#include "host/base/error.h"

struct transcript_entry {
    bool is_call;
    struct call call;
    struct transfer first_data; /* of a run of bytes that all go one way with one D/C level */
    size_t data_count;
};

typedef struct transcript {
    GArray *entries;   /* of struct transcript_entry */
    GByteArray *reads; /* every byte that the module put on the bus */
} transcript_t;

struct transcript *transcript_new(void);
void transcript_free(struct transcript *transcript);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(transcript_t, transcript_free)

/* Give this to an analysis, to fill the transcript. */
struct observer transcript_observer(struct transcript *transcript);

/* The place of the first call with this opcode from `start` on, or -1. */
int transcript_find(const struct transcript *transcript, uint8_t opcode, int start);

static inline const struct transcript_entry *transcript_entry(const struct transcript *transcript,
                                                              size_t index)
{
    return &g_array_index(transcript->entries, struct transcript_entry, index);
}

/* Such as "81 2D electronic volume", or "128 bytes written". */
char *call_text(const struct call *call);
char *transcript_entry_text(const struct transcript_entry *entry);
