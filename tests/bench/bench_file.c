#include "host/bench/live/analyzer_offer.h"
#include "host/bench/live/capture_proof.h"
#include "tests/support/takes.h"

static const char *edited_example(const char *example, const char *from, const char *to)
{
    return scratch_edit("bench.yaml", source_path(text_of("docs/benches/%s.yaml", example)), from,
                        to);
}

Test(bench_file, a_mistake_is_named_with_its_line)
{
    static const struct {
        const char *from, *to, *message;
    } mistakes[] = {
        {"samplerate:", "sample_rate:", ":9: unknown key"},
        {"24 MHz", "fast", ":9: expected a number"},
        {"skew_ns: 5", "skew_ns: -1", ":10:"},
        {"skew_ns: 5", "skew_ns: 5\n  trigger: yes", ":11: a trigger is only for"},
        {"mosi:", "mosy:", "did you mean 'mosi'"},
        {"mark: D4, ", "", ":12: the spi bus needs a channel for mark"},
        {"sck: D0", "sck: D0, d6: D7", ":12: sck and d6 are both GPIO 6"},
        {"module: pcog12864p", "module: pcog", ":14:"},
        {"[spi]", "[i2c]", ":15: the module has no i2c bus"},
        {"[spi]", "[]", ":15: name the buses"},
        {"[spi]", "[spi, 8080]", "the 8080 bus needs a channel for d0"},
        {"supply_volts: 3.0", "supply_volts: 5", ":16:"},
        {"name: desk", "name: desk\npico: {port: a, serial: b}", ":3: give the Pico's serial or"},
        {"name: desk", "name: desk\nsettings: {volum: 3}", ":3: settings: unknown setting 'volum'"},
        {"name: desk", "name: desk\nsettings: {volume: 64}", ":3: settings volume=64: for pcog"},
        {"name: desk", "name: desk\nsettings: {vdd: 3}", ":3: give the supply as supply_volts"},
        {"name: desk", "name: desk\nsettings: [volume]", ":3:"},
        {"name: desk", "name: desk\nretries: 11", ":3:"},
    };
    for (size_t i = 0; i < COUNT_OF(mistakes); i++) {
        g_autoptr(GError) error = NULL;
        cr_assert_null(
            bench_file_load(edited_example("fx2lafw", mistakes[i].from, mistakes[i].to), &error),
            "%s", mistakes[i].to);
        assert_contains(error->message, "bench.yaml:");
        assert_contains(error->message, mistakes[i].message);
    }
}

static const char *refusal_of(const char *path)
{
    json_object *offer = json_of(
        "{\"rates_hz\": [12000000, 16000000, 20000000, 24000000, 25000000, 48000000, 100000000,"
        " 200000000, 400000000], \"takes_limit\": true, \"max_samples\": 16000000, \"channels\": "
        "[\"D0\", "
        "\"D1\","
        " \"D2\", \"D3\", \"D4\", \"D5\", \"D6\", \"D7\", \"8\", \"9\", \"10\", \"11\", \"12\", "
        "\"13\","
        " \"14\", \"15\"]}");
    g_autoptr(GError) error = NULL;
    g_autoptr(bench_file_t) file = bench_file_load(path, &error);
    struct wiring wiring;
    cr_assert(file, "%s", error->message);
    return offer_check(offer, file, &wiring, &error) ? "" : text_of("%s", error->message);
}

static const char *offer_refusal(const char *example, const char *from, const char *to)
{
    return refusal_of(edited_example(example, from, to));
}

Test(bench_file, the_examples_fit_their_analyzers_and_faster_rates_do_not)
{
    cr_assert_str_empty(offer_refusal("fx2lafw", "name", "name"));
    assert_contains(offer_refusal("fx2lafw", "24 MHz", "48 MHz"), "use 24 MS/s");
    assert_contains(offer_refusal("fx2lafw", "vdd_en: D6", "vdd_en: 8"), "use 12 MS/s");
    cr_assert_str_empty(offer_refusal("logic16", "16 MHz", "20 MHz"));
    assert_contains(offer_refusal("logic16", "16 MHz", "24 MHz"), "on 14 channels; use 20 MS/s");
    cr_assert_str_empty(offer_refusal("dslogic", "name", "name"));
    assert_contains(offer_refusal("dslogic", "100 MHz", "200 MHz"), "use 100 MS/s");
    assert_contains(offer_refusal("dslogic", "depth_samples: 16M", ""), "use 20 MS/s");
    assert_contains(offer_refusal("dslogic", "16M", "16000001"), "holds only 16000000");
}

