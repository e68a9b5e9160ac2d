#include "decoders/model/frames.h"

#include <stdlib.h>

void frames_set_grid(struct frames *frames, int columns, int rows, size_t shown_cells)
{
    frames_end(frames);
    free(frames->written_in);
    frames->written_in = allocate_zeroed((size_t)columns * (size_t)rows * sizeof(uint32_t));
    frames->grid = (struct cell){columns, rows};
    frames->shown_cells = shown_cells;
    frames->serial = 1;
}

static void keep(struct frames *frames, struct frame frame)
{
    frames->total_count++;
    if (frame.duration_ps > frames->longest.duration_ps) {
        frames->longest = frame;
    }
    if (frames->count == FRAMES_KEPT) {
        return;
    }
    bool at_power_of_two = (frames->count & (frames->count - 1)) == 0;
    if (at_power_of_two) {
        frames->items = reallocate(frames->items, (2 * frames->count + 1) * sizeof frame);
    }
    frames->items[frames->count++] = frame;
}

void frames_end(struct frames *frames)
{
    struct frame frame = frames->open;
    if (frame.bytes == 0) {
        return;
    }
    frame.full = frames->open_shown_cells >= frames->shown_cells;
    if (frame.duration_ps > 0) {
        frame.efficiency =
            (double)frame.bytes * (double)frames->fastest_byte_ps / (double)frame.duration_ps;
    }
    keep(frames, frame);
    frames->open = (struct frame){0};
    frames->open_shown_cells = 0;
    frames->serial++;
}

void frames_add_byte(struct frames *frames, const struct transfer *transfer)
{
    if (frames->open.bytes++ == 0) {
        frames->open.at_ps = transfer->start_ps;
    }
    int64_t cycle_end_ps = transfer->start_ps + frames->fastest_byte_ps;
    int64_t end_ps = cycle_end_ps > transfer->at_ps ? cycle_end_ps : transfer->at_ps;
    frames->open.duration_ps = end_ps - frames->open.at_ps;
    frames->last_byte_ps = transfer->at_ps;
}

static bool are_neighbours(struct cell a, struct cell b)
{
    return abs(a.column - b.column) + abs(a.row - b.row) == 1;
}

void frames_add_cell(struct frames *frames, const struct transfer *transfer, struct cell cell,
                     bool shown)
{
    uint32_t *written_in = &frames->written_in[cell.row * frames->grid.column + cell.column];
    bool continues_run = are_neighbours(cell, frames->last_cell);
    bool in_sequence = continues_run || are_neighbours(cell, frames->run_start);
    bool paused = transfer->start_ps - frames->last_byte_ps > FRAME_PAUSE_PS;
    bool was_full = frames->open_shown_cells >= frames->shown_cells;
    if (*written_in == frames->serial || (paused && (was_full || !in_sequence))) {
        frames_end(frames);
    }
    if (!continues_run || frames->open.bytes == 0) {
        frames->run_start = cell;
    }
    *written_in = frames->serial;
    frames->last_cell = cell;
    frames->open_shown_cells += shown;
    frames_add_byte(frames, transfer);
}

void frames_clear(struct frames *frames)
{
    free(frames->items);
    free(frames->written_in);
    *frames = (struct frames){0};
}
