#include "rig-fw/app/unpack.h"

#include "rig-fw/link/protocol.h"

#include <string.h>

#define RUN_WORDS (sizeof(struct link_packed_run) / sizeof(uint32_t))

/* Upwards, since the two may overlap. Unrolled, since the bus rests meanwhile. */
static void copy_words(uint32_t *to, const uint32_t *from, size_t count)
{
    for (; count >= 4; count -= 4, to += 4, from += 4) {
        to[0] = from[0];
        to[1] = from[1];
        to[2] = from[2];
        to[3] = from[3];
    }
    while (count-- > 0) {
        *to++ = *from++;
    }
}

bool unpack_words(const uint32_t *packed, size_t packed_count, uint32_t *words, size_t count)
{
    size_t done = 0;
    while (packed_count >= RUN_WORDS) {
        struct link_packed_run run;
        memcpy(&run, packed, sizeof run);
        size_t copy_at = done + run.literal_count;
        if (run.literal_count > packed_count - RUN_WORDS || copy_at + run.copy_count > count ||
            run.copy_distance > copy_at) {
            return false;
        }
        copy_words(words + done, packed + RUN_WORDS, run.literal_count);
        copy_words(words + copy_at, words + copy_at - run.copy_distance, run.copy_count);
        done = copy_at + run.copy_count;
        packed += RUN_WORDS + run.literal_count;
        packed_count -= RUN_WORDS + run.literal_count;
    }
    return packed_count == 0 && done == count;
}
