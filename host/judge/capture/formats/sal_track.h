/*
 * One digital-N.bin of a Saleae .sal file: a header, and blocks of runs. Saleae does not document
 * the layout, so each sum and size is checked, and any other version is refused.
 */
#pragma once

#include "host/judge/capture/zip_member.h"

#define SAL_END UINT64_MAX

struct sal_track {
    const char *path;
    char name[24];
    struct zip_member *member;
    GError *error; /* the first fault, after which the track is at its end */
    const uint8_t *next;
    const uint8_t *piece_end;
    uint64_t bytes_unfetched;

    uint32_t version;
    double rate_hz;
    uint64_t first_shown; /* of a trimmed capture; else 0 and SAL_END */
    uint64_t last_shown;
    uint64_t first_stored;

    uint64_t blocks_left;
    uint64_t block_end;
    uint8_t *runs; /* version 1 gives a block's level behind its runs, so they are held */
    const uint8_t *next_run;
    const uint8_t *runs_end;

    bool high;
    uint64_t run_end; /* the first sample after the present run; SAL_END after the last */
};

/* Reads up to the first run. Close it even after a fault. */
void sal_track_open(struct sal_track *track, zip_t *archive, const char *path, int channel);

/* The next run may have the same level, where it begins a block. */
void sal_track_next_run(struct sal_track *track);

/* Passes over the rest, so that the checksum is tested. */
void sal_track_skip_rest(struct sal_track *track);

/* Returns false and hands over the fault, if there was one. `error` may hold an earlier one. */
bool sal_track_close(struct sal_track *track, GError **error);
