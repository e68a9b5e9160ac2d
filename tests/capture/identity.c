/* `check` and `decode` with no module, on channels whose names say nothing. */
#include "host/judge/capture/channel_map.h"
#include "tests/support/command.h"
#include "tests/support/exports.h"
#include "tests/verdicts/script.h"

#define RATE_HZ 100000000
#define EDGES_COPIED 140000 /* a few more than are looked at */

static struct recording nameless(struct recording recording, guint32 seed, signal_set *channel_of)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    signal_set places[SIGNAL_COUNT];
    for (int i = 0; i < recording.channel_count; i++) {
        int other = seed ? g_rand_int_range(random, 0, i + 1) : i;
        places[i] = other == i ? 0 : places[other];
        places[other] = (signal_set)i;
    }
    for (guint i = 0; i < recording.changes->len; i++) {
        uint32_t *levels = &g_array_index(recording.changes, struct recorded_change, i).levels;
        uint32_t before = *levels;
        *levels = 0;
        for (int channel = 0; channel < recording.channel_count; channel++) {
            *levels |= (before >> channel & 1) << places[channel];
        }
    }
    for (int i = 0; i < recording.channel_count; i++) {
        enum signal signal;
        if (channel_of && signal_from_name(recording.names[i], &signal)) {
            channel_of[signal] = places[i];
        }
        recording.names[i] = text_of("D%d", i);
    }
    return recording;
}

static const char *without_names(const struct wave *wave)
{
    struct recording recording = nameless(recording_of(wave, RATE_HZ), 0, NULL);
    return export_recording(&recording, EXPORT_SIGROK_VCD);
}

static json_object *identity_of(json_object *document)
{
    return json_object_object_get(document, "identity");
}

static json_object *best_of(json_object *document)
{
    json_object *candidates = json_object_object_get(identity_of(document), "candidates");
    cr_assert_gt(json_object_array_length(candidates), 0, "%s",
                 json_object_to_json_string(document));
    return json_object_array_get_idx(candidates, 0);
}

/* The start of a capture with named channels. */
static struct recording recording_from(const char *path, enum bus bus)
{
    struct capture *capture = open_capture(path, 0);
    struct channel_map map;
    int64_t end_ps = 0;
    cr_assert(channel_map_build(capture, bus, NULL, &map, NULL));
    g_autoptr(GArray) edges = capture_first_edges(capture, &map, EDGES_COPIED, &end_ps, NULL);
    struct recording recording = {RATE_HZ, first_sample_from(end_ps, RATE_HZ) + 1,
                                  .changes =
                                      keep(g_array_new(false, true, sizeof(struct recorded_change)),
                                           (GDestroyNotify)g_array_unref)};
    g_array_set_size(recording.changes, edges->len);
    for (signal_set rest = channel_map_signals(&map); rest; rest &= rest - 1) {
        int signal = __builtin_ctz(rest);
        for (guint i = 0; i < edges->len; i++) {
            struct edge edge = g_array_index(edges, struct edge, i);
            struct recorded_change *change =
                &g_array_index(recording.changes, struct recorded_change, i);
            change->sample = first_sample_from(edge.at_ps, RATE_HZ);
            change->levels |= (edge.levels >> signal & 1) << recording.channel_count;
        }
        recording.names[recording.channel_count++] = signal_name((enum signal)signal);
    }
    return recording;
}

