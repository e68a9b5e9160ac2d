/* Pixels on the bus: their formats, and the pointer that walks the window. */
#include "decoders/controllers/ssd1353/ssd1353.h"

#include "decoders/core/rules.h"

#define WRITE_RAM 0x5C

static const struct rule rule_stray_data = {
    "stray-data", SEVERITY_WARNING, "it is no parameter and no pixel, and is presumably ignored",
    "SSD1353 datasheet, command table"};
static const struct rule rule_without_read = {
    "read-without-command", SEVERITY_ERROR,
    "RAM reads need 5Dh first, and any later command ends their stream",
    "SSD1353 datasheet, read RAM command"};
static const struct rule rule_partial_pixel = {
    "partial-pixel", SEVERITY_ERROR, "the bytes of a pixel must fit the colour depth of A0h",
    "SSD1353 datasheet, data bus to RAM mapping"};
static const struct rule rule_depth = {"depth-undefined", SEVERITY_ERROR,
                                       "that depth is defined for a 16-bit bus alone",
                                       "SSD1353 datasheet, data bus to RAM mapping"};
static const struct rule rule_early_read = {"read-too-early", SEVERITY_WARNING,
                                            "such a strobe is legal, but its data may not be valid",
                                            "the module's tACC"};

static enum ssd1353_depth depth_of(const struct ssd1353 *chip)
{
    if (chip->stream.kind == STREAM_READ && chip->reads_three_bytes) {
        return DEPTH_262K;
    }
    return (enum ssd1353_depth)(ssd1353_remap(chip) >> REMAP_DEPTH_SHIFT);
}

static int bytes_per_pixel(const struct ssd1353 *chip)
{
    static const int counts[] = {
        [DEPTH_256] = 1, [DEPTH_65K] = 2, [DEPTH_262K] = 3, [DEPTH_WIDE_BUS] = 3};
    return counts[depth_of(chip)];
}

/* Every missing low bit copies the top bit of the field. */
static uint8_t level_from(unsigned field, int bits)
{
    int missing = 6 - bits;
    return (uint8_t)(field << missing | (field >> (bits - 1) ? (1U << missing) - 1 : 0));
}

static struct ssd1353_pixel unpacked(const uint8_t *bytes, enum ssd1353_depth depth)
{
    switch (depth) {
    case DEPTH_256:
        return (struct ssd1353_pixel){{level_from(bytes[0] >> 5, 3),
                                       level_from(bytes[0] >> 2 & 7, 3),
                                       level_from(bytes[0] & 3, 2)},
                                      true};
    case DEPTH_65K:
        return (struct ssd1353_pixel){{level_from(bytes[0] >> 3, 5),
                                       (bytes[0] & 7) << 3 | bytes[1] >> 5,
                                       level_from(bytes[1] & 0x1F, 5)},
                                      true};
    default:
        return (struct ssd1353_pixel){{bytes[0] & 0x3F, bytes[1] & 0x3F, bytes[2] & 0x3F}, true};
    }
}

static uint8_t packed_byte(const uint8_t *levels, enum ssd1353_depth depth, int index)
{
    switch (depth) {
    case DEPTH_256:
        return (uint8_t)(levels[0] >> 3 << 5 | levels[1] >> 3 << 2 | levels[2] >> 4);
    case DEPTH_65K:
        return (uint8_t)(index == 0 ? levels[0] >> 1 << 3 | levels[1] >> 3
                                    : levels[1] << 5 | levels[2] >> 1);
    default:
        return levels[index];
    }
}

static bool knows_place(const struct ssd1353 *chip)
{
    for (int which = REG_COLUMN; which <= REG_ROW_END; which++) {
        if (chip->registers[which] == UNKNOWN) {
            return false;
        }
    }
    return true;
}

static struct cell pointer_of(const struct ssd1353 *chip)
{
    return (struct cell){chip->registers[REG_COLUMN], chip->registers[REG_ROW]};
}

/* `axis` is a pointer with its start and end. Returns whether it went back to the start. */
static bool step_along(int *axis)
{
    bool wraps = axis[0] == axis[2];
    axis[0] = wraps ? axis[1] : axis[0] + 1;
    return wraps;
}

