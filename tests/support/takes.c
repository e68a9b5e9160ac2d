#include "tests/support/takes.h"

#include <inttypes.h>

#include "host/bench/live/capture_proof.h"

enum {
    SCL = 1,
    SDA = 2,
    MARK = 4
};

static void add_change(struct recording *recording, uint64_t sample, uint32_t levels)
{
    g_array_append_val(recording->changes, ((struct recorded_change){sample, levels}));
}

/* Each gap is a sample longer than the last. */
struct recording marked_recording(uint64_t rate_hz, int clock_edges)
{
    uint64_t rise = 101;
    uint64_t fall = rise + rate_hz * TAKE_MARKED_US / 1000000;
    struct recording recording = {rate_hz, fall + 100, 3, {"D0", "D1", "D2"}};
    recording.changes = keep(g_array_new(false, false, sizeof(struct recorded_change)),
                             (GDestroyNotify)g_array_unref);
    uint32_t levels = SDA;
    add_change(&recording, 0, levels);
    add_change(&recording, rise, levels |= MARK);
    for (uint64_t edge = 1; edge <= (uint64_t)clock_edges; edge++) {
        add_change(&recording, rise + edge * (edge + 1) / 2, levels ^= SCL);
    }
    add_change(&recording, fall, levels & ~(unsigned)MARK);
    return recording;
}

const char *recording_text(const struct recording *recording)
{
    const struct recorded_change *changes = (void *)recording->changes->data;
    const char *text = text_of("%X", changes[0].levels);
    for (size_t i = 1; i < recording->changes->len; i++) {
        text = text_of("%s %" PRIu64 ":%X", text, changes[i].sample - changes[1].sample,
                       changes[i].levels);
    }
    return text;
}

const char *take_bench_file(const char *keys, const char *rest)
{
    return scratch_file("bench.yaml",
                        text_of("name: test\nanalyzer: {samplerate: %d, skew_ns: 0, %s}\n%s"
                                "module: ssd1306-128x64\nbuses: [i2c]\nsupply_volts: 3.3\n%s",
                                TAKE_RATE_HZ, keys, rest,
                                strstr(rest, "timeout_s") ? "" : "timeout_s: 60\n"),
                        -1);
}

static const char *samples_text(const struct samples *samples, const struct wiring *wiring)
{
    static const int pins[] = {PANELRIG_PIN_SCL, PANELRIG_PIN_SDA, PANELRIG_PIN_MARK};
    g_autoptr(GArray) changes = g_array_new(false, false, sizeof(struct recorded_change));
    struct recording recording = {.changes = changes};
    for (size_t i = 0; i < samples->change_count; i++) {
        uint32_t levels = 0;
        for (size_t bit = 0; bit < COUNT_OF(pins); bit++) {
            levels |= (samples->changes[i].levels >> wiring->channel_of_pin[pins[bit]] & 1) << bit;
        }
        add_change(&recording, samples->changes[i].sample, levels);
    }
    return recording_text(&recording);
}

const char *take_on(const char *bench_path)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(bench_file_t) file = bench_file_load(bench_path, &error);
    g_autoptr(analyzer_t) analyzer = file ? analyzer_open(file, &error) : NULL;
    struct wiring wiring;
    if (!analyzer || !offer_check(analyzer_offer(analyzer), file, &wiring, &error)) {
        return text_of("error: %s", error->message);
    }
    const struct acquisition acquisition = {
        file->analyzer.rate_hz, wiring_channels(&wiring, LINE(SCL) | LINE(SDA) | LINE(MARK)),
        wiring.channel_of_pin[PANELRIG_PIN_MARK], file->analyzer.depth_samples};
    g_auto(samples_t) samples = {0};
    struct marked_span span;
    bool whole = analyzer_start(analyzer, acquisition, &error) &&
                 analyzer_finish(analyzer, &samples, &error) &&
                 capture_prove_whole(&samples, acquisition, TAKE_MARKED_US, &span, &error);
    return whole ? samples_text(&samples, &wiring) : text_of("error: %s", error->message);
}

struct ran with_served_analyzer(const char *fault, const char *analyzer, const char *script)
{
    scratch_file("analyzer.yaml", analyzer, -1);
    const char *whole =
        text_of("port=$(sed -n 's|^  connection: .*/||p' emulated.yaml | head -n 1);"
                "echo \"$port\" >served-port;"
                "sed '/^analyzer:/,/^[a-z]/{/^analyzer:/d;/^ /d}' emulated.yaml >edited.yaml;"
                "sed \"s/%%s/$port/\" analyzer.yaml >>edited.yaml; %s",
                script);
    const char *program = fast_panelrig_path();
    if (fault) {
        return fast_panelrig("emulate", "--module", "pcog12864p", "--bus", "spi", "--fault", fault,
                             "--", "sh", "-c", whole, program);
    }
    return fast_panelrig("emulate", "--module", "pcog12864p", "--bus", "spi", "--", "sh", "-c",
                         whole, program);
}
