/* The comments, titles, header and units that stand above a CSV file's samples. */
#pragma once

#include "host/judge/capture/formats/csv.h"

#define TIME_HEADING "^(t|time(stamp)?)( *[[(_ /].*)?$|^[a-z]*seconds$"

struct preamble {
    char *header;    /* the last line above the samples that is no comment */
    char *last_line; /* the last one of any kind */
    char *units;     /* a row of units below the header */
    int time_column; /* of the header, or -1 */
    int header_count;
    GStrv sigrok_channels; /* from sigrok's comment */
};

/* Returns the first line of samples, or NULL with a fault in the file. */
char *csv_read_preamble(struct text_file *file, struct csv_layout *layout,
                        struct preamble *preamble);