/* The device takes these rates on any channels, and then gives wrong samples. */
Test(bench_file, a_dslogic_is_fast_only_on_its_lowest_channels)
{
    static const char *const rows[][3] = {
        {"200 MHz", "7", ""},
        {"200 MHz", "8", "on 3 channels; use 100 MS/s, or move the probes to its lowest channels"},
        {"400 MHz", "3", ""},
        {"400 MHz", "4", "use 200 MS/s, or move"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        const char *path =
            take_bench_file("driver: dreamsourcelab-dslogic, depth_samples: 16M",
                            text_of("channels: {scl: 0, sda: 1, mark: %s}\n", rows[i][1]));
        const char *refusal = refusal_of(scratch_edit("bench.yaml", path, "25000000", rows[i][0]));
        cr_assert(*rows[i][2] ? strstr(refusal, rows[i][2]) != NULL : !*refusal, "%s", refusal);
    }
}

#define COMMAND "driver: command, ready: armed, "

Test(bench_file, a_mistake_in_a_command_or_for_logic_2_is_named_with_its_mend)
{
    static const char *const rows[][2] = {
        {COMMAND "stop: newline, command: sigrok-cli -d demo", "no shell reads this"},
        {COMMAND "stop: newline, command: []", "give a list of words"},
        {COMMAND "stop: newline, command: [a, {file}]", "put this word in quotes"},
        {COMMAND "stop: newline, command: [a, [b]]", "expected one value"},
        {COMMAND "stop: newline, command: [a, '{fiel}']", "did you mean '{file}'"},
        {COMMAND "stop: newline, command: [a, 'b{']", "write {{ for a brace"},
        {COMMAND "stop: newline, command: [a, '{samples}']", "give depth_samples"},
        {COMMAND "stop: newline, command: [a], trigger: [b]", "only for a buffered"},
        {COMMAND "stop: newlin, command: [a]", "did you mean 'newline'"},
        {COMMAND "stop: newline, command: [a], depth_samples: 1M", "give either depth_samples"},
        {COMMAND "stop: newline, command: [a], stop_delay_s: 60.1", "60"},
        {COMMAND "stop: newline, command: [a], slower_rates: [slow]", "such as 1 MHz"},
        {COMMAND "stop: newline, command: [a], connection: b", "unknown key 'connection'"},
        {COMMAND "stop: newline", "command"},
        {COMMAND "command: [a]", "give either depth_samples"},
        {COMMAND "command: [a], depth_samples: 1M, trigger: yes", "give a list of words"},
        {"driver: command, command: [a], stop: newline", "say when the command is sampling"},
        {"command: [a]", "go with 'driver: command'"},
        {"driver: logic2, port: 1", "go with 'driver: saleae-logic2'"},
        {"driver: saleae-logic2", "port"},
        {"driver: saleae-logic2, port: 65536", "65535"},
        {"driver: saleae-logic2, port: 1, logic_volts: 5", "3.3"},
        {"driver: saleae-logic2, port: 1, depth_samples: 1M", "unknown key"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        g_autoptr(GError) error = NULL;
        cr_assert_null(bench_file_load(take_bench_file(rows[i][0], NUMBERED_CHANNELS), &error),
                       "%s", rows[i][0]);
        assert_contains(error->message, "bench.yaml:2: ");
        assert_contains(error->message, rows[i][1]);
    }
}

/* They are only read: one names the port of a real Logic 2. */
Test(bench_file, the_manuals_recipes_for_analyzers_are_sound)
{
    g_auto(GStrv) parts = g_regex_split_simple(
        "```(?:yaml)?\n", file_text(source_path("docs/analyzers.md"), NULL), 0, 0);
    cr_assert_eq(g_strv_length(parts), 2 * 3 + 1);
    for (size_t i = 1; parts[i]; i += 2) {
        const char *text = text_of("name: a\n%s" NUMBERED_CHANNELS
                                   "module: ssd1306-128x64\nbuses: [i2c]\nsupply_volts: 3.3\n",
                                   parts[i]);
        g_autoptr(GError) error = NULL;
        g_autoptr(bench_file_t) file =
            bench_file_load(scratch_file("bench.yaml", text, -1), &error);
        cr_assert(file, "%s", error->message);
    }
}

static const char *proof_refusal(struct samples samples, uint32_t marked_us)
{
    g_autoptr(GError) error = NULL;
    struct marked_span span;
    bool whole = capture_prove_whole(&samples, (struct acquisition){1000000, 1, 0}, marked_us,
                                     &span, &error);
    return whole ? "" : text_of("%s", error->message);
}

Test(capture_proof, wants_the_marker_at_its_length_within_the_tolerance)
{
    struct sample_change second[] = {{0, 0}, {10, 1}, {1000010, 0}};
    struct samples whole = {2000000, second, 3};

    cr_assert_str_empty(proof_refusal(whole, 1000000 + 204));
    assert_contains(proof_refusal(whole, 1000000 + 205), "samples were lost");
    cr_assert_str_empty(proof_refusal(whole, 1000000 - 203));
    assert_contains(proof_refusal(whole, 1000000 - 204), "samples were lost");
    assert_contains(proof_refusal((struct samples){500, second, 2}, 1000000),
                    "before the stimulus did");
    assert_contains(proof_refusal((struct samples){5, second, 1}, 1000000),
                    "before the stimulus began");
    assert_contains(proof_refusal((struct samples){0}, 1000000), "the capture is short");
    assert_contains(proof_refusal((struct samples){2000000, second + 1, 2}, 1000000),
                    "began after");
    whole.warning = "FIFO overflow";
    assert_contains(proof_refusal(whole, 1000000), "FIFO overflow");
}
