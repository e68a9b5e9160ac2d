/* Whatever came before, the firmware's link parser takes the next sound frame as it was sent. */
#include "rig-fw/link/frame.h"
#include "tests/fuzz/input_files.h"

#include <glib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct frame_reader reader = {0};
    struct link_frame heard = {0};
    for (size_t i = 0; i < size; i++) {
        g_assert(!frame_reader_push(&reader, data[i], &heard) || heard.size <= FRAME_MAX_PAYLOAD);
    }
    struct link_frame sent = {1, size ? data[0] : 0, (uint32_t)size * 0x01010101U, data,
                              MIN(size, FRAME_MAX_PAYLOAD)};
    uint8_t encoded[FRAME_MAX_ENCODED];
    size_t encoded_size = frame_encode(&sent, encoded);
    bool complete = false;
    for (size_t i = 0; i < encoded_size; i++) {
        complete = frame_reader_push(&reader, encoded[i], &heard);
    }
    g_assert(complete && heard.type == sent.type && heard.sequence == sent.sequence);
    g_assert(heard.size == sent.size && memcmp(heard.payload, data, heard.size) == 0);
    return 0;
}
