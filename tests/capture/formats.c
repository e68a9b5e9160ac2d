/* One waveform in every format. */
#include "host/judge/capture/format.h"
#include "tests/support/command.h"
#include "tests/support/exports.h"

#include <unistd.h>

static struct recording uneven_traffic(enum bus bus, uint64_t rate_hz, size_t byte_count)
{
    struct wave *wave = wave_new("pcog12864p", bus, NULL);
    g_autoptr(GRand) random = g_rand_new_with_seed(7);
    wave_set(wave, LINE(CS), false, 1000);
    for (size_t i = 0; i < byte_count; i++) {
        wave->shape = (struct wave_shape){g_rand_int_range(random, 400, 600),
                                          g_rand_int_range(random, 400, 600), 250, 200, 30};
        wave_byte(wave, TRANSFER_WRITE, i >= 3,
                  i < 3 ? (0xB01000U >> (16 - 8 * i)) : g_rand_int(random));
    }
    return recording_of(wave, rate_hz);
}

static void assert_same_in_every_format(struct recording recording)
{
    const char *edges = edges_text(export_recording(&recording, EXPORT_SIGROK_2), 0);
    cr_assert_gt(strlen(edges), 10 * recording.changes->len / 2, "%s", edges);
    for (int format = 0; format < EXPORT_FORMAT_COUNT; format++) {
        const char *path = export_recording(&recording, format);
        assert_edges(path, edges);
        int64_t period_ps = open_capture(path, 0)->sample_period_ps;
        cr_expect_eq(period_ps, sample_period_ps_at(recording.rate_hz), "%s: %ld ps", path,
                     period_ps);
    }
}

Test(formats, all_give_the_same_edges_and_sample_period)
{
    assert_same_in_every_format(uneven_traffic(BUS_8080, 100000000, 40));
}

Test(formats, so_they_do_where_the_times_are_rounded)
{
    assert_same_in_every_format(uneven_traffic(BUS_SPI, 24000000, 80));
    assert_same_in_every_format(uneven_traffic(BUS_SPI, 16000000, 8));
}

Test(formats, all_give_the_same_transfers_and_timing_and_can_be_stored)
{
    struct recording recording = uneven_traffic(BUS_SPI, 24000000, 6);
    const char *map = "cs=0,dc=1,res=2,sck=3,mosi=4,vdd_en=5";
    const char *transfers = NULL;
    const char *timing = NULL;
    for (int format = 0; format < EXPORT_FORMAT_COUNT; format++) {
        const char *path = export_recording(&recording, format);
        const char *given = format >= EXPORT_SALEAE_0 ? map : "";

        struct ran decoded = panelrig("decode", path, "--bus", "spi", "--map", given, "--json");
        struct ran checked = panelrig("check", path, "--module", "pcog12864p", "--map", given,
                                      "--json", "--results", "results");

        assert_status(checked, EXIT_PASS);
        transfers = transfers ? transfers : decoded.out;
        timing = timing ? timing : json_text(json_of(checked.out), "timing");
        cr_assert_eq(json_integer(json_of(checked.out), "writes"), 6, "%s", path);
        cr_assert_str_eq(decoded.out, transfers, "%s", path);
        cr_assert_str_eq(json_text(json_of(checked.out), "timing"), timing, "%s", path);
    }
    cr_assert_str_eq(stored("SELECT count(*) FROM runs"), text_of("%d", EXPORT_FORMAT_COUNT));
}

Test(formats, what_sigrok_cli_exports_gives_the_edges_of_its_input)
{
    static const char *const outputs[] = {"vcd", "csv", "csv:time=true", "srzip"};
    struct recording recording = uneven_traffic(BUS_SPI, 24000000, 6);
    const char *original = export_recording(&recording, EXPORT_SIGROK_2);

    for (size_t i = 0; i < COUNT_OF(outputs); i++) {
        const char *path = scratch_path(outputs[i]);
        run_program(WORDS("sigrok-cli", "-i", original, "-O", outputs[i], "-o", path));

        assert_edges(path, edges_text(original, 0));
    }
}

Test(formats, binary_files_cut_anywhere_are_refused)
{
    static const enum export_format formats[] = {EXPORT_SIGROK_2, EXPORT_DSVIEW, EXPORT_SALEAE_0,
                                                 EXPORT_SALEAE_1};
    struct recording recording = uneven_traffic(BUS_SPI, 24000000, 1);
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        const char *path = export_recording(&recording, formats[i]);
        const char *file = formats[i] >= EXPORT_SALEAE_0 ? text_of("%s/digital_3.bin", path) : path;
        gsize size = 0;
        file_text(file, &size);

        for (long kept = (long)size - 1; kept >= 0; kept -= 1 + (long)size / 100) {
            cr_assert(truncate(file, kept) == 0);
            assert_unreadable(path, "export-");
        }
    }
}

Test(formats, a_changed_byte_in_an_archive_is_refused_or_harmless)
{
    struct recording recording = uneven_traffic(BUS_SPI, 24000000, 2);
    for (int format = EXPORT_SIGROK_1; format <= EXPORT_DSVIEW; format++) {
        gsize size = 0;
        const char *path = export_recording(&recording, format);
        const char *edges = edges_text(path, 0);
        char *bytes = (char *)file_text(path, &size);
        size_t refused = 0;

        for (size_t place = 0; place < size; place += 1 + size / 100) {
            bytes[place] ^= 0x10;
            const char *found = edges_text(scratch_file("changed", bytes, (gssize)size), 0);
            bytes[place] ^= 0x10;
            refused += g_str_has_prefix(found, "error: ");
            cr_assert(g_str_has_prefix(found, "error: ") || !strcmp(found, edges), "at %zu", place);
        }
        cr_assert_gt(refused, 10);
    }
}

