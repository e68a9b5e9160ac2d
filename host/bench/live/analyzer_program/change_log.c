#include "host/bench/live/analyzer_program/change_log.h"

#include <string.h>

#define WORD_BYTES sizeof(uint64_t)

static uint64_t read_little_endian(const uint8_t *bytes, size_t size)
{
    uint64_t value = 0;
    memcpy(&value, bytes, size);
    return GUINT64_FROM_LE(value);
}

static void add_sample(struct change_log *log, const uint8_t *bytes, size_t unit_size)
{
    struct sample_change change = {log->sample_count++,
                                   read_little_endian(bytes, unit_size) & log->channels};
    if (change.levels == log->levels && change.sample > 0) {
        return;
    }
    log->marker_fell |=
        log->marker_channel >= 0 && (log->levels & ~change.levels) >> log->marker_channel & 1;
    log->levels = change.levels;
    log->full = log->changes->len == ANALYZER_MAX_CHANGES;
    if (!log->full) {
        g_array_append_val(log->changes, change);
    }
}

/* A sample's bits, repeated to fill a word. */
static uint64_t repeated(uint64_t sample, size_t unit_size)
{
    for (size_t bits = 8 * unit_size; bits < 8 * WORD_BYTES; bits *= 2) {
        sample |= sample << bits;
    }
    return sample;
}

/* How many bytes at the start, in whole words, hold no change. */
static size_t steady_size(const struct change_log *log, const uint8_t *bytes, size_t size,
                          size_t unit_size)
{
    if (WORD_BYTES % unit_size != 0 || log->sample_count == 0) {
        return 0;
    }
    uint64_t mask = repeated(log->channels, unit_size);
    uint64_t steady = repeated(log->levels, unit_size);
    size_t done = 0;
    while (done + WORD_BYTES <= size &&
           (read_little_endian(bytes + done, WORD_BYTES) & mask) == steady) {
        done += WORD_BYTES;
    }
    return done;
}

void change_log_add(struct change_log *log, const uint8_t *bytes, size_t size, size_t unit_size)
{
    const uint8_t *end = bytes + size;
    while (bytes < end) {
        if (log->split_size > 0 || (size_t)(end - bytes) < unit_size) {
            log->split_sample[log->split_size++] = *bytes++;
            if (log->split_size == unit_size) {
                add_sample(log, log->split_sample, unit_size);
                log->split_size = 0;
            }
            continue;
        }
        add_sample(log, bytes, unit_size);
        bytes += unit_size;
        size_t steady = steady_size(log, bytes, (size_t)(end - bytes), unit_size);
        log->sample_count += steady / unit_size;
        bytes += steady;
    }
}
