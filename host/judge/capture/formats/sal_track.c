#include "host/judge/capture/formats/sal_track.h"

#include "host/judge/capture/format.h"

#include <string.h>

#define TYPE_DIGITAL 100
#define NEWEST_VERSION 3
#define MAX_BLOCK_MIB 16
#define SMALLEST_BLOCK_BYTES 27
#define INDEX_ENTRY_BYTES 20
#define MAX_RUN_BYTES 8

static void fail(struct sal_track *track, const char *fault)
{
    if (!track->error) {
        error_set(&track->error, EXIT_BAD_INPUT, "%s: its part '%s' %s; " SALEAE_EXPORT_ADVICE,
                  track->path, track->name, fault);
    }
    track->run_end = SAL_END;
}

static uint64_t bytes_left(const struct sal_track *track)
{
    return track->bytes_unfetched + (uint64_t)(track->piece_end - track->next);
}

static bool fetch(struct sal_track *track)
{
    size_t size = 0;
    bool sound =
        !track->error && zip_member_read(track->member, &track->next, &size, &track->error);
    size = sound ? size : 0;
    track->piece_end = track->next + size;
    track->bytes_unfetched -= size;
    return size > 0;
}

/* Drops them if `bytes` is NULL. */
static void read_bytes(struct sal_track *track, void *bytes, uint64_t count)
{
    for (uint64_t done = 0; done < count;) {
        if (track->next == track->piece_end && !fetch(track)) {
            fail(track, "is truncated");
            return;
        }
        size_t size = (size_t)MIN(count - done, (uint64_t)(track->piece_end - track->next));
        if (bytes) {
            memcpy((uint8_t *)bytes + done, track->next, size);
        }
        track->next += size;
        done += size;
    }
}

static uint64_t read_unsigned(struct sal_track *track, size_t size)
{
    uint64_t value = 0;
    read_bytes(track, &value, size);
    return GUINT64_FROM_LE(value);
}

/* A count of things that are yet to come. */
static uint64_t read_count(struct sal_track *track, uint64_t bytes_each)
{
    uint64_t count = read_unsigned(track, sizeof count);
    if (count == 0 || count > bytes_left(track) / bytes_each) {
        fail(track, count ? "is damaged: it claims a size that it cannot hold" : "is empty");
    }
    return track->error ? 0 : count;
}

static uint64_t read_optional(struct sal_track *track, uint64_t absent)
{
    uint64_t present = read_unsigned(track, 1);
    if (present > 1) {
        fail(track, "has a header of an unknown kind");
    }
    return present == 1 ? read_unsigned(track, sizeof(uint64_t)) : absent;
}

static void read_runs(struct sal_track *track)
{
    uint64_t size = read_count(track, 1);
    if (size > (uint64_t)MAX_BLOCK_MIB << 20) {
        fail(track, "has a block over the limit of " G_STRINGIFY(MAX_BLOCK_MIB) " MiB");
        size = 0;
    }
    track->runs = g_realloc(track->runs, size + 1);
    read_bytes(track, track->runs, size);
    track->next_run = track->runs;
    track->runs_end = track->runs + (track->error ? 0 : size);
}

/* Returns its first sample. */
static uint64_t read_block(struct sal_track *track)
{
    uint64_t begin = read_unsigned(track, sizeof begin);
    uint64_t level = 0;
    track->block_end = read_unsigned(track, sizeof begin);
    track->blocks_left--;
    if (track->version == 1) {
        read_bytes(track, NULL, 3 * sizeof(uint64_t)); /* the length, and the rate as a fraction */
        read_runs(track);
        uint64_t entries = read_count(track, INDEX_ENTRY_BYTES);
        read_bytes(track, NULL, 2 * sizeof(uint64_t));
        level = read_unsigned(track, sizeof(uint32_t));
        read_bytes(track, NULL, (MAX(entries, 1) - 1) * INDEX_ENTRY_BYTES);
    } else {
        level = read_unsigned(track, sizeof(uint16_t));
        read_runs(track);
    }
    if (level > 1 || track->block_end <= begin || track->block_end > INT64_MAX) {
        fail(track, "is damaged: a block's header makes no sense");
    }
    track->high = level;
    return begin;
}

