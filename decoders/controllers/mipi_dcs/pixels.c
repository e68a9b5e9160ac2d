/* Pixels on their way into RAM, and what their number says about a window or a format. */
#include "decoders/controllers/mipi_dcs/mipi_dcs.h"

#define DEPTH_12 3
#define DEPTH_16 5

/* A smaller window may fit a wrong count by chance. */
#define PIXELS_OF_A_PATTERN 16

static const struct rule rule_reversed = {"window-reversed", SEVERITY_ERROR,
                                          "the start must not lie above the end", NULL};
static const struct rule rule_beyond_ram = {
    "window-beyond-ram", SEVERITY_WARNING,
    "the chip has no such cells, so check the size, the rotation and the offsets", NULL};
static const struct rule rule_too_large = {
    "window-too-large", SEVERITY_WARNING,
    "the end is start + size - 1, and one more shears the picture", NULL};
static const struct rule rule_partial_pixel = {
    "partial-pixel", SEVERITY_WARNING,
    "the chip drops the rest, so the bytes should fit the format of 3Ah (COLMOD)", NULL};
static const struct rule rule_format_advice = {
    "pixel-format", SEVERITY_WARNING, "the bytes should fit the format of 3Ah (COLMOD)", NULL};
static const struct rule rule_format = {
    "pixel-format", SEVERITY_ERROR,
    "after a reset the chip takes 18-bit pixels, so 16-bit ones need 3Ah (COLMOD) with 55h", NULL};

static uint8_t six_bits(unsigned field, int bits)
{
    return level_widened(field, bits) >> 2;
}

static struct dcs_pixel from_12_bits(unsigned bits)
{
    return (struct dcs_pixel){
        {six_bits(bits >> 8 & 15, 4), six_bits(bits >> 4 & 15, 4), six_bits(bits & 15, 4)}};
}

/* Returns whether the bytes so far end a pixel. */
static bool unpack(struct dcs_stream *stream, struct dcs_pixel *pixel)
{
    const uint8_t *bytes = stream->bytes;
    int count = stream->byte_count;
    if (count == 2 && stream->depth == DEPTH_12) {
        *pixel = from_12_bits((unsigned)bytes[0] << 4 | bytes[1] >> 4);
        return true;
    }
    if (count < (stream->depth == DEPTH_16 ? 2 : 3)) {
        return false;
    }
    if (stream->depth == DEPTH_16) {
        bool low_first = stream->traits & DCS_LOW_BYTE_FIRST;
        unsigned bits = (unsigned)bytes[low_first] << 8 | bytes[!low_first];
        *pixel =
            (struct dcs_pixel){{six_bits(bits >> 11, 5), bits >> 5 & 63, six_bits(bits & 31, 5)}};
    } else if (stream->depth == DEPTH_12) {
        *pixel = from_12_bits((unsigned)bytes[1] << 8 | bytes[2]);
    } else {
        *pixel = (struct dcs_pixel){{bytes[0] >> 2, bytes[1] >> 2, bytes[2] >> 2}};
    }
    stream->byte_count = 0;
    return true;
}

static void widen_span(struct dcs_span *span, int place, bool used)
{
    span->first = used && span->first < place ? span->first : place;
    span->last = used && span->last > place ? span->last : place;
}

static void widen_box(struct dcs_box *box, struct cell cell)
{
    widen_span(&box->columns, cell.column, box->used);
    widen_span(&box->rows, cell.row, box->used);
    box->used = true;
}

static bool is_reversed(const struct dcs_stream *stream)
{
    return stream->placed &&
           (dcs_span_size(stream->window[0]) < 1 || dcs_span_size(stream->window[1]) < 1);
}

/* Once for a stream, as its first pixel comes. */
static void check_window(struct model *model, int64_t at_ps)
{
    const struct dcs_chip *chip = model->state;
    const struct dcs_stream *stream = &chip->stream;
    const struct dcs_span *window = stream->window;
    bool exchanged = stream->traits & DCS_MV;
    int last_x = (exchanged ? chip->rows : chip->columns) - 1;
    int last_y = (exchanged ? chip->columns : chip->rows) - 1;
    if (is_reversed(stream)) {
        findings_add(model->findings, &rule_reversed, at_ps,
                     "pixels went to a window of columns %d to %d and rows %d to %d",
                     window[0].first, window[0].last, window[1].first, window[1].last);
    } else if (stream->end_as_size) {
        findings_add(model->findings, &rule_beyond_ram, at_ps,
                     "a window ends one past the RAM, and is taken to end at its edge");
    } else if (window[0].last > last_x || window[1].last > last_y) {
        findings_add(model->findings, &rule_beyond_ram, at_ps,
                     "a window ends at column %d and row %d, and RAM at %d and %d; pixels beyond "
                     "are dropped",
                     window[0].last, window[1].last, last_x, last_y);
    }
}

static bool has_place(const struct dcs_stream *stream)
{
    return stream->placed && !is_reversed(stream) &&
           !(stream->overflowed && stream->traits & DCS_NO_WRAP);
}

