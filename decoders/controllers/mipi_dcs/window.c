/* The window, the pointer that walks it, and the cell of RAM that it points at. */
#include "decoders/controllers/mipi_dcs/mipi_dcs.h"

static const struct rule rule_continue = {
    "continue-without-start", SEVERITY_WARNING,
    "a new window takes effect with 2Ch or 2Eh, and until then the address is undefined", NULL};

static struct dcs_span window_span(const struct dcs_chip *chip, enum dcs_opcode opcode)
{
    return (struct dcs_span){dcs_word(chip, opcode, 0), dcs_word(chip, opcode, 1)};
}

static bool is_known(struct dcs_span span)
{
    return span.first != UNKNOWN && span.last != UNKNOWN;
}

uint64_t dcs_window_pixels(const struct dcs_chip *chip)
{
    struct dcs_span across = window_span(chip, DCS_CASET);
    struct dcs_span down = window_span(chip, DCS_RASET);
    bool sound =
        is_known(across) && is_known(down) && dcs_span_size(across) > 0 && dcs_span_size(down) > 0;
    return sound ? (uint64_t)dcs_span_size(across) * (uint64_t)dcs_span_size(down) : 0;
}

void dcs_move_window(struct model *model, const struct call *call)
{
    (void)call;
    ((struct dcs_chip *)model->state)->stream.opened = false;
}

/*
 * The counters walk all of a window that reaches beyond RAM. But working drivers give the size of
 * RAM as the end and get a straight picture, so there they must turn at its edge.
 */
static void take_window(struct dcs_chip *chip)
{
    struct dcs_stream *stream = &chip->stream;
    stream->opened = stream->placed = true;
    stream->overflowed = stream->end_as_size = false;
    for (int axis = 0; axis < 2; axis++) {
        struct dcs_span span = window_span(chip, axis ? DCS_RASET : DCS_CASET);
        int size = axis == !(stream->traits & DCS_MV) ? chip->rows : chip->columns;
        if (span.first == 0 && span.last == size) {
            stream->end_as_size = true;
            span.last--;
        }
        stream->placed &= is_known(span);
        stream->window[axis] = span;
        stream->pointer[axis] = span.first;
    }
}

/* Waking and a pixel format make a start-up, so an unseen reset is taken to have come before. */
static void assume_start_up(struct dcs_chip *chip)
{
    if (chip->was_woken && chip->depth_was_set) {
        int on = chip->switches[SWITCH_ON];
        dcs_reset_registers(chip);
        chip->switches[SWITCH_ON] = on;
    }
}

static enum dcs_doubt doubt_of_pixels(const struct dcs_chip *chip)
{
    const struct dcs_stream *stream = &chip->stream;
    if (chip->parameters[DCS_COLMOD][0] == UNKNOWN ||
        !(chip->variant->depths >> stream->depth & 1)) {
        return DOUBT_FORMAT;
    }
    if (chip->parameters[DCS_MADCTL][0] == UNKNOWN) {
        return DOUBT_PLACE;
    }
    bool widened = stream->depth < 6;
    return widened && chip->switches[SWITCH_OWN_COLOUR_TABLE] == 1 ? DOUBT_COLOUR_TABLE
                                                                   : DOUBT_NONE;
}

void dcs_open_stream(struct model *model, const struct call *call)
{
    const int usual_colmod = 0x55;
    struct dcs_chip *chip = model->state;
    struct dcs_stream *stream = &chip->stream;
    bool writing = call->opcode == DCS_RAMWR || call->opcode == DCS_RAMWRC;
    bool continues = call->opcode == DCS_RAMWRC || call->opcode == DCS_RAMRDC;
    assume_start_up(chip);
    stream->kind = writing ? STREAM_WRITE : STREAM_READ;
    stream->dummy_due = true;
    stream->read_start_ps = NO_TIME;
    stream->traits = dcs_traits(chip);
    stream->depth = known_or(chip->parameters[DCS_COLMOD][0], usual_colmod) & 7;
    stream->doubt = doubt_of_pixels(chip);
    if (continues && !stream->opened) {
        stream->doubt = DOUBT_PLACE;
        if (chip->opcode_seen[DCS_CASET] || chip->opcode_seen[DCS_RASET] || model->start_seen) {
            findings_add(model->findings, &rule_continue, call->at_ps,
                         "%02Xh (%s) came with no 2Ch since the window was set", call->opcode,
                         call->command->name);
        }
    }
    if (!continues || !stream->opened) {
        take_window(chip);
    }
    dcs_find_shown_rows(chip, chip->row_shown);
    model->serial_answer_bytes = writing ? 0 : ENDLESS_ANSWER;
}

struct cell dcs_pointed_cell(const struct dcs_chip *chip)
{
    const struct dcs_stream *stream = &chip->stream;
    bool exchanged = stream->traits & DCS_MV;
    int column = stream->pointer[exchanged];
    int row = stream->pointer[!exchanged];
    return (struct cell){stream->traits & DCS_MX ? chip->columns - 1 - column : column,
                         stream->traits & DCS_MY ? chip->rows - 1 - row : row};
}

bool dcs_is_in_ram(const struct dcs_chip *chip, struct cell cell)
{
    return cell.column >= 0 && cell.column < chip->columns && cell.row >= 0 &&
           cell.row < chip->rows;
}

void dcs_advance(struct dcs_stream *stream)
{
    for (int axis = 0; axis < 2; axis++) {
        if (stream->pointer[axis] < stream->window[axis].last) {
            stream->pointer[axis]++;
            return;
        }
        stream->pointer[axis] = stream->window[axis].first;
    }
    stream->overflowed = true;
}