static inline void read_run(struct sal_track *track)
{
    const uint8_t *first = track->next_run;
    const uint8_t *byte = first;
    uint64_t length = *byte & 0x3F;
    bool more = *byte++ & 0x40;
    for (; more && byte < track->runs_end && byte < first + MAX_RUN_BYTES; byte++) {
        length = length << 7 | (*byte & 0x7F);
        more = *byte & 0x80;
    }
    track->next_run = byte;
    track->run_end += length + 1;
    bool is_last = byte == track->runs_end;
    if (more || *first & 0x80 ||
        (is_last ? track->run_end != track->block_end : track->run_end >= track->block_end)) {
        fail(track, "is damaged: the runs of a block do not add up to its length");
    }
}

static void finish(struct sal_track *track)
{
    track->run_end = SAL_END;
    if (bytes_left(track) > 0) {
        fail(track, "is damaged: it is longer than its header says");
    }
    sal_track_skip_rest(track);
}

void sal_track_next_run(struct sal_track *track)
{
    if (track->next_run < track->runs_end) {
        track->high = !track->high;
    } else if (track->blocks_left == 0) {
        finish(track);
        return;
    } else if (read_block(track) != track->run_end) {
        fail(track, "has a gap between two blocks");
    }
    if (!track->error) {
        read_run(track);
    }
}

static void read_header(struct sal_track *track)
{
    char magic[sizeof SALEAE_MAGIC] = "";
    read_bytes(track, magic, sizeof magic - 1);
    track->version = (uint32_t)read_unsigned(track, sizeof(uint32_t));
    uint64_t type = read_unsigned(track, sizeof(uint32_t));
    if (strcmp(magic, SALEAE_MAGIC) != 0 || type != TYPE_DIGITAL || track->version < 1 ||
        track->version > NEWEST_VERSION) {
        g_autofree char *fault = g_strdup_printf(
            "is of Logic 2's version %u, type %u, and panelrig reads versions 1 to %d, type %d",
            track->version, (unsigned)type, NEWEST_VERSION, TYPE_DIGITAL);
        fail(track, fault);
    }
    read_bytes(track, NULL, 1);
    uint64_t rate_bits = read_unsigned(track, sizeof rate_bits);
    memcpy(&track->rate_hz, &rate_bits, sizeof rate_bits);
    read_bytes(track, NULL, sizeof(uint64_t) + sizeof(double)); /* the time of day */
    track->first_shown = read_optional(track, 0);
    track->last_shown = read_optional(track, SAL_END);
    track->blocks_left = read_count(track, SMALLEST_BLOCK_BYTES);
}

void sal_track_open(struct sal_track *track, zip_t *archive, const char *path, int channel)
{
    *track = (struct sal_track){path, .run_end = SAL_END};
    g_snprintf(track->name, sizeof track->name, "digital-%d.bin", channel);
    track->member = zip_member_open(archive, path, track->name, &track->error);
    if (!track->member) {
        return;
    }
    track->next = track->piece_end = (const uint8_t *)track->name;
    track->bytes_unfetched = zip_member_size(track->member);
    if (track->bytes_unfetched > (uint64_t)MAX_UNPACKED_GIB << 30) {
        fail(track, "unpacks to more than the limit of " G_STRINGIFY(MAX_UNPACKED_GIB) " GiB");
    }
    if (!track->error) {
        read_header(track);
    }
    track->first_stored = track->error ? 0 : read_block(track);
    if (!track->error) {
        track->run_end = track->first_stored;
        read_run(track);
    }
}

void sal_track_skip_rest(struct sal_track *track)
{
    while (fetch(track)) {
    }
}

bool sal_track_close(struct sal_track *track, GError **error)
{
    bool sound = !track->error;
    if (!sound && error && !*error) {
        *error = g_steal_pointer(&track->error);
    }
    g_clear_error(&track->error);
    zip_member_close(track->member);
    g_free(track->runs);
    return sound;
}
