#include "decoders/model/frames.h"

#include <stdlib.h>

/* A pass over this part of the glass is a repaint. */
#define REPAINT_PARTS 4
/* A pause is taken for rendering if, at its pace, the whole glass would take no longer than this.
 */
#define SLOWEST_REPAINT_PS (2 * PS_PER_S)
/* Fewer are a dot or a character that is being worked on. */
#define CELLS_OF_A_PICTURE 64

void frames_set_grid(struct frames *frames, int columns, int rows, size_t shown_cells)
{
    frames->written_in = allocate_zeroed((size_t)columns * (size_t)rows * sizeof(uint32_t));
    frames->grid = (struct cell){columns, rows};
    frames->shown_cells = shown_cells;
    frames->serial = 1;
}

static void keep(struct frames *frames, struct frame frame)
{
    if (frame.duration_ps > 0) {
        frame.efficiency =
            (double)frame.bytes * (double)frames->fastest_byte_ps / (double)frame.duration_ps;
    }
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

static void take_back_to(struct frames *frames, const struct frame_pass *pass)
{
    frames->total_count = pass->total_before;
    frames->count = pass->total_before < FRAMES_KEPT ? pass->total_before : FRAMES_KEPT;
    frames->longest = pass->longest_before;
}

static int64_t end_of(struct frame frame)
{
    return frame.at_ps + frame.duration_ps;
}

static bool is_large(const struct frames *frames, size_t cells)
{
    return cells * REPAINT_PARTS >= frames->shown_cells;
}

/* Bytes whose place is not known give no cells to count. */
static void end_burst(struct frames *frames)
{
    struct frame_pass *pass = &frames->pass;
    pass->burst.small = pass->burst_cells > 0;
    keep(frames, pass->burst);
    pass->burst = (struct frame){0};
    pass->burst_cells = 0;
}

/* One plain colour after another is two frames. */
static bool completes_clear(const struct frames *frames)
{
    const struct frame_pass *clear = &frames->clear;
    const struct frame_pass *pass = &frames->pass;
    return clear->cells > 0 && pass->frame.at_ps - end_of(clear->frame) <= FRAME_IDLE_PS &&
           (pass->varied || pass->cells < clear->cells) &&
           (is_large(frames, pass->cells) ||
            pass->frame.at_ps - end_of(clear->frame) <= FRAME_PAUSE_PS);
}

static void list_pass(struct frames *frames)
{
    const struct frame_pass *pass = &frames->pass;
    struct frame frame = pass->frame;
    frame.full = pass->shown_cells >= frames->shown_cells;
    if (completes_clear(frames)) {
        const struct frame_pass *clear = &frames->clear;
        take_back_to(frames, clear);
        keep(frames,
             (struct frame){clear->frame.at_ps, end_of(frame) - clear->frame.at_ps,
                            clear->frame.bytes + frame.bytes,
                            .full = frame.full || clear->shown_cells >= frames->shown_cells});
    } else if (is_large(frames, pass->cells)) {
        take_back_to(frames, pass);
        keep(frames, frame);
    } else {
        end_burst(frames);
    }
}

static void end_pass(struct frames *frames)
{
    struct frame_pass *pass = &frames->pass;
    if (pass->frame.bytes == 0) {
        return;
    }
    bool clears = !pass->varied && is_large(frames, pass->cells) && !completes_clear(frames);
    list_pass(frames);
    frames->clear = clears && !frames->start_up_clears ? *pass : (struct frame_pass){0};
    frames->start_up_clears = false;
    *pass = (struct frame_pass){0};
    frames->serial++;
}

void frames_end(struct frames *frames)
{
    end_pass(frames);
    frames->clear = (struct frame_pass){0};
    frames->hidden = (struct frame){0};
}

static void extend(const struct frames *frames, struct frame *frame,
                   const struct transfer *transfer)
{
    if (frame->bytes++ == 0) {
        frame->at_ps = transfer->start_ps;
    }
    int64_t cycle_end_ps = transfer->start_ps + frames->fastest_byte_ps;
    frame->duration_ps =
        (cycle_end_ps > transfer->at_ps ? cycle_end_ps : transfer->at_ps) - frame->at_ps;
}

static void add_to_pass(struct frames *frames, const struct transfer *transfer)
{
    struct frame_pass *pass = &frames->pass;
    if (pass->frame.bytes == 0) {
        pass->total_before = frames->total_count;
        pass->longest_before = frames->longest;
    }
    uint8_t *first = &pass->first_cell[pass->byte_of_cell++ % sizeof pass->first_cell];
    *first = pass->cells <= 1 ? transfer->byte : *first;
    pass->varied |= *first != transfer->byte;
    extend(frames, &pass->frame, transfer);
    extend(frames, &pass->burst, transfer);
    frames->last_byte_ps = transfer->at_ps;
    frames->pixel_bytes++;
}

static void take_pause(struct frames *frames, int64_t pause_ps, bool in_sequence)
{
    const struct frame_pass *pass = &frames->pass;
    int64_t rendering_ps =
        SLOWEST_REPAINT_PS / (int64_t)frames->shown_cells * (int64_t)pass->burst_cells;
    bool goes_on = pause_ps <= rendering_ps || (in_sequence && pause_ps <= FRAME_IDLE_PS);
    if (!goes_on || pass->shown_cells >= frames->shown_cells) {
        end_pass(frames);
    } else if (pass->burst.bytes > 0) {
        end_burst(frames);
    }
}

void frames_add_byte(struct frames *frames, const struct transfer *transfer)
{
    if (transfer->start_ps - frames->last_byte_ps > FRAME_IDLE_PS) {
        end_pass(frames);
    }
    add_to_pass(frames, transfer);
}

static int distance(struct cell a, struct cell b)
{
    return abs(a.column - b.column) + abs(a.row - b.row);
}

static void draw_over(struct frames *frames)
{
    const struct frame_pass *pass = &frames->pass;
    bool blank = !pass->varied && (pass->first_cell[0] == 0 || pass->first_cell[0] == UINT8_MAX) &&
                 (pass->byte_of_cell == 1 || pass->first_cell[0] == pass->first_cell[1]);
    frames->repaints += pass->cells >= CELLS_OF_A_PICTURE && !blank;
    end_pass(frames);
}

void frames_add_cell(struct frames *frames, const struct transfer *transfer, struct cell cell,
                     bool shown)
{
    struct frame_pass *pass = &frames->pass;
    uint32_t *written_in = &frames->written_in[cell.row * frames->grid.column + cell.column];
    int step = distance(cell, frames->last_cell);
    int64_t pause_ps = transfer->start_ps - frames->last_byte_ps;
    bool paused = pause_ps > FRAME_PAUSE_PS;

    /* A driver that sets dots one by one writes the same byte several times over. */
    if (*written_in == frames->serial && (step > 0 || paused)) {
        draw_over(frames);
    } else if (paused) {
        take_pause(frames, pause_ps, step == 1 || distance(cell, frames->run_start) == 1);
    }
    if (step > 1 || pass->frame.bytes == 0) {
        frames->run_start = cell;
    }
    bool is_new = *written_in != frames->serial;
    *written_in = frames->serial;
    frames->last_cell = cell;
    pass->cells += is_new;
    pass->burst_cells += is_new;
    pass->shown_cells += is_new && shown;
    pass->byte_of_cell = 0;
    add_to_pass(frames, transfer);
}

void frames_add_hidden(struct frames *frames, const struct transfer *transfer)
{
    if (transfer->start_ps - end_of(frames->hidden) > FRAME_IDLE_PS) {
        frames->hidden = (struct frame){0};
    }
    extend(frames, &frames->hidden, transfer);
}

/* A picture that was ready long before its flip has not been drawn for that long. */
static void extend_to_flip(struct frame *frame, int64_t at_ps)
{
    if (frame->bytes > 0 && at_ps > end_of(*frame) && at_ps - end_of(*frame) <= FRAME_IDLE_PS) {
        frame->duration_ps = at_ps - frame->at_ps;
    }
}

void frames_flip(struct frames *frames, int64_t at_ps)
{
    struct frame hidden = frames->hidden;
    extend_to_flip(hidden.bytes > 0 ? &hidden : &frames->pass.frame, at_ps);
    frames_end(frames);
    if (hidden.bytes > 0) {
        hidden.full = hidden.bytes >= frames->shown_cells;
        hidden.small = !is_large(frames, hidden.bytes);
        keep(frames, hidden);
    }
}

void frames_restart(struct frames *frames)
{
    frames_end(frames);
    frames->start_up_clears = true;
}

void frames_forget(struct frames *frames)
{
    frames_restart(frames);
    take_back_to(frames, &(struct frame_pass){0});
}

void frames_clear(struct frames *frames)
{
    free(frames->items);
    free(frames->written_in);
    *frames = (struct frames){0};
}