static void store(struct model *model, struct dcs_pixel pixel, struct cell cell, int64_t at_ps)
{
    struct dcs_chip *chip = model->state;
    struct dcs_stream *stream = &chip->stream;
    if (!stream->placed) {
        chip->lost_place = true;
        glass_watch_write(model, at_ps, UNKNOWN_STRIP, dcs_is_lit(pixel));
    }
    if (!has_place(stream)) {
        return;
    }
    pixel.written = true;
    pixel.doubt = stream->doubt;
    chip->last_pixel_ps = at_ps;
    widen_box(&chip->written, cell);
    if (dcs_is_lit(pixel)) {
        widen_box(&chip->lit, cell);
    }
    bool in_ram = dcs_is_in_ram(chip, cell);
    if (in_ram) {
        chip->ram[cell.row][cell.column] = pixel;
    }
    /* The strip after the last row stands for all that the glass can never show. */
    bool in_view = in_ram && dcs_span_has(chip->glass.columns, cell.column);
    bool reversed = stream->traits & DCS_SOURCES_REVERSED;
    glass_watch_write(model, at_ps, in_view || (in_ram && reversed) ? cell.row : DCS_MAX_ROWS,
                      dcs_is_lit(pixel));
    dcs_advance(stream);
}

void dcs_write_pixel_byte(struct model *model, const struct transfer *transfer)
{
    struct dcs_chip *chip = model->state;
    struct dcs_stream *stream = &chip->stream;
    struct cell cell = dcs_pointed_cell(chip);
    bool begins_pixel =
        stream->byte_count == 0 || (stream->depth == DEPTH_12 && stream->byte_count == 2);
    if (stream->total_bytes++ == 0 && stream->placed) {
        check_window(model, transfer->at_ps);
    }
    if (begins_pixel && has_place(stream) && dcs_is_in_ram(chip, cell)) {
        frames_add_cell(model->frames, transfer, cell,
                        chip->row_shown[cell.row] &&
                            dcs_span_has(chip->glass.columns, cell.column));
    } else {
        frames_add_byte(model->frames, transfer);
    }
    stream->bytes[stream->byte_count++] = transfer->byte;
    struct dcs_pixel pixel;
    if (unpack(stream, &pixel)) {
        stream->total_pixels++;
        store(model, pixel, cell, transfer->at_ps);
    }
}

/* Returns whether the bytes fill the window in another format than the chip's. */
static bool check_format(struct model *model, uint64_t window_pixels, int64_t at_ps)
{
    struct dcs_chip *chip = model->state;
    const struct dcs_stream *stream = &chip->stream;
    uint64_t other_bytes = stream->depth == DEPTH_16 ? 3 : 2;
    chip->default_depth_fitted |= stream->total_pixels == window_pixels;
    if (stream->total_bytes != other_bytes * window_pixels ||
        stream->total_pixels == window_pixels) {
        return false;
    }
    findings_add(model->findings, &rule_format_advice, at_ps,
                 "a window got %d bytes for each pixel, and the chip is set to %d-bit pixels",
                 (int)other_bytes,
                 stream->depth == DEPTH_12   ? 12
                 : stream->depth == DEPTH_16 ? 16
                                             : 18);
    chip->default_depth_misfit_ps = at_ps;
    return true;
}

static void check_count(struct model *model, int64_t at_ps)
{
    const struct dcs_chip *chip = model->state;
    const struct dcs_stream *stream = &chip->stream;
    bool from_start = chip->call.opcode == DCS_RAMWR && stream->placed && !is_reversed(stream);
    int width = dcs_span_size(stream->window[0]);
    int height = dcs_span_size(stream->window[1]);
    uint64_t pixels = from_start ? (uint64_t)width * (uint64_t)height : 0;
    bool is_padding = stream->depth == DEPTH_12 && stream->byte_count == 2;
    if (pixels >= PIXELS_OF_A_PATTERN && check_format(model, pixels, at_ps)) {
        return;
    }
    if (stream->byte_count > 0 && !is_padding) {
        findings_add(model->findings, &rule_partial_pixel, at_ps,
                     "the pixels ended %d of a pixel's bytes after the last whole one",
                     stream->byte_count);
    } else if (pixels >= PIXELS_OF_A_PATTERN && height > 2 &&
               stream->total_pixels == (uint64_t)(width - 1) * (uint64_t)(height - 1)) {
        findings_add(model->findings, &rule_too_large, at_ps,
                     "a window of %d by %d got the pixels of %d by %d", width, height, width - 1,
                     height - 1);
    }
}

void dcs_end_stream(struct model *model, int64_t at_ps)
{
    struct dcs_stream *stream = &((struct dcs_chip *)model->state)->stream;
    if (stream->kind == STREAM_WRITE && stream->total_bytes > 0 && stream->doubt != DOUBT_FORMAT) {
        check_count(model, at_ps);
    }
    stream->kind = STREAM_NONE;
    stream->byte_count = 0;
    stream->total_bytes = stream->total_pixels = 0;
}

/* A driver may clear RAM before it sets the format, so only the end shows that it never does. */
void dcs_finish_pixels(struct model *model)
{
    const struct dcs_chip *chip = model->state;
    if (chip->default_depth_misfit_ps != NO_TIME && !chip->depth_was_set &&
        !chip->default_depth_fitted && chip->lit.used && chip->switches[SWITCH_ON] == 1) {
        findings_add(model->findings, &rule_format, chip->default_depth_misfit_ps,
                     "windows got 2 bytes for each pixel, and no format was ever set");
    }
}
