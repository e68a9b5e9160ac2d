/* Seeded random inputs. A failure names its seed. */
#include "host/judge/capture/sample_scan.h"
#include "tests/support/heard.h"
#include "tests/support/i2c_wave.h"

#define SEEDS 40

static struct wave *random_traffic(GRand *random, enum bus bus, GString *sent)
{
    struct wave *wave = wave_new("pcog12864p", bus, NULL);
    struct observer record = heard_observer(sent);
    for (int burst = 0; burst < 10; burst++) {
        bool reading = bus != BUS_SPI && g_rand_int_range(random, 0, 4) == 0;
        struct transfer transfer = {.op = reading ? TRANSFER_READ : TRANSFER_WRITE,
                                    .dc = g_rand_boolean(random)};
        uint8_t bytes[8];
        size_t count = (size_t)g_rand_int_range(random, 1, sizeof bytes + 1);
        for (size_t i = 0; i < count; i++) {
            transfer.byte = bytes[i] = (uint8_t)g_rand_int(random);
            record.on_transfer(record.context, &transfer);
        }
        wave->shape = (struct wave_shape){
            g_rand_int_range(random, 240, 900), g_rand_int_range(random, 240, 900),
            g_rand_int_range(random, 60, 240), g_rand_int_range(random, 20, 200), 30};
        (reading ? wave_read : wave_write)(wave, transfer.dc, bytes, count);
    }
    return wave;
}

static struct wave *random_i2c_traffic(GRand *random, GString *sent)
{
    struct wave *wave = wave_new("tm128160-sub", BUS_I2C, "i2c_khz=400");
    for (int burst = 0; burst < 10; burst++) {
        uint8_t bytes[8] = {0x78};
        size_t count = (size_t)g_rand_int_range(random, 1, sizeof bytes + 1);
        for (size_t i = 1; i < count; i++) {
            bytes[i] = (uint8_t)g_rand_int(random);
        }
        g_string_append(sent, sent->len ? " S a78" : "S a78");
        for (size_t i = 1; i < count; i++) {
            g_string_append_printf(sent, " c%02X", bytes[i]);
        }
        g_string_append(sent, " P");
        wave->shape.strobe_ns = g_rand_int_range(random, 1320, 5000);
        wave->shape.gap_ns = g_rand_int_range(random, 1220, 5000);
        wave->shape.data_setup_ns = wave->shape.strobe_ns - g_rand_int_range(random, 0, 800);
        wave_i2c_transfer(wave, true, bytes, count);
    }
    return wave;
}

Test(properties, legal_traffic_decodes_to_itself_however_its_edges_are_split)
{
    static const enum bus buses[] = {BUS_SPI, BUS_8080, BUS_6800, BUS_I2C};
    for (uint32_t seed = 0; seed < SEEDS; seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        g_autoptr(GString) sent = g_string_new(NULL);
        g_autoptr(GString) heard = g_string_new(NULL);
        enum bus bus = buses[seed % COUNT_OF(buses)];
        struct wave *wave =
            bus == BUS_I2C ? random_i2c_traffic(random, sent) : random_traffic(random, bus, sent);
        const struct result *whole = wave_judge(wave);
        const GArray *edges = wave_edges(wave);

        wave->setup.observer = heard_observer(heard);
        struct analysis *analysis = analysis_new(&wave->setup);
        for (int done = 0, count; done < (int)edges->len; done += count) {
            count = g_rand_int_range(random, 1, MIN(20, (int)edges->len - done) + 1);
            analysis_feed(analysis, &g_array_index(edges, struct edge, done), (size_t)count);
        }
        const struct result *split =
            keep(analysis_finish(analysis, whole->end_ps), (GDestroyNotify)result_free);
        analysis_free(analysis);

        cr_assert_str_eq(heard->str, sent->str, "seed %u", seed);
        for (size_t i = 0; i < whole->module->limit_count; i++) {
            const struct timing *a = &whole->timings[i];
            const struct timing *b = &split->timings[i];
            cr_assert(a->verdict != VERDICT_FAIL && a->count == b->count &&
                          a->worst.at_ps == b->worst.at_ps && a->margin_ps == b->margin_ps,
                      "seed %u: %s", seed, a->limit->symbol);
        }
    }
}

/* One bit of each byte of a sample is a signal, and the others are noise. */
static GByteArray *random_samples(GRand *random, size_t unit_size, GArray *edges)
{
    GByteArray *bytes = g_byte_array_new();
    uint8_t sample[MAX_UNIT_SIZE] = {0};
    signal_set levels = 0;
    g_array_append_val(edges, (struct edge){0});
    for (int64_t index = 0; index < 2000; index++) {
        if (index > 0 && g_rand_int_range(random, 0, 6) == 0) {
            int byte = g_rand_int_range(random, 0, (int)unit_size);
            int bit = g_rand_boolean(random) ? 7 : g_rand_int_range(random, 0, 7);
            sample[byte] ^= 1 << bit;
            levels ^= (bit == 7) << byte;
            g_array_append_vals(edges, &(struct edge){index * PS_PER_US, levels}, bit == 7);
        }
        g_byte_array_append(bytes, sample, (guint)unit_size);
    }
    return bytes;
}

Test(properties, samples_give_their_edges_however_their_bytes_are_split)
{
    for (uint32_t seed = 0; seed < SEEDS; seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        g_autoptr(GArray) made = g_array_new(false, false, sizeof(struct edge));
        g_autoptr(GArray) found = g_array_new(false, false, sizeof(struct edge));
        g_autofree struct edge_batcher *batcher = g_new0(struct edge_batcher, 1);
        struct sample_scan scan = {batcher, 1 + seed % MAX_UNIT_SIZE, 1000000};
        g_autoptr(GByteArray) bytes = random_samples(random, scan.unit_size, made);
        batcher->sink = edge_sink_into(found);
        for (int i = 0; i < MAX_UNIT_SIZE * 256; i++) {
            batcher->signals_of_byte[i / 256][i % 256] = (signal_set)(i >> 7 & 1) << i / 256;
        }

        for (int done = 0, count; done < (int)bytes->len; done += count) {
            int most = g_rand_boolean(random) ? 4 : 500;
            count = g_rand_int_range(random, 1, MIN(most, (int)bytes->len - done) + 1);
            g_autofree uint8_t *piece = g_memdup2(bytes->data + done, (gsize)count);
            sample_scan_feed(&scan, piece, (size_t)count);
        }
        edge_batcher_flush(batcher);

        cr_assert_eq(found->len, made->len, "seed %u", seed);
        for (size_t i = 0; i < made->len; i++) {
            struct edge a = g_array_index(made, struct edge, i);
            struct edge b = g_array_index(found, struct edge, i);
            cr_assert(a.at_ps == b.at_ps && a.levels == b.levels, "seed %u, edge %zu", seed, i);
        }
    }
}
