/*
 * Frames on the serial link, for both of its ends:
 *
 *   version (1)  type (1)  sequence (4)  payload (0 to 1024)  CRC-16/CCITT-FALSE (2)
 *
 * Numbers are little-endian. A frame travels between two END bytes and is escaped as in SLIP
 * (RFC 1055), so a reader is back in step at the next frame whatever came before. This layout
 * is the same in every version, which lets either end say that the other's differs.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define FRAME_END 0xC0
#define FRAME_ESCAPE 0xDB
#define FRAME_MAX_PAYLOAD 1024
#define FRAME_OVERHEAD 8
#define FRAME_MAX_ENCODED (2 * (FRAME_MAX_PAYLOAD + FRAME_OVERHEAD) + 2)

struct link_frame {
    uint8_t version;
    uint8_t type;
    uint32_t sequence;
    const uint8_t *payload;
    size_t size;
};

struct frame_reader {
    uint8_t bytes[FRAME_MAX_PAYLOAD + FRAME_OVERHEAD];
    size_t count;
    bool escaped;
    bool spoilt;
    uint32_t rejected; /* how many runs of bytes were no frame */
};

size_t frame_encode(const struct link_frame *frame, uint8_t encoded[FRAME_MAX_ENCODED]);

bool frame_reader_push_special(struct frame_reader *reader, uint8_t byte, struct link_frame *frame);

/*
 * True when this byte ends a sound frame. Its payload lasts until the next call. Plain bytes are
 * taken inline, since on the Pico a call would cost several times as much.
 */
static inline bool frame_reader_push(struct frame_reader *reader, uint8_t byte,
                                     struct link_frame *frame)
{
    if (byte == FRAME_END || byte == FRAME_ESCAPE || reader->escaped ||
        reader->count == sizeof reader->bytes) {
        return frame_reader_push_special(reader, byte, frame);
    }
    reader->bytes[reader->count++] = byte;
    return false;
}