/* Where it is sure, it must have every line right. */
static void expect_recognised(const char *program, const char *path, const char *module,
                              const char *bus_text)
{
    enum bus bus;
    cr_assert(bus_from_name(bus_text, &bus));
    signal_set channel_of[SIGNAL_COUNT] = {0};
    struct recording recording =
        nameless(recording_from(path, bus), g_str_hash(module), channel_of);
    json_object *document =
        json_of(run_program(WORDS(program, "check", export_recording(&recording, EXPORT_SIGROK_VCD),
                                  "--json"))
                    .out);
    g_autoptr(profile_t) profile = profile_load(module, NULL);
    const char *all = json_object_to_json_string(identity_of(document));
    const char *family = json_text(identity_of(document), "family");

    cr_expect(g_strcmp0(family, controller_family(profile->common.controller)) == 0, "%s: %s",
              module, all);
    cr_expect_str_eq(json_text(best_of(document), "bus"), bus_text, "%s: %s", module, all);
    if (!json_text(document, "module")) {
        return;
    }
    cr_expect_str_eq(json_text(document, "module"), module, "%s: %s", module, all);
    json_object *channels = json_object_object_get(document, "channels");
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        const char *found = json_text(channels, signal_name((enum signal)signal));
        cr_expect(found ? strcmp(found, text_of("D%u", channel_of[signal])) == 0
                        : !(bus_needed_signals(bus) >> signal & 1),
                  "%s has a wrong %s: %s", module, signal_name((enum signal)signal), all);
    }
}

static void expect_all_recognised(const char *program, int count)
{
    cr_assert_eq(atoi(stored("SELECT count(*) FROM case_results")), count);
    for (int i = 0; i < count; i++) {
        const char *from = text_of("FROM case_results ORDER BY case_id LIMIT 1 OFFSET %d", i);
        expect_recognised(
            program,
            scratch_path(text_of("results/%s", stored(text_of("SELECT capture %s", from)))),
            stored(text_of("SELECT module %s", from)), stored(text_of("SELECT bus %s", from)));
    }
}

Test(identity, every_modules_full_frame_with_shuffled_channels)
{
    assert_status(fast_panelrig("run", "--case", "frame/full"), EXIT_PASS);

    expect_all_recognised(fast_panelrig_path(), 18);
}

Test(identity, three_wires_and_a_shuffled_parallel_bus_under_the_sanitizers)
{
    assert_status(fast_panelrig("run", "sh1106-128x64", "--bus", "spi3", "--case", "frame/full"),
                  EXIT_PASS);
    assert_status(fast_panelrig("run", "sh1106-128x64", "--bus", "6800", "--case", "frame/full"),
                  EXIT_PASS);

    expect_all_recognised(panelrig_path(), 2);
}

Test(identity, other_peoples_captures)
{
    static const char *const known[][3] = {{"ssd1306-i2c", "sh1106-128x64", "i2c"},
                                           {"ssd1306-spi", "ssd1306-128x64", "spi"},
                                           {"st7735", "st7735s-128x160", "spi"},
                                           {"u8g2-st7565-spi", "pcog12864p", "spi"},
                                           {"u8g2-st7565-8080-fast", "pcog12864p", "8080"},
                                           {"u8g2-t6963c-8080", "htm240128a", "8080"}};
    for (size_t i = 0; i < COUNT_OF(known); i++) {
        const char *path = reference_capture(text_of("%s.sr", known[i][0]));
        json_object *best = best_of(json_of(fast_panelrig("check", path, "--json").out));
        cr_expect_str_eq(json_text(best, "module"), known[i][1]);
        expect_recognised(fast_panelrig_path(), path, known[i][1], known[i][2]);
    }
}

static struct script *lcd_on_spi(void)
{
    struct script *script = script_after(NULL, "st7565p");
    cr_assert_eq(script->bus, BUS_SPI);
    return script;
}

static struct wave *sound_lcd(void)
{
    return play(lcd_on_spi(), "start on picture")->wave;
}

Test(identity, says_what_it_assumed_and_gives_a_command_with_the_same_result)
{
    const char *path =
        scratch_file("it's mine.vcd", file_text(without_names(sound_lcd()), NULL), -1);

    struct ran ran = panelrig("check", path);
    json_object *document = json_of(panelrig("check", path, "--json").out);
    g_auto(GStrv) again = NULL;
    cr_assert(g_shell_parse_argv(text_of("%s --json", json_text(best_of(document), "command")),
                                 NULL, &again, NULL));
    g_free(again[0]);
    again[0] = g_strdup(panelrig_path());
    json_object *named = json_of(run_program((const char *const *)again).out);

    assert_status(ran, EXIT_PASS);
    assert_contains(ran.out, "Assumed from the traffic: the module is pcog12864p");
    assert_contains(ran.out,
                    "Assumed from how the channels move: cs=D0,dc=D1,res=D2,sck=D3,mosi=D4\n");
    assert_contains(ran.out,
                    "--module pcog12864p --bus spi --map cs=D0,dc=D1,res=D2,sck=D3,mosi=D4\n");
    json_object_object_del(document, "identity");
    cr_assert(json_object_equal(document, named));
}

