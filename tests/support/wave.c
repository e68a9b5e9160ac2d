#include "tests/support/wave.h"

#include "decoders/buses/spi_framing.h"
#include "host/bench/pin_map.h"
#include "host/judge/capture/sigrok_writer.h"

#define AMPLE_NS 2000
#define AMPLE_RESET_NS 2000000

struct change {
    int64_t at_ns;
    signal_set signals;
    bool level;
};

/* Waves in a row share an installed profile, which takes longer to read than most do to judge. */
static const struct profile *profile_with(const char *module, const char *settings)
{
    static struct profile *profile;
    static const char *last_wanted;
    const char *wanted = text_of("%s %s", module, settings);
    if (!profile || !profile->is_installed || !g_str_equal(wanted, last_wanted)) {
        g_autoptr(GError) error = NULL;
        g_auto(GStrv) each = g_strsplit(settings, " ", -1);
        profile = keep(profile_load(module, &error), (GDestroyNotify)profile_free);
        cr_assert(profile && profiles_apply_settings(&profile, 1, each, &error), "%s",
                  error->message);
    }
    last_wanted = wanted;
    return profile;
}

struct wave *wave_new(const char *module, enum bus bus, const char *settings)
{
    struct wave *wave = keep(g_new0(struct wave, 1), g_free);
    wave->profile = profile_with(module, settings ? settings : "");
    const struct module_spec *spec = &profile_bus(wave->profile, bus)->spec;
    wave->setup = (struct analysis_setup){.module = spec,
                                          .bus = bus,
                                          .probed = module_signals(spec) & ~LINE(MARK),
                                          .resolution = {10 * PS_PER_NS, 0}};
    wave->shape = (struct wave_shape){AMPLE_NS, AMPLE_NS, AMPLE_NS, AMPLE_NS / 2, 30};
    wave->start_levels = LINE(CS) | LINE(WR) | LINE(RD) | LINE(SCK) | LINE(SDA) | LINE(SCL) |
                         LINE(RES) | LINE(VDD_EN) | LINE(VCC_EN);
    wave->now_ns = AMPLE_NS;
    wave->changes =
        keep(g_array_new(false, false, sizeof(struct change)), (GDestroyNotify)g_array_unref);
    return wave;
}

void wave_set_at(struct wave *wave, int64_t at_ns, signal_set signals, bool level)
{
    struct change change = {at_ns, signals, level};
    g_array_append_val(wave->changes, change);
}

void wave_set(struct wave *wave, signal_set signals, bool level, int64_t then_wait_ns)
{
    wave_set_at(wave, wave->now_ns, signals, level);
    wave->now_ns += then_wait_ns;
}

void wave_reset(struct wave *wave)
{
    wave_set(wave, LINE(RES), false, AMPLE_RESET_NS);
    wave_set(wave, LINE(RES), true, AMPLE_RESET_NS);
}

static void strobe(struct wave *wave, signal_set pin, bool active)
{
    wave->strobe_start_ns = wave->now_ns;
    wave_set(wave, pin, active, wave->shape.strobe_ns);
    wave->strobe_end_ns = wave->now_ns;
    wave_set(wave, pin, !active, wave->shape.gap_ns);
}

void wave_spi_bits(struct wave *wave, uint8_t byte, int count)
{
    for (int bit = 7; bit > 7 - count; bit--) {
        strobe(wave, LINE(SCK), false);
        wave_set_at(wave, wave->strobe_end_ns - wave->shape.data_setup_ns, LINE(MOSI),
                    byte >> bit & 1);
    }
}

void wave_byte(struct wave *wave, enum transfer_op op, bool dc, uint8_t byte)
{
    bool reading = op == TRANSFER_READ;
    wave_set_at(wave, wave->now_ns - wave->shape.address_setup_ns, LINE(DC), dc);
    wave_set_at(wave, wave->now_ns - wave->shape.address_setup_ns, LINE(RW), reading);
    if (bus_is_spi(wave->setup.bus)) {
        wave_spi_bits(wave, dc ? 0x80 : 0, wave->setup.bus == BUS_SPI3);
        wave_spi_bits(wave, byte, 8);
        return;
    }
    if (wave->setup.bus == BUS_6800) {
        strobe(wave, LINE(E), true);
    } else {
        strobe(wave, reading ? LINE(RD) : LINE(WR), false);
    }
    int64_t data_ns = reading ? wave->strobe_start_ns + wave->shape.access_ns
                              : wave->strobe_end_ns - wave->shape.data_setup_ns;
    wave_set_at(wave, data_ns, byte, true);
    wave_set_at(wave, data_ns, DATA_LINES & ~byte, false);
}