#define METADATA "version", "2", "metadata", "[device 1]\nsamplerate=1 MHz\nunitsize=2\nprobe1=a\n"
#define DSL_HEADER(samples) \
    "header", text_of("[header]\nsamplerate = 1 MHz\nprobe0 = a\ntotal samples = %s", samples)

Test(formats, an_archive_that_lacks_a_part_is_refused)
{
    assert_edges(scratch_zip("a", WORDS(METADATA, "logic-1-1", "00", "logic-1-2", "11")),
                 "0:0 1000:1");
    assert_unreadable(scratch_zip("a", WORDS(METADATA, "logic-1-1", "00", "logic-1-3", "11")),
                      "'logic-1-2' is missing");
    assert_unreadable(scratch_zip("a", WORDS(METADATA, "logic-1-1", "001")), "truncated");
    assert_unreadable(scratch_zip("a", WORDS(METADATA)), "no samples");
    assert_edges(scratch_zip("a", WORDS(DSL_HEADER("8"), "L-0/0", "\x0F")), "0:1 4000:0");
    assert_unreadable(scratch_zip("a", WORDS(DSL_HEADER("9"), "L-0/0", "\x0F")),
                      "'L-0/1' is missing");
}

#define FOUR_PARTS(a, b, c, d) \
    WORDS(METADATA, "logic-1-1", a, "logic-1-2", b, "logic-1-3", c, "logic-1-4", d)

Test(formats, a_part_that_repeats_the_one_before_keeps_its_time_and_edges)
{
    assert_edges(scratch_zip("a", FOUR_PARTS("00", "00", "00", "11")), "0:0 3000:1");
    assert_edges(scratch_zip("a", FOUR_PARTS("00", "0011", "0011", "0011")),
                 "0:0 2000:1 3000:0 4000:1 5000:0 6000:1");
    assert_edges(scratch_zip("a", FOUR_PARTS("00", "000", "000", "11")), "0:0 4000:1");
}

Test(formats, a_damaged_part_is_refused_though_its_checksum_repeats_the_one_before)
{
    gsize size = 0;
    g_autofree char *bytes = NULL;
    const char *path = scratch_zip("a", FOUR_PARTS("00", "00", "00", "11"));
    cr_assert(g_file_get_contents(path, &bytes, &size, NULL));
    char *name = memmem(bytes, size, "logic-1-3", strlen("logic-1-3"));
    name[strlen("logic-1-3")] ^= 1; /* the first byte of its data */

    assert_unreadable(scratch_file("a", bytes, (gssize)size), "'logic-1-3' is damaged");
}

Test(formats, a_sigrok_file_without_a_rate_needs_one_given)
{
    const char *path =
        scratch_zip("a", WORDS("version", "2", "metadata", "[device 1]\nunitsize=1\nprobe1=a\n",
                               "logic-1", "01"));

    assert_unreadable(path, "--samplerate");
    cr_assert_str_eq(edges_text(path, 2000000), "0:0 500:1");
}

Test(formats, the_unpacked_size_has_a_limit)
{
    struct capture *capture = open_capture(scratch_file("a", "0.0,1\n", -1), 0);
    g_autoptr(GError) error = NULL;

    cr_assert(capture_check_size(capture, 1, 1, UINT64_C(64) << 30, NULL));
    cr_assert_not(capture_check_size(capture, 1, 1, (UINT64_C(64) << 30) + 1, &error));
    assert_contains(error->message, "64 GiB");
    cr_assert(capture_check_size(capture, 999999, 1, 0, NULL));
    cr_assert_not(capture_check_size(capture, 1000000, 1, 0, NULL));
}

Test(formats, files_that_hold_no_samples_say_how_to_export_them)
{
    assert_unreadable(scratch_zip("a", WORDS("meta.json", "{}", "digital-0.bin", "<SALEAE>")),
                      "Export Raw Data");
    assert_unreadable(scratch_file("a", "<SALEAE>....", -1), "name its folder");
    assert_unreadable(scratch_file("a", "\x89PNG\0\0\0", 7), "export the samples");
    assert_unreadable(scratch_file("a", "Dear reader,\n", -1), "panelrig reads .sr");
    assert_unreadable(scratch_path(""), "no digital_N.bin");
    scratch_file("digital_0.bin", "<SALEAE>\1\0\0\0\x64\0\0\0", 16);
    assert_unreadable(scratch_path(""), "Export Raw Data");
}

Test(formats, the_three_saleae_exports_give_the_same_edges)
{
    const char *edges = edges_text(reference_capture("saleae"), 0);

    assert_edges(reference_capture("saleae/digital.csv"), edges);
    assert_edges(reference_capture("saleae/digital-iso.csv"), edges);
    int counts[2] = {0};
    for (const char *colon = strchr(edges, ':'), *next; (next = strchr(colon + 1, ':'));
         colon = next) {
        counts[0] += (colon[1] ^ next[1]) & 1;
        counts[1] += (colon[1] ^ next[1]) >> 1;
    }
    cr_assert(counts[0] == 925 && counts[1] == 926, "%d and %d", counts[0], counts[1]);
    cr_assert_eq(open_capture(reference_capture("saleae"), 0)->sample_period_ps, 20 * PS_PER_NS);
}