Test(identity, timing_has_no_part_in_the_choice_so_a_fast_clock_fails)
{
    struct script *script = lcd_on_spi();
    script->wave->shape = (struct wave_shape){30, 30, 30, 100};

    struct ran ran = panelrig("check", without_names(play(script, "start on picture")->wave));

    assert_status(ran, EXIT_FAIL);
    assert_contains(ran.out, "the module is pcog12864p");
}

Test(identity, pages_with_no_start_up_fit_several_modules)
{
    const char *path = without_names(play(lcd_on_spi(), "full")->wave);

    struct ran checked = panelrig("check", path);
    struct ran decoded = panelrig("decode", path);

    assert_status(checked, EXIT_INCONCLUSIVE);
    assert_contains(checked.out, "--module pcog12864p --bus spi --map cs=D0,dc=D1,sck=D3,mosi=D4");
    assert_contains(checked.out, "--module sh1106-128x64");
    assert_status(decoded, EXIT_INCONCLUSIVE);
    assert_contains(decoded.out, "write   B0  dc=0");
    assert_contains(decoded.err, "--module sh1106-128x64");
}

Test(identity, a_fit_is_clear_from_five_kinds_of_command)
{
    struct ran four = panelrig("check", without_names(play(lcd_on_spi(), "A2 AF B0 10 =55")->wave));
    struct ran five =
        panelrig("check", without_names(play(lcd_on_spi(), "A2 AF B0 10 00 =55")->wave));

    assert_contains(four.out, "too little of it is understood");
    assert_contains(five.out, "Assumed from the traffic: the module is pcog12864p");
}

/* As u8g2 drives an SH1106. On an SSD1306 the offset of two columns would be an error. */
Test(identity, a_relatives_start_up_does_not_make_a_sound_driver_fail)
{
    struct script *script = script_after(NULL, "sh1106");
    play(script,
         "reset AE D5:80 A8:3F D3:00 40 8D:14 20:00 A1 C8 DA:12 81:CF D9:F1 DB:40 2E A4 A6 AF");
    uint8_t page[128];
    memset(page, 0x5A, sizeof page);
    for (int i = 0; i < 8; i++) {
        script_data(play(script, text_of("10 02 B%d", i)), page, sizeof page);
    }
    const char *path = wave_save(script->wave, "u8g2.sr");

    struct ran ran = panelrig("check", path);

    assert_status(ran, EXIT_INCONCLUSIVE);
    assert_contains(ran.out, "--module sh1106-128x64");
    assert_status(panelrig("check", path, "--module", "sh1106-128x64"), EXIT_PASS);
    assert_status(panelrig("check", path, "--module", "ssd1306-128x64"), EXIT_FAIL);
}

Test(identity, decode_names_the_commands_of_the_module_that_fits)
{
    struct ran ran = panelrig("decode", without_names(sound_lcd()));

    assert_status(ran, EXIT_PASS);
    assert_contains(ran.out, "AF  dc=0  [");
    assert_contains(ran.err, "Next time: panelrig decode ");
}