static void burst(struct wave *wave, enum transfer_op op, bool dc, const uint8_t *bytes,
                  size_t count)
{
    wave_set(wave, LINE(CS), false, AMPLE_NS);
    for (size_t i = 0; i < count; i++) {
        wave_byte(wave, op, dc, bytes[i]);
    }
    wave->now_ns += AMPLE_NS;
    wave_set(wave, LINE(CS), true, AMPLE_NS);
}

void wave_write(struct wave *wave, bool dc, const uint8_t *bytes, size_t count)
{
    burst(wave, TRANSFER_WRITE, dc, bytes, count);
}

void wave_read(struct wave *wave, bool dc, const uint8_t *bytes, size_t count)
{
    burst(wave, TRANSFER_READ, dc, bytes, count);
}

static int compare_times(const void *a, const void *b)
{
    int64_t difference_ns = ((const struct change *)a)->at_ns - ((const struct change *)b)->at_ns;
    return (difference_ns > 0) - (difference_ns < 0);
}

const GArray *wave_edges(const struct wave *wave)
{
    int64_t period_ps = wave->setup.resolution.sample_period_ps;
    GArray *edges =
        keep(g_array_new(false, false, sizeof(struct edge)), (GDestroyNotify)g_array_unref);
    struct edge edge = {0, wave->start_levels};
    g_array_sort(wave->changes, compare_times); /* a stable sort */
    for (size_t i = 0; i < wave->changes->len; i++) {
        struct change change = g_array_index(wave->changes, struct change, i);
        int64_t at_ps = (change.at_ns * PS_PER_NS + period_ps - 1) / period_ps * period_ps;
        if (at_ps > edge.at_ps) {
            g_array_append_val(edges, edge);
            edge.at_ps = at_ps;
        }
        edge.levels = change.level ? edge.levels | change.signals : edge.levels & ~change.signals;
    }
    g_array_append_val(edges, edge);
    for (size_t i = 0; i < edges->len; i++) {
        signal_set *levels = &g_array_index(edges, struct edge, i).levels;
        *levels = ((*levels ^ wave->inverted) | wave->stuck_high) & ~wave->stuck_low;
    }
    return edges;
}

static int64_t end_ps(const struct wave *wave)
{
    return (wave->now_ns + AMPLE_NS) * PS_PER_NS;
}

const struct result *wave_judge(const struct wave *wave)
{
    const GArray *all = wave_edges(wave);
    const struct edge *edges = &g_array_index(all, struct edge, 0);
    struct analysis_setup setup = wave->setup;
    if (bus_is_spi(setup.bus)) {
        struct spi_framing_search search = {.bus = setup.bus, .probed = setup.probed};
        spi_framing_feed(&search, edges, all->len);
        setup.framing = spi_framing_result(&search);
    }
    struct analysis *analysis = analysis_new(&setup);
    analysis_feed(analysis, edges, all->len);
    struct result *result = analysis_finish(analysis, end_ps(wave));
    analysis_free(analysis);
    return keep(result, (GDestroyNotify)result_free);
}

const char *wave_save(const struct wave *wave, const char *name)
{
    const GArray *edges = wave_edges(wave);
    int64_t period_ps = wave->setup.resolution.sample_period_ps;
    struct sigrok_writer *writer =
        sigrok_writer_new(wave->setup.probed, (uint64_t)(PS_PER_S / period_ps));
    for (size_t i = 0; i < edges->len; i++) {
        struct edge edge = g_array_index(edges, struct edge, i);
        sigrok_writer_set(writer, (uint64_t)(edge.at_ps / period_ps), edge.levels);
    }
    struct bench_notes notes = {.skew_ps = wave->setup.resolution.skew_ps};
    g_autoptr(GBytes) file =
        sigrok_writer_finish(writer, (uint64_t)(end_ps(wave) / period_ps), &notes);
    return scratch_file(name, g_bytes_get_data(file, NULL), (gssize)g_bytes_get_size(file));
}

const struct finding *assert_finding(const struct result *result, const char *rule_id,
                                     enum severity severity)
{
    const struct finding *finding = findings_find(&result->findings, rule_id);
    cr_assert(finding, "no finding '%s'; the first is: %s", rule_id,
              result->findings.count ? result->findings.items[0].message : "none");
    cr_assert(finding && finding->rule->severity == severity, "'%s' is no %s", rule_id,
              severity_name(severity));
    cr_assert(severity != SEVERITY_ERROR || result->verdict == VERDICT_FAIL);
    return finding;
}

void assert_no_findings(const struct result *result)
{
    cr_assert(result->findings.count == 0, "%s: %s", result->findings.items[0].rule->id,
              result->findings.items[0].message);
}

void assert_verdict(const struct result *result, enum verdict verdict)
{
    cr_assert(result->verdict == verdict, "%s, not %s: %s", verdict_name(result->verdict),
              verdict_name(verdict), result->reasons.count ? result->reasons.items[0].text : "");
}
