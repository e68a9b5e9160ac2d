#include "host/judge/capture/sample_scan.h"

#include <string.h>
#ifdef __SSE2__
#include <emmintrin.h>
#endif

#define BLOCK_BYTES 64

int64_t sample_time_ps(uint64_t sample, uint64_t rate_hz)
{
    return (int64_t)(((unsigned __int128)sample * PS_PER_S + rate_hz / 2) / rate_hz);
}

#ifdef __SSE2__
static inline uint64_t differing_bytes_of_16(const uint8_t *a, const uint8_t *b)
{
    __m128i same =
        _mm_cmpeq_epi8(_mm_loadu_si128((const void *)a), _mm_loadu_si128((const void *)b));
    return (uint16_t)~_mm_movemask_epi8(same);
}
#else
/* Sets the top bit of each byte that differs, and gathers those bits with one multiplication. */
static inline uint64_t differing_bytes_of_16(const uint8_t *a, const uint8_t *b)
{
    const uint64_t low_bits = UINT64_C(0x7F7F7F7F7F7F7F7F);
    uint64_t words[4];
    uint64_t mask = 0;
    memcpy(words, a, 16);
    memcpy(words + 2, b, 16);
    for (int half = 0; half < 2; half++) {
        uint64_t difference = GUINT64_FROM_LE(words[half] ^ words[2 + half]);
        uint64_t tops = (((difference & low_bits) + low_bits) | difference) & ~low_bits;
        mask |= (tops * UINT64_C(0x0002040810204081) >> 56) << 8 * half;
    }
    return mask;
}
#endif

/* Bit n is set if byte n of the block differs from the same byte a sample earlier. */
static inline uint64_t changed_bytes(const uint8_t *block, size_t unit_size)
{
    uint64_t mask = 0;
#pragma GCC unroll 4
    for (int offset = 0; offset < BLOCK_BYTES; offset += 16) {
        mask |= differing_bytes_of_16(block + offset, block + offset - unit_size) << offset;
    }
    return mask;
}

static inline signal_set signals_of(const struct edge_batcher *batcher, const uint8_t *sample,
                                    size_t unit_size)
{
    signal_set signals = 0;
    for (size_t byte = 0; byte < unit_size; byte++) {
        signals |= batcher->signals_of_byte[byte][sample[byte]];
    }
    return signals;
}

/* Inlined so that the usual sizes of a sample become constants. */
static inline __attribute__((always_inline)) void
scan_sized(struct sample_scan *scan, const uint8_t *data, size_t count, size_t unit_size)
{
    struct edge_batcher *batcher = scan->batcher;
    struct sample_clock clock = sample_clock_at(scan->rate_hz);
    uint64_t first = scan->sample_count;
    size_t offset = unit_size;
    edge_batcher_add_signals(batcher, sample_clock_ps(clock, first),
                             signals_of(batcher, data, unit_size));
    for (; offset + BLOCK_BYTES <= count * unit_size; offset += BLOCK_BYTES) {
        for (uint64_t mask = changed_bytes(data + offset, unit_size); mask; mask &= mask - 1) {
            size_t index = (offset + (size_t)__builtin_ctzll(mask)) / unit_size;
            edge_batcher_add_signals(batcher, sample_clock_ps(clock, first + index),
                                     signals_of(batcher, data + index * unit_size, unit_size));
        }
    }
    for (size_t index = offset / unit_size; index < count; index++) {
        edge_batcher_add_signals(batcher, sample_clock_ps(clock, first + index),
                                 signals_of(batcher, data + index * unit_size, unit_size));
    }
    scan->sample_count += count;
}

static void scan_whole_samples(struct sample_scan *scan, const uint8_t *data, size_t count)
{
    if (count == 0) {
        return;
    }
    if (scan->unit_size == 1) {
        scan_sized(scan, data, count, 1);
    } else if (scan->unit_size == 2) {
        scan_sized(scan, data, count, 2);
    } else {
        scan_sized(scan, data, count, scan->unit_size);
    }
}

void sample_scan_feed(struct sample_scan *scan, const uint8_t *data, size_t size)
{
    if (scan->split_size > 0) {
        size_t taken = MIN(size, scan->unit_size - scan->split_size);
        memcpy(scan->split_sample + scan->split_size, data, taken);
        scan->split_size += taken;
        data += taken;
        size -= taken;
        if (scan->split_size < scan->unit_size) {
            return;
        }
        scan_whole_samples(scan, scan->split_sample, 1);
    }
    scan_whole_samples(scan, data, size / scan->unit_size);
    scan->split_size = size % scan->unit_size;
    memcpy(scan->split_sample, data + size - scan->split_size, scan->split_size);
}