Test(identity, a_sensor_a_flash_chip_and_noise_are_no_display)
{
    struct wave *sensor = wave_new("tm128160-sub", BUS_I2C, NULL);
    struct wave *flash = wave_new("pcog12864p", BUS_SPI, NULL);
    struct wave *noise = wave_new("pcog12864p", BUS_8080, NULL);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int i = 0; i < 300; i++) {
        uint8_t byte = (uint8_t)g_rand_int(random);
        wave_i2c_transfer(sensor, true, BYTES(0xA0, 0x00, byte));
        wave_write(flash, false, BYTES(0x02, 0x00, 0x10, byte));
        wave_write(noise, g_rand_boolean(random), &byte, 1);
    }
    const struct {
        const struct wave *wave;
        const char *says;
    } others[] = {{sensor, "it is i2c, but no module's commands fit it"},
                  {flash, "it is spi, but no channel acts as D/C"},
                  {noise, "the channels do not move as"}};
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        struct ran ran = fast_panelrig("check", without_names(others[i].wave));
        assert_status(ran, EXIT_INCONCLUSIVE);
        assert_contains(ran.out, "no display's traffic");
        assert_contains(ran.out, others[i].says);
    }
}

Test(identity, names_are_believed_so_swapped_wires_do_not_pass)
{
    struct recording recording = recording_of(sound_lcd(), RATE_HZ);
    recording.names[0] = "dc";
    recording.names[1] = "cs";

    struct ran ran = panelrig("check", export_recording(&recording, EXPORT_SIGROK_VCD));

    cr_assert_neq(ran.status, EXIT_PASS);
    assert_contains(ran.out, "cs and dc are swapped");
    assert_contains(ran.out, "the module is pcog12864p");
}

Test(identity, a_mix_up_helps_to_recognise_the_module_but_is_not_undone)
{
    static const struct {
        signal_set line;
        const char *says;
    } mix_ups[] = {{LINE(CS), "CS is inverted"}, {LINE(DC), "D/C is inverted"}};
    for (size_t i = 0; i < COUNT_OF(mix_ups); i++) {
        struct wave *wave = sound_lcd();
        wave->inverted = mix_ups[i].line;
        struct ran ran = panelrig("check", without_names(wave));
        cr_assert_neq(ran.status, EXIT_PASS);
        assert_contains(ran.out, mix_ups[i].says);
    }
}

Test(identity, a_cs_that_is_too_faulty_to_be_found_is_not_taken_as_tied_low)
{
    struct wave *wave = sound_lcd();
    wave->stuck_low = LINE(CS);
    struct recording recording = nameless(recording_of(wave, RATE_HZ), 0, NULL);
    const char *tied = scratch_file(
        "tied.vcd", file_text(export_recording(&recording, EXPORT_SIGROK_VCD), NULL), -1);
    for (guint i = 0; i < recording.changes->len; i++) {
        g_array_index(recording.changes, struct recorded_change, i).levels |= i % 37 > 20;
    }
    const char *faulty = export_recording(&recording, EXPORT_SIGROK_VCD);

    assert_status(panelrig("check", tied), EXIT_PASS);
    assert_status(panelrig("check", faulty), EXIT_INCONCLUSIVE);
    assert_contains(panelrig("check", faulty).out, "add --map cs=D0 or --map cs=none");
    assert_status(panelrig("check", faulty, "--map", "cs=none"), EXIT_PASS);
}

Test(identity, a_line_that_only_rises_is_no_ground_for_a_fail)
{
    struct script *script = script_after(NULL, "st7789v");
    script->wave->start_levels &= ~LINE(RES);
    script->wave->setup.probed &= ~LINE(VDD_EN);
    wave_set(script->wave, LINE(RES), false, 20000);
    wave_set(script->wave, LINE(RES), true, 20000);
    const char *path = without_names(play(script, "set-up on picture")->wave);

    assert_contains(panelrig("check", path).out, "add --map res=D10 or --map res=none");
    assert_status(
        panelrig("check", path, "--module", "st7789v-240x240", "--map", "cs=8,dc=9,res=10,wr=11"),
        EXIT_FAIL);
}

Test(identity, options_are_still_checked)
{
    const char *path = without_names(sound_lcd());

    assert_refused(panelrig("check", path, "--map", "cs=D9"), "has no channel 'D9'");
    assert_refused(panelrig("check", path, "--bus", "uart"), "unknown bus 'uart'");
    assert_refused(panelrig("check", path, "--set", "vdd=3"), "needs --module");
    assert_status(panelrig("check", path, "--bus", "i2c"), EXIT_INCONCLUSIVE);
}
