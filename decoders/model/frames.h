/*
 * Recognises frames in the pixel writes that a model reports. docs/verdicts.md gives the rules.
 *
 * Writes with no pause between them are a burst. Bursts follow each other in a pass until a cell
 * is written again, or the bus is idle. A pass over much of the glass is one frame, with its
 * pauses; in a smaller one, each burst is a small update of its own.
 */
#pragma once

#include "decoders/core/transfer.h"

#define FRAME_PAUSE_PS PS_PER_MS       /* ends a burst */
#define FRAME_IDLE_PS (50 * PS_PER_MS) /* ends a pass, unless its bursts are large */
#define FRAMES_KEPT 100000             /* later ones are counted and judged, but not listed */

struct frame {
    int64_t at_ps;       /* the start of its first pixel byte */
    int64_t duration_ps; /* to the end of the cycle of its last */
    uint64_t bytes;
    double efficiency; /* 0 when the datasheet gives no cycle time */
    bool full;         /* it wrote every cell that the glass shows */
    bool small;        /* an update of less than a quarter of them */
};

/* The smallest unit that a controller addresses: a pixel, or a byte of monochrome dots. */
struct cell {
    int column;
    int row;
};

struct frame_pass {
    struct frame frame;
    size_t cells;
    size_t shown_cells;
    struct frame burst; /* the latest */
    size_t burst_cells;
    uint8_t first_cell[4];
    size_t byte_of_cell;
    bool varied; /* not all of its cells are alike, as they are in a clear */

    /* The list as it was before this pass added its bursts. */
    uint64_t total_before;
    struct frame longest_before;
};

struct frames {
    struct frame *items;
    size_t count;
    uint64_t total_count;
    struct frame longest;
    uint64_t repaints; /* passes that drew a picture, and were then drawn over */
    uint64_t pixel_bytes;

    int64_t fastest_byte_ps;
    struct cell grid;
    size_t shown_cells;
    uint32_t *written_in; /* for each cell, the serial number of the last pass that wrote it */
    uint32_t serial;
    struct frame_pass pass;
    struct frame_pass clear; /* the pass before, if the present one may complete it */
    bool start_up_clears;    /* the next clear belongs to the start-up, and to no repaint */
    struct frame hidden;     /* the latest writes to RAM that is not on the glass */
    int64_t last_byte_ps;
    struct cell last_cell;
    struct cell run_start; /* where the latest run of neighbouring cells began */
};

/* `shown_cells` of the grid's cells make a full frame. */
void frames_set_grid(struct frames *frames, int columns, int rows, size_t shown_cells);

/* The first byte of a cell, which must lie in the grid. */
void frames_add_cell(struct frames *frames, const struct transfer *transfer, struct cell cell,
                     bool shown);

/* A further byte of the same cell, or a pixel byte whose place is unknown. */
void frames_add_byte(struct frames *frames, const struct transfer *transfer);

/* A cell outside the grid, which makes a frame only if it is flipped into view. */
void frames_add_hidden(struct frames *frames, const struct transfer *transfer);

/* A command has brought what was written before onto the glass. */
void frames_flip(struct frames *frames, int64_t at_ps);

void frames_end(struct frames *frames);
void frames_restart(struct frames *frames); /* as the chip is reset */
void frames_forget(struct frames *frames);  /* all that were listed */
void frames_clear(struct frames *frames);
