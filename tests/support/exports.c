#include "tests/support/exports.h"

#include "host/judge/capture/sample_scan.h"

#include <inttypes.h>
#include <zip.h>

#define ZIP_PIECES 12 /* so that they sort differently as numbers and as names */

static void free_string(void *string)
{
    g_string_free(string, true);
}

static GString *new_string(const char *text)
{
    return keep(g_string_new(text), free_string);
}

static struct recorded_change change_at(const struct recording *recording, size_t index)
{
    return g_array_index(recording->changes, struct recorded_change, index);
}

struct recording recording_of(const struct wave *wave, uint64_t rate_hz)
{
    struct recording recording = {rate_hz};
    recording.changes = keep(g_array_new(false, false, sizeof(struct recorded_change)),
                             (GDestroyNotify)g_array_unref);
    const GArray *edges = wave_edges(wave);
    for (size_t i = 0; i < edges->len; i++) {
        struct edge edge = g_array_index(edges, struct edge, i);
        struct recorded_change change = {first_sample_from(edge.at_ps, rate_hz)};
        recording.channel_count = 0;
        for (signal_set rest = wave->setup.probed; rest; rest &= rest - 1) {
            change.levels |= (edge.levels >> __builtin_ctz(rest) & 1) << recording.channel_count;
            recording.names[recording.channel_count++] = signal_name(__builtin_ctz(rest));
        }
        if (i > 0 && change_at(&recording, recording.changes->len - 1).sample == change.sample) {
            g_array_set_size(recording.changes, recording.changes->len - 1);
        }
        size_t count = recording.changes->len;
        if (count == 0 || change_at(&recording, count - 1).levels != change.levels) {
            g_array_append_val(recording.changes, change);
        }
        recording.sample_count = change.sample + 10;
    }
    return recording;
}

static uint32_t *samples_of(const struct recording *recording)
{
    uint32_t *samples = keep(g_new(uint32_t, recording->sample_count), g_free);
    for (size_t i = 0, next = 0; i < recording->sample_count; i++) {
        next += next < recording->changes->len && change_at(recording, next).sample == i;
        samples[i] = change_at(recording, next - 1).levels;
    }
    return samples;
}

static void add_member(zip_t *archive, const char *name, const void *data, size_t size)
{
    cr_assert(zip_file_add(archive, name, zip_source_buffer(archive, data, size, 0), 0) >= 0);
}

static zip_t *begin_zip(const char *path, const char *const *members)
{
    zip_t *archive = zip_open(path, ZIP_CREATE | ZIP_TRUNCATE, NULL);
    for (; *members; members += 2) {
        add_member(archive, members[0], members[1], strlen(members[1]));
    }
    return archive;
}

const char *scratch_zip(const char *name, const char *const *members)
{
    cr_assert(zip_close(begin_zip(scratch_path(name), members)) == 0);
    return scratch_path(name);
}

static void add_in_pieces(zip_t *archive, const char *prefix, int first_number,
                          const GString *bytes)
{
    for (size_t i = 0; i < ZIP_PIECES; i++) {
        size_t from = bytes->len * i / ZIP_PIECES;
        add_member(archive, text_of("%s%zu", prefix, i + first_number), bytes->str + from,
                   bytes->len * (i + 1) / ZIP_PIECES - from);
    }
}

static void write_sigrok(const char *path, const struct recording *recording, int version)
{
    const uint32_t *samples = samples_of(recording);
    int unit_size = version == 1 ? 5 : (recording->channel_count + 7) / 8;
    GString *metadata =
        new_string(text_of("[device 1]\ncapturefile = logic-1\ntotal probes = %d\nunitsize = "
                           "%d\nsamplerate = %g MHz\n",
                           recording->channel_count, unit_size, (double)recording->rate_hz / 1e6));
    for (int i = 0; i < recording->channel_count; i++) {
        g_string_append_printf(metadata, "probe%d = %s\n", i + 1, recording->names[i]);
    }
    GString *bytes = new_string("");
    for (size_t i = 0; i < recording->sample_count; i++) {
        g_string_append_len(bytes, (char *)&(uint64_t){GUINT64_TO_LE(samples[i])}, unit_size);
    }
    zip_t *archive = begin_zip(path, (const char *[]){"version", version == 1 ? "1" : "2",
                                                      "metadata", metadata->str, NULL});
    if (version == 1) {
        add_member(archive, "logic-1", bytes->str, bytes->len);
    } else {
        add_in_pieces(archive, "logic-1-", 1, bytes);
    }
    cr_assert(zip_close(archive) == 0);
}

