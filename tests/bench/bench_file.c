#include "host/bench/live/analyzer_offer.h"
#include "host/bench/live/capture_proof.h"
#include "tests/support/command.h"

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

static const char *offer_refusal(const char *example, const char *from, const char *to)
{
    json_object *offer = json_of(
        "{\"rates_hz\": [12000000, 16000000, 20000000, 24000000, 25000000, 48000000, 100000000,"
        " 200000000], \"takes_limit\": true, \"max_samples\": 16000000, \"channels\": [\"D0\", "
        "\"D1\","
        " \"D2\", \"D3\", \"D4\", \"D5\", \"D6\", \"D7\", \"8\", \"9\", \"10\", \"11\", \"12\", "
        "\"13\","
        " \"14\", \"15\"]}");
    g_autoptr(GError) error = NULL;
    g_autoptr(bench_file_t) file = bench_file_load(edited_example(example, from, to), &error);
    struct wiring wiring;
    cr_assert(file, "%s", error->message);
    return offer_check(offer, file, &wiring, &error) ? "" : text_of("%s", error->message);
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
