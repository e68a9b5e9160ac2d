/* What the chip answers. A serial answer may come on a line that has no probe, so is not judged. */
#include "decoders/controllers/mipi_dcs/mipi_dcs.h"

#define RDDID 0x04
#define RDDST 0x09
#define READ_SCAN_LINE 0x45

static const struct rule rule_without_read = {
    "read-without-command", SEVERITY_WARNING,
    "the chip answers only after a read command, and with D/C high", NULL};

/* The bits under `mask` are certain. Others are what a typical chip gives. */
struct expectation {
    uint8_t byte;
    uint8_t mask;
};

static const struct expectation anything = {0xA5, 0};

static struct dcs_reply reply_to(const struct dcs_chip *chip, uint8_t opcode)
{
    for (size_t i = 0; i < chip->variant->reply_count; i++) {
        if (chip->variant->replies[i].opcode == opcode) {
            return chip->variant->replies[i];
        }
    }
    uint8_t count = opcode == RDDST ? 4 : opcode == RDDID ? 3 : opcode == READ_SCAN_LINE ? 2 : 1;
    return (struct dcs_reply){opcode, count};
}

void dcs_open_reply(struct model *model, const struct call *call)
{
    struct dcs_chip *chip = model->state;
    chip->stream.kind = STREAM_REPLY;
    chip->stream.dummy_due = true;
    model->serial_answer_bytes = reply_to(chip, call->opcode).count;
}

static struct expectation power_mode(const struct dcs_chip *chip)
{
    static const struct {
        enum dcs_switch which;
        uint8_t if_off;
        uint8_t if_on;
    } bits[] = {{SWITCH_IDLE, 0, 0x40},
                {SWITCH_PARTIAL, 0x08, 0x20},
                {SWITCH_AWAKE, 0, 0x90},
                {SWITCH_ON, 0, 0x04}};
    const uint8_t booster = 0x80;
    const uint8_t normal_mode = 0x08;
    struct expectation mode = {0};
    for (size_t i = 0; i < COUNT_OF(bits); i++) {
        int state = chip->switches[bits[i].which];
        mode.byte |= state == 1 ? bits[i].if_on : bits[i].if_off;
        mode.mask |= state == UNKNOWN ? 0 : bits[i].if_on | bits[i].if_off;
    }
    mode.mask &= ~(booster | (chip->switches[SWITCH_SCROLLING] ? normal_mode : 0));
    return mode;
}

/* A module's maker may have changed the IDs, and the backlight's registers depend on each other. */
static struct expectation next_of_reply(const struct dcs_chip *chip)
{
    static const struct {
        uint8_t read;
        uint8_t write;
        uint8_t mask;
    } mirrors[] = {{0x0B, DCS_MADCTL, 0xF8},
                   {0x0C, DCS_COLMOD, 0x07},
                   {0x52, 0x51},
                   {0x54, 0x53},
                   {0x56, 0x55},
                   {0x5F, 0x5E}};
    uint8_t opcode = chip->call.opcode;
    uint64_t index = chip->stream.total_bytes;
    if (index == 0 && opcode == DCS_RDDPM) {
        return power_mode(chip);
    }
    for (size_t i = 0; i < COUNT_OF(mirrors) && index == 0; i++) {
        int value = chip->parameters[mirrors[i].write][0];
        if (mirrors[i].read == opcode && value != UNKNOWN) {
            return (struct expectation){(uint8_t)value, mirrors[i].mask};
        }
    }
    struct dcs_reply reply = reply_to(chip, opcode);
    return index < reply.known_count ? (struct expectation){reply.bytes[index]} : anything;
}

/* How five bits of red or blue were widened to six is not known. */
static struct expectation next_of_ram(const struct dcs_chip *chip)
{
    const struct dcs_stream *stream = &chip->stream;
    struct cell cell = dcs_pointed_cell(chip);
    if (!stream->placed || stream->doubt || chip->lost_place || !dcs_is_in_ram(chip, cell)) {
        return anything;
    }
    struct dcs_pixel pixel = chip->ram[cell.row][cell.column];
    return pixel.written && !pixel.doubt
               ? (struct expectation){(uint8_t)(pixel.levels[stream->byte_count] << 2),
                                      stream->byte_count == 1 ? 0xFC : 0xF8}
               : anything;
}

static bool is_answering(const struct dcs_stream *stream, bool dc)
{
    return dc && (stream->kind == STREAM_READ || stream->kind == STREAM_REPLY);
}

static struct expectation next_read(const struct dcs_chip *chip, bool dc)
{
    if (!is_answering(&chip->stream, dc) || chip->stream.dummy_due) {
        return anything;
    }
    return chip->stream.kind == STREAM_READ ? next_of_ram(chip) : next_of_reply(chip);
}

uint8_t dcs_answer(const struct model *model, bool dc, int64_t at_ps)
{
    (void)at_ps;
    return next_read(model->state, dc).byte;
}

static void measure_ram_read(struct model *model, const struct transfer *read)
{
    struct dcs_stream *stream = &((struct dcs_chip *)model->state)->stream;
    measures_record(model->measures, MEASURE_RAM_READ_STROBE, read->start_ps, read->at_ps);
    measures_record(model->measures, MEASURE_RAM_READ_CYCLE, stream->read_start_ps, read->start_ps);
    stream->read_start_ps = read->start_ps;
}

void dcs_take_read(struct model *model, const struct transfer *transfer)
{
    struct dcs_chip *chip = model->state;
    struct dcs_stream *stream = &chip->stream;
    if (bus_is_spi(model->module->bus)) {
        stream->placed &= stream->kind != STREAM_READ; /* the length of its dummy is not known */
        return;
    }
    if (!is_answering(stream, transfer->dc)) {
        if (stream->kind != STREAM_UNSEEN) {
            findings_add(model->findings, &rule_without_read, transfer->at_ps,
                         "a byte was read with D/C %s after %02Xh", transfer->dc ? "high" : "low",
                         chip->call.opcode);
        }
        return;
    }
    bool of_ram = stream->kind == STREAM_READ;
    struct expectation expected = next_read(chip, true);
    model_check_read(model, transfer, of_ram ? "RAM" : chip->call.command->name, expected.byte,
                     expected.mask);
    if (of_ram) {
        measure_ram_read(model, transfer);
    }
    if (stream->dummy_due) {
        stream->dummy_due = false;
        return;
    }
    stream->total_bytes++;
    if (of_ram && ++stream->byte_count == 3) {
        stream->byte_count = 0;
        dcs_advance(stream);
    }
}