static void write_dsview(const char *path, const struct recording *recording)
{
    const uint32_t *samples = samples_of(recording);
    GString *header = new_string(text_of("[version]\nversion = 2\n[header]\nsamplerate = %" PRIu64
                                         " Hz\ntotal samples = %" PRIu64 "\n",
                                         recording->rate_hz, recording->sample_count));
    zip_t *archive = begin_zip(path, (const char *[]){NULL});
    for (int channel = 0; channel < recording->channel_count; channel++) {
        g_string_append_printf(header, "probe%d = %s\n", channel, recording->names[channel]);
        GString *bits = g_string_set_size(new_string(""), (recording->sample_count + 7) / 8);
        memset(bits->str, 0, bits->len);
        for (size_t i = 0; i < recording->sample_count; i++) {
            ((uint8_t *)bits->str)[i / 8] |= (samples[i] >> channel & 1) << i % 8;
        }
        add_in_pieces(archive, text_of("L-%d/", channel), 0, bits);
    }
    add_member(archive, "header", header->str, header->len);
    cr_assert(zip_close(archive) == 0);
}

static GString *vcd_text(const struct recording *recording, bool of_sigrok)
{
    GString *text = new_string(of_sigrok ? text_of("$comment\n Acquisition with 8/8 channels at %g "
                                                   "MHz\n$end\n$timescale 100 ps $end\n",
                                                   (double)recording->rate_hz / 1e6)
                                         : "$timescale\n 1ps\n$end\n$scope module bench $end\n");
    for (int i = 0; i < recording->channel_count; i++) {
        g_string_append_printf(text, "$var wire 1 %c %s $end\n", '!' + i, recording->names[i]);
    }
    g_string_append(text, "$enddefinitions $end");
    int64_t tick_ps = of_sigrok ? 100 : 1;
    for (size_t i = 0; i < recording->changes->len; i++) {
        struct recorded_change change = change_at(recording, i);
        uint32_t changed = i ? change.levels ^ change_at(recording, i - 1).levels : UINT32_MAX;
        g_string_append_printf(text, "\n#%" PRId64,
                               sample_time_ps(change.sample, recording->rate_hz) / tick_ps);
        for (int channel = 0; channel < recording->channel_count; channel++) {
            if (changed >> channel & 1) {
                g_string_append_printf(text, of_sigrok ? " %d%c" : "\nb%d %c",
                                       change.levels >> channel & 1, '!' + channel);
            }
        }
    }
    return text;
}

static const char *csv_preamble(const struct recording *recording, enum export_format format)
{
    g_autofree char *spaced = g_strjoinv(", ", (char **)recording->names);
    g_autofree char *tight = g_strjoinv(",", (char **)recording->names);
    double rate_mhz = (double)recording->rate_hz / 1e6;
    GString *labels = new_string(format == EXPORT_SIGROK_CSV ? "logic" : "nanoseconds,logic");
    for (int i = 1; i < recording->channel_count; i++) {
        g_string_append(labels, ",logic");
    }
    switch (format) {
    case EXPORT_SIGROK_CSV:
    case EXPORT_SIGROK_TIMED_CSV:
        return text_of("; Channels (8/16): %s\n; Samplerate: %g MHz\n%s\n", spaced, rate_mhz,
                       labels->str);
    case EXPORT_DSVIEW_CSV:
        return text_of("; Channels (8/16)\n; Sample rate: %g MHz\nTime(s), %s\n", rate_mhz, spaced);
    case EXPORT_WAVEFORMS_CSV:
        return text_of(
            "#Digilent WaveForms Logic Analyzer Acquisition\n#Sample rate: %gHz\n#Samples: %" PRIu64
            "\n\nTime (s),%s\n",
            rate_mhz * 1e6, recording->sample_count, tight);
    case EXPORT_LOGIC_1_CSV:
    case EXPORT_KINGST_CSV:
        return text_of("Time[s], %s\n", spaced);
    default:
        return text_of("Time [s],%s\n", tight);
    }
}

static void add_csv_time(GString *text, enum export_format format, uint64_t sample,
                         uint64_t rate_hz)
{
    const double trigger_s = 0.00012;
    double time_s = (double)sample / (double)rate_hz;
    if (format == EXPORT_SIGROK_TIMED_CSV) {
        g_string_append_printf(text, "%" PRIu64 ",", (sample + 1) * (1000000000 / rate_hz));
    } else if (format == EXPORT_LOGIC_1_CSV || format == EXPORT_KINGST_CSV) {
        g_string_append_printf(text, "%.*f, ", format == EXPORT_KINGST_CSV ? 9 : 15, time_s);
    } else if (format == EXPORT_LOGIC_2_CSV) {
        g_string_append_printf(text, "%.9f,", time_s - trigger_s);
    } else if (format == EXPORT_LOGIC_2_ISO_CSV) {
        g_string_append_printf(text, "2024-03-09T10:15:%012.9f+00:00,", time_s + 3 - trigger_s);
    } else if (format != EXPORT_SIGROK_CSV) {
        g_string_append_printf(text, "%.9g,",
                               time_s - (format == EXPORT_WAVEFORMS_CSV) * trigger_s);
    }
}

