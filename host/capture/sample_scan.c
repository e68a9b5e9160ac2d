#include "host/capture/sample_scan.h"

#include <string.h>

int64_t sample_time_ps(uint64_t sample, uint64_t rate_hz)
{
    return (int64_t)(((unsigned __int128)sample * PS_PER_S + rate_hz / 2) / rate_hz);
}

static void add_sample(struct sample_scan *scan, const uint8_t *sample, uint64_t index)
{
    uint64_t levels = 0;
    memcpy(&levels, sample, scan->unit_size);
    edge_batcher_add(scan->batcher, sample_time_ps(index, scan->rate_hz), GUINT64_FROM_LE(levels));
}

/* The offset of the first byte from `offset` on that differs from the same byte a sample earlier.
 */
static size_t next_change(const uint8_t *data, size_t offset, size_t size, size_t unit_size)
{
    while (offset + sizeof(uint64_t) <= size &&
           memcmp(data + offset, data + offset - unit_size, sizeof(uint64_t)) == 0) {
        offset += sizeof(uint64_t);
    }
    while (offset < size && data[offset] == data[offset - unit_size]) {
        offset++;
    }
    return offset;
}

static void scan_whole_samples(struct sample_scan *scan, const uint8_t *data, size_t count)
{
    size_t unit_size = scan->unit_size;
    for (size_t index = 0; index < count;) {
        add_sample(scan, data + index * unit_size, scan->sample_count + index);
        index =
            next_change(data, (index + 1) * unit_size, count * unit_size, unit_size) / unit_size;
    }
    scan->sample_count += count;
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
