/* Value change dumps (IEEE 1364), from analyzers and simulators. */
#pragma once

#include "host/judge/capture/text_file.h"
#include "host/judge/capture/timeline.h"

#define FS_PER_PS 1000

/* Of a larger dump, only the further signals that may be the display's become channels. */
#define CHANNELS_TAKEN_UNSEEN 4096

/* One identifier can have several names, each with its own channels. Bit 0 is the rightmost. */
struct vcd_variable {
    char *name;
    int width; /* 0 for one that is no logic signal, or is too wide for a bus */
    int first_channel;
    struct vcd_variable *alias;
};

struct vcd_header {
    GHashTable *variables; /* by identifier */
    int64_t tick_fs;
    bool passed_over; /* some variables are not in the table */
    uint64_t rate_hz; /* from sigrok's comment, or 0 */
};

/* Reads up to the first value, and names the capture's channels. Faults are left in the file. */
void vcd_read_header(struct text_file *file, struct vcd_header *header, struct capture *capture);

/* Reads on from there, to the end or until the batcher has had enough. */
void vcd_read_values(struct text_file *file, const struct vcd_header *header,
                     const struct edge_batcher *batcher, struct timeline *timeline);

static inline bool vcd_word_is(const char *word, const char *keyword)
{
    return g_ascii_strcasecmp(word, keyword) == 0;
}

/* The words up to $end, with a space between them. They are dropped if `text` is NULL. */
bool vcd_read_section(struct text_file *file, GString *text);