static void advance(struct ssd1353 *chip)
{
    bool vertical = ssd1353_remap(chip) & REMAP_VERTICAL;
    chip->stream.byte_count = 0;
    if (!knows_place(chip) || depth_of(chip) == DEPTH_WIDE_BUS) {
        chip->registers[REG_COLUMN] = chip->registers[REG_ROW] = UNKNOWN;
    } else if (step_along(&chip->registers[vertical ? REG_ROW : REG_COLUMN])) {
        step_along(&chip->registers[vertical ? REG_COLUMN : REG_ROW]);
    }
}

void ssd1353_begin_stream(struct model *model, const struct call *call)
{
    struct ssd1353_stream *stream = &((struct ssd1353 *)model->state)->stream;
    stream->kind = call->opcode == WRITE_RAM ? STREAM_WRITE : STREAM_READ;
    stream->dummy_due = true;
    ssd1353_find_shown_rows(model, stream->row_shown);
}

static bool is_inside_window(const struct ssd1353 *chip)
{
    const int *registers = chip->registers;
    return knows_place(chip) && (registers[REG_COLUMN] != registers[REG_COLUMN_START] ||
                                 registers[REG_ROW] != registers[REG_ROW_START]);
}

void ssd1353_end_stream(struct model *model, int64_t at_ps, const char *by_what)
{
    struct ssd1353 *chip = model->state;
    struct ssd1353_stream *stream = &chip->stream;
    bool writing = stream->kind == STREAM_WRITE;
    if (writing && stream->byte_count > 0 && chip->registers[REG_REMAP] != UNKNOWN &&
        depth_of(chip) != DEPTH_WIDE_BUS) {
        findings_add(model->findings, &rule_partial_pixel, at_ps,
                     "%s after %d of a pixel's %d bytes", by_what, stream->byte_count,
                     bytes_per_pixel(chip));
        if (knows_place(chip)) {
            ssd1353_doubt_cell(chip, pointer_of(chip), DOUBT_PARTIAL_PIXEL);
        }
    }
    if (stream->kind == STREAM_READ && !stream->dummy_due) {
        /* No source says whether the dummy read leaves the pointer a pixel ahead. */
        chip->registers[REG_COLUMN] = chip->registers[REG_ROW] = UNKNOWN;
    }
    stream->kind = writing && is_inside_window(chip) ? STREAM_AWAITED : STREAM_NONE;
    stream->byte_count = stream->stray_count = 0;
}

static void count_in_frame(struct model *model, const struct transfer *transfer)
{
    const struct ssd1353 *chip = model->state;
    struct cell cell = pointer_of(chip);
    if (chip->stream.byte_count == 0 && knows_place(chip)) {
        frames_add_cell(model->frames, transfer, cell,
                        chip->stream.row_shown[cell.row] &&
                            ssd1353_shows_column(model, cell.column));
    } else {
        frames_add_byte(model->frames, transfer);
    }
}

static void write_pixel_byte(struct model *model, const struct transfer *transfer)
{
    struct ssd1353 *chip = model->state;
    struct ssd1353_stream *stream = &chip->stream;
    count_in_frame(model, transfer);
    if (depth_of(chip) == DEPTH_WIDE_BUS) {
        findings_add(model->findings, &rule_depth, transfer->at_ps,
                     "pixels were written with bits 7 and 6 of A0h both set");
        ssd1353_doubt_all(chip, DOUBT_FORMAT);
        glass_watch_write(model, transfer->at_ps, UNKNOWN_STRIP, transfer->byte != 0);
        advance(chip);
        return;
    }
    stream->bytes[stream->byte_count++] = transfer->byte;
    if (stream->byte_count < bytes_per_pixel(chip)) {
        return;
    }
    struct ssd1353_pixel pixel = unpacked(stream->bytes, depth_of(chip));
    glass_watch_write(model, transfer->at_ps,
                      knows_place(chip) ? pointer_of(chip).row : UNKNOWN_STRIP,
                      ssd1353_is_lit(pixel));
    if (chip->reversed[0] || chip->reversed[1]) {
        findings_add(model->findings, &ssd1353_rule_window_reversed, transfer->at_ps,
                     "pixels went to a window whose %s run backwards",
                     chip->reversed[1] ? "columns" : "rows");
    }
    if (knows_place(chip)) {
        pixel.doubt = chip->registers[REG_REMAP] == UNKNOWN ? DOUBT_FORMAT : DOUBT_NONE;
        ssd1353_store(chip, pointer_of(chip), pixel);
    } else {
        ssd1353_doubt_all(chip, DOUBT_PLACE);
    }
    advance(chip);
}

