/* The files that analyzers' programs save for themselves: those that are read, and the others. */
#include "tests/support/command.h"
#include "tests/support/exports.h"

#include <isa-l/crc.h>

#define COUNT_OFFSET 43 /* of the blocks, in a member that is not trimmed */
#define FIRST_BLOCK (COUNT_OFFSET + 8)
#define FIRST_RUNS (FIRST_BLOCK + 26)
#define EDGES "0:1 6000:0 326000:2 16711000:3 3000000000000:1"

/* Its runs take one, two, three and five bytes. */
static struct recording short_recording(void)
{
    static const struct recorded_change changes[] = {
        {0, 1}, {6, 0}, {326, 2}, {16711, 3}, {3000000000, 1}};
    struct recording recording = {1000000, 3000000100, 2, {"CS", "SCK"}};
    recording.changes =
        keep(g_array_new(false, false, sizeof *changes), (GDestroyNotify)g_array_unref);
    g_array_append_vals(recording.changes, changes, COUNT_OF(changes));
    return recording;
}

static const char *sal_with(struct sal_options options)
{
    struct recording recording = short_recording();
    return export_sal("capture", &recording, options);
}

Test(native_formats, a_sal_file_of_version_1_to_3_gives_names_rate_and_edges)
{
    for (uint32_t version = 1; version <= 3; version++) {
        const char *path = sal_with((struct sal_options){version, UINT64_C(5) << 32});
        const struct capture *capture = open_capture(path, 0);

        assert_edges(path, EDGES);
        cr_assert_str_eq(capture->channel_names[0], "CS");
        cr_assert_str_eq(capture->channel_names[1], "SCK");
        cr_assert(capture->sample_period_ps == PS_PER_US && !capture->rate_inferred);
    }
    assert_unreadable(sal_with((struct sal_options){0}), "version 0");
    assert_unreadable(sal_with((struct sal_options){4}), "Export Raw Data");
}

Test(native_formats, a_trimmed_sal_file_gives_only_what_is_shown)
{
    const char *path = sal_with((struct sal_options){1, 1000, 1010, 1000 + 16711});

    assert_edges(path, "0:0 316000:2 16701000:3");
    cr_assert_eq(open_capture(path, 0)->origin_ps, 1010 * PS_PER_US);
    assert_edges(sal_with((struct sal_options){2, 0, 10, 16710}), "0:0 316000:2");
    assert_unreadable(sal_with((struct sal_options){2, 0, 20, 10}), "no samples");
}

static void claim_many_blocks(GString *member)
{
    member->str[COUNT_OFFSET + 6] = 1;
}

static void claim_many_runs(GString *member)
{
    member->str[FIRST_RUNS - 3] = 1;
}

static void lengthen_a_run(GString *member)
{
    member->str[FIRST_RUNS + 1]++;
}

static void leave_a_gap(GString *member)
{
    member->str[FIRST_RUNS + 2]--;
}

static void add_a_byte(GString *member)
{
    g_string_append_c(member, 0);
}

static void end_early(GString *member)
{
    member->str[COUNT_OFFSET] = 1;
    g_string_truncate(member, FIRST_RUNS + 2);
}

Test(native_formats, a_sal_file_whose_sizes_or_sums_are_wrong_is_refused)
{
    static const struct {
        void (*spoil)(GString *member);
        const char *says;
    } cases[] = {{claim_many_blocks, "claims a size"},   {claim_many_runs, "claims a size"},
                 {lengthen_a_run, "do not add up"},      {leave_a_gap, "a gap between"},
                 {add_a_byte, "longer than its header"}, {end_early, "end at different samples"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_unreadable(sal_with((struct sal_options){2, .spoil = cases[i].spoil}),
                          cases[i].says);
    }
    assert_unreadable(sal_with((struct sal_options){2, 0, 0, UINT64_C(1) << 60}),
                      "limit of 1000000 s");
}

Test(native_formats, an_archive_that_claims_a_huge_member_is_refused_unread)
{
    gsize size = 0;
    char *bytes = (char *)file_text(sal_with((struct sal_options){2}), &size);
    char *local = memmem(bytes, size, "PK\3\4", 4);
    char *listed = memmem(bytes, size, "PK\1\2", 4);
    local[25] = listed[27] = 0x7F; /* the top bytes of the unpacked size */

    assert_unreadable(scratch_file("huge", bytes, (gssize)size), "more than it can hold");
}

static int count_edges(const char *edges, int channel)
{
    int count = 0;
    for (const char *at = strchr(edges, ':'), *next; (next = strchr(at + 1, ':')); at = next) {
        count += (g_ascii_xdigit_value(at[1]) ^ g_ascii_xdigit_value(next[1])) >> channel & 1;
    }
    return count;
}

Test(native_formats, real_sal_files_agree_with_logic_2)
{
    const char *edges = edges_text(reference_capture("saleae/cap1.sal"), 0);
    struct ran ran = panelrig("decode", reference_capture("saleae/small_spi_capture.sal"), "--bus",
                              "spi", "--map", "sck=3,mosi=4,cs=5", "--json");

    cr_assert(count_edges(edges, 0) == 925 && count_edges(edges, 1) == 927);
    g_auto(GStrv) lines = g_strsplit(g_strchomp((char *)ran.out), "\n", -1);
    uint32_t crc = 0;
    for (char **line = lines; *line; line++) {
        crc = crc32_gzip_refl(crc, &(uint8_t){json_integer(json_of(*line), "byte")}, 1);
    }
    cr_assert(g_strv_length(lines) == 172 && crc == 1844491153);
}

static const char *lac_with(const char *settings, const char *first, const char *second)
{
    return scratch_file("capture",
                        text_of("{\"Settings\":{\"Frequency\":1000000,%s\"CaptureChannels\":[{"
                                "\"Samples\":%s},{\"Samples\":%s}]},\"Samples\":null}",
                                settings, first, second),
                        -1);
}

Test(native_formats, a_lac_file_may_keep_samples_with_each_channel)
{
    assert_edges(lac_with("", "[1,0,0]", "\"AAAB\""), "0:1 1000:0 2000:2");
    assert_unreadable(lac_with("", "[1,0,2]", "[0,0,1]"), "export it from there as CSV");
    assert_unreadable(lac_with("", "[1,0,0]", "[0,0]"), "LogicAnalyzer");
    assert_unreadable(lac_with("\"LoopCount\":2,", "[1]", "[0]"), "burst mode");
    assert_unreadable(scratch_file("capture", "{\"a\": 1}", -1), "JSON, but no .lac");
}

Test(native_formats, a_known_format_that_is_not_read_is_named_and_not_called_damaged)
{
    static const char *const cases[][3] = {{"a", "\x7F\1\x13\1\nData save2", "Saleae Logic 1"},
                                           {"a", "RG01\x10\x20", "Rigol"},
                                           {"a", "AG10\x10\x20", "Keysight"},
                                           {"a.KVDAT", "<?xml version=\"1.0\"?>\n", "Kingst"},
                                           {"a.fst", "\1\2\3", "fst2vcd"},
                                           {"a", "GHDLwave\n", "GHDL"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *message = edges_text(scratch_file(cases[i][0], cases[i][1], -1), 0);

        assert_contains(message, cases[i][2]);
        assert_contains(message, "export");
        cr_assert(!strstr(message, "damaged"), "%s", message);
    }
    assert_edges(scratch_file("misnamed.fst", "0.0,1\n", -1), "0:1");
}
