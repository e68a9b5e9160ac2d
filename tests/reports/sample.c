#include "tests/reports/sample.h"

#define PAGES 8
#define COLUMNS 128

struct wave *sample_wave(struct sample sample)
{
    struct wave *wave = wave_new(SAMPLE_MODULE, BUS_8080, NULL);
    wave->shape.strobe_ns = 300 + sample.strobe_shift_ns;
    wave->shape.gap_ns = 600 - sample.strobe_shift_ns + sample.extra_gap_ns;
    wave->shape.data_setup_ns = 150;
    wave->shape.address_setup_ns = 100;
    wave_reset(wave);
    wave_write(wave, false, BYTES(0xA2, 0xA0, 0xC8, 0x25, 0x81, 45 + sample.contrast_step, 0x2F));
    if (sample.extra_opcode) {
        wave_write(wave, false, &sample.extra_opcode, 1);
    }
    uint8_t row[COLUMNS];
    memset(row, sample.fill, sizeof row);
    for (int page = 0; page < PAGES; page++) {
        wave_write(wave, false, BYTES(0xB0 + page, 0x10, 0x00));
        wave_write(wave, true, row, sizeof row);
    }
    wave_write(wave, false, BYTES(0xAF));
    return wave;
}

struct ran store_sample(struct sample sample, const char *const *options)
{
    g_autoptr(GStrvBuilder) words = g_strv_builder_new();
    g_strv_builder_add_many(words, panelrig_path(), "check",
                            wave_save(sample_wave(sample), "sample.sr"), "--module", SAMPLE_MODULE,
                            "--results", "results", NULL);
    for (; options && *options; options++) {
        g_strv_builder_add(words, *options);
    }
    g_auto(GStrv) argv = g_strv_builder_end(words);
    struct ran ran = run_program((const char *const *)argv);
    assert_contains(ran.err, "stored as run");
    return ran;
}

void pretend_runs_of_cases(void)
{
    stored("UPDATE runs SET kind = 'run', bench = 'lab', driver = 'mine'");
    stored("UPDATE cases SET name = 'frame/full'");
}

/* The leading columns get these values. */
static void copy_rows(const char *table, int leading, const char *values, const char *rows)
{
    const char *others = stored(text_of(
        "SELECT group_concat(name) FROM pragma_table_info('%s') WHERE cid >= %d", table, leading));
    stored(text_of("INSERT INTO %s SELECT %s, %s FROM %s WHERE %s", table, values, others, table,
                   rows));
}

void add_night(int check, const char *bench, int hours_ago, const char *revision)
{
    static const char *const of_a_case[] = {"measurements", "findings", "frames", "notes"};
    const char *run = stored(text_of(
        "INSERT INTO runs (uuid, kind, started_at, verdict, planned_cases, bench, emulated, driver,"
        " driver_revision, decision, version) SELECT hex(randomblob(16)), 'run',"
        " strftime('%%Y-%%m-%%dT%%H:%%M:%%fZ', 'now', '%+d hours'), verdict, 1, '%s', 0, 'mine', "
        "'%s',"
        " decision, version FROM runs WHERE id = %d RETURNING id",
        -hours_ago, bench, revision, check));
    copy_rows("waivers", 1, run, text_of("run_id = %d", check));
    copy_rows("cases", 6, text_of("%s, %s, profile_id, module, bus, 'frame/full'", run, run),
              text_of("id = %d", check));
    for (size_t i = 0; i < COUNT_OF(of_a_case); i++) {
        copy_rows(of_a_case[i], 1, run, text_of("case_id = %d", check));
    }
}

static void drop_ids(json_object *node)
{
    static const char *const keys[] = {
        "id",     "run",    "picture", "expected_picture", "waveform", "difference_picture",
        "repeat", "trends", "failures"};
    FOR_EACH_ITEM (item, node) {
        drop_ids(item);
    }
    if (json_object_is_type(node, json_type_object)) {
        for (size_t i = 0; i < COUNT_OF(keys); i++) {
            json_object_object_del(node, keys[i]);
        }
        drop_ids(field(node, "cases"));
        drop_ids(field(node, "timing"));
    }
}

const char *report_without_ids(const char *results_folder, const char *run)
{
    struct ran ran = panelrig("report", run, "--json", "--results", results_folder);
    assert_status(ran, EXIT_PASS);
    json_object *report = json_of(ran.out);
    FOR_EACH_ITEM (item, field(report, "cases")) {
        json_object *picture =
            item_with(field(report, "pictures"), "id", json_text(item, "picture"));
        field_copy(item, "png", field(picture, "png"));
        FOR_EACH_ITEM (timing, field(item, "timing")) {
            const char *id = json_text(timing, "waveform");
            field_copy(timing, "shape",
                       field(item_with(field(report, "waveforms"), "id", id), "shape"));
        }
    }
    json_object_object_del(report, "pictures");
    json_object_object_del(report, "waveforms");
    drop_ids(report);
    return json_object_to_json_string(report);
}

void assert_says(struct ran ran, const char *text)
{
    assert_status(ran, EXIT_PASS);
    assert_contains(ran.out, text);
}

size_t capture_count(const char *results_folder)
{
    g_autoptr(GDir) folder =
        g_dir_open(scratch_path(text_of("%s/captures", results_folder)), 0, NULL);
    size_t count = 0;
    while (folder && g_dir_read_name(folder)) {
        count++;
    }
    return count;
}

void assert_store_is_sound(void)
{
    cr_assert_str_eq(stored("PRAGMA integrity_check"), "ok");
    cr_assert_str_eq(stored("PRAGMA foreign_key_check"), "");
}