/* Stray bytes are plainly meant as pixels once they would fill the window, or a row of RAM. */
static bool are_stray_pixels(const struct ssd1353 *chip)
{
    const int *at = chip->registers;
    int window = knows_place(chip) ? (at[REG_COLUMN_END] - at[REG_COLUMN_START] + 1) *
                                         (at[REG_ROW_END] - at[REG_ROW_START] + 1)
                                   : SSD1353_COLUMNS;
    int pixels = window < SSD1353_COLUMNS ? window : SSD1353_COLUMNS;
    return chip->stream.kind != STREAM_NONE ||
           (chip->stream.stray_count > 1 &&
            chip->stream.stray_count >= pixels * bytes_per_pixel(chip));
}

static void take_stray_byte(struct model *model, const struct transfer *transfer)
{
    struct ssd1353 *chip = model->state;
    const struct call *last = &chip->reader.call;
    chip->stream.stray_count += !are_stray_pixels(chip);
    if (!last->command) {
        findings_add(model->findings, &rule_stray_data, transfer->at_ps,
                     "%02Xh came with D/C high, and no known command before it", transfer->byte);
    } else if (are_stray_pixels(chip)) {
        findings_add(model->findings, &rule_data_without_write, transfer->at_ps,
                     "pixels came after %02Xh (%s), and not after 5Ch", last->opcode,
                     last->command->name);
    } else {
        findings_add(model->findings, &rule_stray_data, transfer->at_ps,
                     "%02Xh came with D/C high after %02Xh (%s) was complete", transfer->byte,
                     last->opcode, last->command->name);
    }
}

void ssd1353_write_data(struct model *model, const struct transfer *transfer)
{
    const struct ssd1353 *chip = model->state;
    if (chip->stream.kind == STREAM_WRITE) {
        write_pixel_byte(model, transfer);
    } else if (chip->stream.kind == STREAM_UNSEEN) {
        frames_add_byte(model->frames, transfer);
        glass_watch_write(model, transfer->at_ps, UNKNOWN_STRIP, transfer->byte != 0);
    } else {
        take_stray_byte(model, transfer);
    }
}

int ssd1353_next_read(const struct ssd1353 *chip)
{
    const struct ssd1353_stream *stream = &chip->stream;
    if (stream->kind != STREAM_READ || stream->dummy_due || !knows_place(chip) ||
        chip->registers[REG_REMAP] == UNKNOWN || depth_of(chip) == DEPTH_WIDE_BUS) {
        return UNKNOWN;
    }
    struct ssd1353_pixel pixel = ssd1353_load(chip, pointer_of(chip));
    return pixel.written && !pixel.doubt
               ? packed_byte(pixel.levels, depth_of(chip), stream->byte_count)
               : UNKNOWN;
}

/* The shortest read strobe of the 6800 bus ends before the access time is over. */
static bool waited_for_data(struct model *model, const struct transfer *read)
{
    int64_t access_ps = module_max_ps(model->module, MEASURE_ACCESS);
    int64_t strobe_ps = read->at_ps - read->start_ps;
    if (strobe_ps + model->uncertainty_ps <= access_ps) {
        findings_add(model->findings, &rule_early_read, read->at_ps,
                     "RAM was read with a strobe of %s, and the access time is up to %s",
                     duration_text(strobe_ps).text, duration_text(access_ps).text);
    }
    return strobe_ps - model->uncertainty_ps >= access_ps;
}

void ssd1353_read_data(struct model *model, const struct transfer *transfer)
{
    struct ssd1353 *chip = model->state;
    struct ssd1353_stream *stream = &chip->stream;
    if (stream->kind != STREAM_READ) {
        if (stream->kind != STREAM_UNSEEN) {
            findings_add(model->findings, &rule_without_read, transfer->at_ps,
                         "a byte was read with D/C high, and 5Dh was not the last command");
        }
        return;
    }
    if (stream->dummy_due) {
        stream->dummy_due = false;
        return;
    }
    int expected = ssd1353_next_read(chip);
    if (waited_for_data(model, transfer) && expected != UNKNOWN) {
        model_check_read(model, transfer, "RAM", (uint8_t)expected,
                         depth_of(chip) == DEPTH_262K ? 0x3F : 0xFF);
    }
    if (++stream->byte_count == bytes_per_pixel(chip)) {
        advance(chip);
    }
}