static GString *csv_text(const struct recording *recording, enum export_format format)
{
    bool every_sample = format == EXPORT_SIGROK_CSV || format == EXPORT_WAVEFORMS_CSV;
    bool marks_end = format == EXPORT_LOGIC_2_CSV || format == EXPORT_LOGIC_2_ISO_CSV;
    const uint32_t *samples = samples_of(recording);
    GString *text = new_string(csv_preamble(recording, format));
    for (size_t i = 0; i < recording->sample_count; i++) {
        if (every_sample || i == 0 || samples[i] != samples[i - 1] ||
            (marks_end && i + 1 == recording->sample_count)) {
            add_csv_time(text, format, i, recording->rate_hz);
            for (int channel = 0; channel < recording->channel_count; channel++) {
                g_string_append_c(text, '0' + (samples[i] >> channel & 1));
                g_string_append_c(text, channel + 1 < recording->channel_count ? ',' : '\n');
            }
        }
    }
    return text;
}

#define APPEND(bytes, type, value) g_string_append_len(bytes, (char *)&(type){value}, sizeof(type))

static void add_saleae_chunk(GString *bytes, const struct recording *recording, int channel,
                             uint32_t version, uint64_t from, uint64_t to)
{
    double rate_hz = (double)recording->rate_hz;
    GString *times = new_string("");
    uint32_t start_level = 0;
    for (size_t i = 0; i < recording->changes->len; i++) {
        struct recorded_change change = change_at(recording, i);
        if (change.sample <= from) {
            start_level = change.levels >> channel & 1;
        } else if (change.sample < to &&
                   (change.levels ^ change_at(recording, i - 1).levels) >> channel & 1) {
            APPEND(times, double, (double)change.sample / rate_hz);
        }
    }
    APPEND(bytes, uint32_t, start_level);
    if (version == 1) {
        APPEND(bytes, double, rate_hz);
    }
    APPEND(bytes, double, (double)from / rate_hz);
    APPEND(bytes, double, (double)to / rate_hz);
    APPEND(bytes, uint64_t, times->len / sizeof(double));
    g_string_append_len(bytes, times->str, (gssize)times->len);
}

static void write_saleae(const char *name, const struct recording *recording, uint32_t version)
{
    uint64_t split = version == 1 ? recording->sample_count / 2 : 0;
    g_mkdir_with_parents(scratch_path(name), 0777);
    for (int channel = 0; channel < recording->channel_count; channel++) {
        GString *bytes = new_string("<SALEAE>");
        APPEND(bytes, uint32_t, version);
        APPEND(bytes, uint32_t, 0);
        if (version == 1) {
            APPEND(bytes, uint64_t, 2);
            add_saleae_chunk(bytes, recording, channel, version, 0, split);
        }
        add_saleae_chunk(bytes, recording, channel, version, split, recording->sample_count);
        scratch_file(text_of("%s/digital_%d.bin", name, channel), bytes->str, (gssize)bytes->len);
    }
}

const char *export_recording(const struct recording *recording, enum export_format format)
{
    const char *name = text_of("export-%d", format);
    if (format == EXPORT_SIGROK_1 || format == EXPORT_SIGROK_2) {
        write_sigrok(scratch_path(name), recording, format == EXPORT_SIGROK_1 ? 1 : 2);
    } else if (format == EXPORT_DSVIEW) {
        write_dsview(scratch_path(name), recording);
    } else if (format == EXPORT_SAL_1 || format == EXPORT_SAL_2) {
        export_sal(name, recording, (struct sal_options){format == EXPORT_SAL_1 ? 1 : 2});
    } else if (format == EXPORT_LAC) {
        export_lac(name, recording);
    } else if (format == EXPORT_SALEAE_0 || format == EXPORT_SALEAE_1) {
        write_saleae(name, recording, format == EXPORT_SALEAE_1);
    } else if (format == EXPORT_SIGROK_VCD || format == EXPORT_SIMULATOR_VCD) {
        scratch_file(name, vcd_text(recording, format == EXPORT_SIGROK_VCD)->str, -1);
    } else {
        scratch_file(name, csv_text(recording, format)->str, -1);
    }
    return scratch_path(name);
}

static bool print_edges(void *text, const struct edge *edges, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        g_string_append_printf(text, "%s%.15g:%X", ((GString *)text)->len ? " " : "",
                               (double)edges[i].at_ps / PS_PER_NS, edges[i].levels);
    }
    return true;
}

const char *edges_text(const char *path, uint64_t samplerate_hz)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(capture_t) capture = capture_open(path, samplerate_hz, &error);
    struct channel_map map;
    channel_map_clear(&map);
    for (int channel = 0; capture && channel < SIGNAL_COUNT; channel++) {
        map.channel_of[channel] = capture->channel_names[channel] ? channel : NO_CHANNEL;
    }
    GString *text = new_string("");
    int64_t end_ps = 0;
    if (capture &&
        capture_stream(capture, &map, (struct edge_sink){print_edges, text}, &end_ps, &error)) {
        return text->str;
    }
    return text_of("error: %s", error->message);
}

struct capture *open_capture(const char *path, uint64_t samplerate_hz)
{
    g_autoptr(GError) error = NULL;
    struct capture *capture = capture_open(path, samplerate_hz, &error);
    cr_assert(capture, "%s", error->message);
    return keep(capture, (GDestroyNotify)capture_free);
}
