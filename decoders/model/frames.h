/*
 * Recognises frames in the pixel writes that a model reports. A frame ends when a RAM cell that
 * it has written is written again, or when the writing pauses and then resumes somewhere else.
 * A driver that pauses between rows, to render the next one, therefore still sends one frame.
 */
#pragma once

#include "decoders/core/transfer.h"

#define FRAME_PAUSE_PS PS_PER_MS
#define FRAMES_KEPT 100000 /* later ones are counted and judged, but not listed */

struct frame {
    int64_t at_ps;       /* the start of its first pixel byte */
    int64_t duration_ps; /* to the end of the cycle of its last */
    uint64_t bytes;
    double efficiency; /* 0 when the datasheet gives no cycle time */
    bool full;         /* it wrote every cell that the glass shows */
};

/* The smallest unit that a controller addresses: a pixel, or a byte of monochrome dots. */
struct cell {
    int column;
    int row;
};

struct frames {
    struct frame *items;
    size_t count;
    uint64_t total_count;
    struct frame longest;

    int64_t fastest_byte_ps;
    struct cell grid;
    size_t shown_cells;
    uint32_t *written_in; /* for each cell, the serial number of the last frame that wrote it */
    uint32_t serial;
    struct frame open;
    size_t open_shown_cells;
    int64_t last_byte_ps;
    struct cell last_cell;
    struct cell run_start; /* where the latest run of neighbouring cells began */
};

/* `shown_cells` of the grid's cells make a full frame. May be called again, between frames. */
void frames_set_grid(struct frames *frames, int columns, int rows, size_t shown_cells);

/* The first byte of a cell, which must lie in the grid. */
void frames_add_cell(struct frames *frames, const struct transfer *transfer, struct cell cell,
                     bool shown);

/* A further byte of the same cell, or a pixel byte whose place is unknown. */
void frames_add_byte(struct frames *frames, const struct transfer *transfer);

void frames_end(struct frames *frames);
void frames_clear(struct frames *frames);
