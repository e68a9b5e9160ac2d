/* The files that Logic 2 and LogicAnalyzer save for themselves. */
#include "tests/support/exports.h"

#include <inttypes.h>
#include <zip.h>

#define APPEND(bytes, type, value) g_string_append_len(bytes, (char *)&(type){value}, sizeof(type))
#define SAL_BLOCKS 3

static void append_run(GString *runs, uint64_t length)
{
    int more = 0;
    while ((length - 1) >> 7 * more >= 0x40) {
        more++;
    }
    g_string_append_c(runs, (char)((length - 1) >> 7 * more | (more ? 0x40 : 0)));
    while (more-- > 0) {
        g_string_append_c(runs, (char)(((length - 1) >> 7 * more & 0x7F) | (more ? 0x80 : 0)));
    }
}

static void append_block(GString *bytes, const struct recording *recording, int channel,
                         struct sal_options options, uint64_t begin, uint64_t end)
{
    g_autoptr(GString) runs = g_string_new(NULL);
    uint32_t first_level = 0;
    uint32_t level = 0;
    uint64_t run_begin = begin;
    for (size_t i = 0; i < recording->changes->len; i++) {
        struct recorded_change change =
            g_array_index(recording->changes, struct recorded_change, i);
        if (change.sample <= begin) {
            first_level = level = change.levels >> channel & 1;
        } else if (change.sample < end && (change.levels >> channel & 1) != level) {
            append_run(runs, change.sample - run_begin);
            run_begin = change.sample;
            level ^= 1;
        }
    }
    append_run(runs, end - run_begin);
    APPEND(bytes, uint64_t, options.first_stored + begin);
    APPEND(bytes, uint64_t, options.first_stored + end);
    if (options.version == 1) {
        APPEND(bytes, uint64_t, end - begin);
        APPEND(bytes, uint64_t, recording->rate_hz);
        APPEND(bytes, uint64_t, 1);
    } else {
        APPEND(bytes, uint16_t, first_level);
    }
    APPEND(bytes, uint64_t, runs->len);
    g_string_append_len(bytes, runs->str, (gssize)runs->len);
    if (options.version == 1) {
        const uint32_t index[] = {2, 0, 0, 0, 0, 0, first_level, 1, 0, 1, 0, !first_level};
        g_string_append_len(bytes, (const char *)index, sizeof index);
    }
}

static GString *sal_member(const struct recording *recording, int channel,
                           struct sal_options options)
{
    GString *bytes = g_string_new("<SALEAE>");
    APPEND(bytes, uint32_t, options.version);
    APPEND(bytes, uint32_t, 100);
    APPEND(bytes, uint8_t, 1);
    APPEND(bytes, double, (double)recording->rate_hz);
    APPEND(bytes, uint64_t, 0);
    APPEND(bytes, double, 0);
    for (int end = 0; end < 2; end++) {
        APPEND(bytes, uint8_t, options.last_shown > 0);
        if (options.last_shown > 0) {
            APPEND(bytes, uint64_t, end ? options.last_shown : options.first_shown);
        }
    }
    /* The second block begins at a change, so that some channel has an edge between blocks. */
    const GArray *changes = recording->changes;
    uint64_t middle = g_array_index(changes, struct recorded_change, changes->len / 2).sample;
    middle = MAX(middle, 1);
    const uint64_t bounds[SAL_BLOCKS + 1] = {0, middle, middle + 1 + channel,
                                             recording->sample_count};
    APPEND(bytes, uint64_t, SAL_BLOCKS);
    for (int i = 0; i < SAL_BLOCKS; i++) {
        append_block(bytes, recording, channel, options, bounds[i], bounds[i + 1]);
    }
    return bytes;
}

static void add_member(zip_t *archive, const char *name, GString *bytes)
{
    size_t size = bytes->len;
    zip_source_t *source = zip_source_buffer(archive, g_string_free(bytes, false), size, true);
    cr_assert(zip_file_add(archive, name, source, 0) >= 0);
}

const char *export_sal(const char *name, const struct recording *recording,
                       struct sal_options options)
{
    zip_t *archive = zip_open(scratch_path(name), ZIP_CREATE | ZIP_TRUNCATE, NULL);
    GString *meta = g_string_new("{\"data\": {\"digitalTriggerTime\": -1, \"rowsSettings\": [");
    for (int channel = 0; channel < recording->channel_count; channel++) {
        GString *member = sal_member(recording, channel, options);
        if (options.spoil && channel + 1 == recording->channel_count) {
            options.spoil(member);
        }
        add_member(archive, text_of("digital-%d.bin", channel), member);
        g_string_append_printf(
            meta,
            "{\"name\": \"%s\", \"channel\": {\"type\": \"Digital\", \"deviceChannel\": %d}}, ",
            recording->names[channel], channel);
    }
    g_string_append(
        meta,
        "{\"name\": \"volts\", \"channel\": {\"type\": \"Analog\", \"deviceChannel\": 0}}]}}");
    add_member(archive, "meta.json", meta);
    cr_assert(zip_close(archive) == 0);
    return scratch_path(name);
}

const char *export_lac(const char *name, const struct recording *recording)
{
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "{\"Settings\":{\"Frequency\":%" PRIu64 ",\"CaptureChannels\":[",
                    recording->rate_hz);
    for (int channel = 0; channel < recording->channel_count; channel++) {
        g_string_append_printf(text, "%s{\"ChannelNumber\":%d,\"ChannelName\":\"%s\"}",
                               channel ? "," : "", channel + 3, recording->names[channel]);
    }
    g_string_append(text, "]},\"Samples\":[");
    const struct recorded_change *change = (struct recorded_change *)recording->changes->data;
    const struct recorded_change *last = change + recording->changes->len - 1;
    for (uint64_t sample = 0; sample < recording->sample_count; sample++) {
        change += change < last && change[1].sample == sample;
        g_string_append_printf(text, "%s%u", sample ? "," : "", change->levels);
    }
    return scratch_file(name, g_string_append(text, "]}")->str, -1);
}
