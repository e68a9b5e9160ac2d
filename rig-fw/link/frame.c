#include "rig-fw/link/frame.h"

#define ESCAPED_END 0xDC
#define ESCAPED_ESCAPE 0xDD
#define HEADER_SIZE 6
#define CRC_START 0xFFFF

/* The polynomial 1021h has so few terms that a byte takes three shifts and needs no table. */
static uint16_t crc_over(uint16_t crc, const uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        unsigned top = (unsigned)crc >> 8 ^ bytes[i];
        top ^= top >> 4;
        crc = (uint16_t)((unsigned)crc << 8 ^ top << 12 ^ top << 5 ^ top);
    }
    return crc;
}

static uint8_t *put_escaped(uint8_t *out, const uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (bytes[i] == FRAME_END || bytes[i] == FRAME_ESCAPE) {
            *out++ = FRAME_ESCAPE;
            *out++ = bytes[i] == FRAME_END ? ESCAPED_END : ESCAPED_ESCAPE;
        } else {
            *out++ = bytes[i];
        }
    }
    return out;
}

size_t frame_encode(const struct link_frame *frame, uint8_t encoded[FRAME_MAX_ENCODED])
{
    uint8_t header[HEADER_SIZE] = {frame->version, frame->type};
    for (int i = 0; i < 4; i++) {
        header[2 + i] = (uint8_t)(frame->sequence >> 8 * i);
    }
    uint16_t crc =
        crc_over(crc_over(CRC_START, header, sizeof header), frame->payload, frame->size);
    const uint8_t trailer[] = {(uint8_t)crc, (uint8_t)(crc >> 8)};

    uint8_t *out = encoded;
    *out++ = FRAME_END;
    out = put_escaped(out, header, sizeof header);
    out = put_escaped(out, frame->payload, frame->size);
    out = put_escaped(out, trailer, sizeof trailer);
    *out++ = FRAME_END;
    return (size_t)(out - encoded);
}

static bool end_frame(struct frame_reader *reader, struct link_frame *frame)
{
    const uint8_t *bytes = reader->bytes;
    size_t count = reader->count;
    bool sound =
        !reader->spoilt && !reader->escaped && count >= FRAME_OVERHEAD &&
        crc_over(CRC_START, bytes, count - 2) == (bytes[count - 2] | bytes[count - 1] << 8);
    reader->rejected += !sound && count > 0;
    reader->count = 0;
    reader->escaped = reader->spoilt = false;
    if (sound) {
        *frame =
            (struct link_frame){bytes[0], bytes[1], 0, bytes + HEADER_SIZE, count - FRAME_OVERHEAD};
        for (int i = 0; i < 4; i++) {
            frame->sequence |= (uint32_t)bytes[2 + i] << 8 * i;
        }
    }
    return sound;
}

bool frame_reader_push_special(struct frame_reader *reader, uint8_t byte, struct link_frame *frame)
{
    if (byte == FRAME_END) {
        return end_frame(reader, frame);
    }
    if (reader->escaped) {
        reader->spoilt |= byte != ESCAPED_END && byte != ESCAPED_ESCAPE;
        byte = byte == ESCAPED_END ? FRAME_END : FRAME_ESCAPE;
        reader->escaped = false;
    } else if (byte == FRAME_ESCAPE) {
        reader->escaped = true;
        return false;
    }
    if (reader->count < sizeof reader->bytes) {
        reader->bytes[reader->count++] = byte;
    } else {
        reader->spoilt = true;
    }
    return false;
}
