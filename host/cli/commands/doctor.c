#include <math.h>
#include <stdio.h>
#include <string.h>

#include "host/base/process.h"
#include "host/base/terminal.h"
#include "host/base/text.h"
#include "host/bench/bench.h"
#include "host/bench/firmware_image.h"
#include "host/bench/live/analyzer_advice.h"
#include "host/bench/live/capture_proof.h"
#include "host/bench/live/time_check.h"
#include "host/bench/live/usb_tree.h"
#include "host/bench/live/wire_check.h"
#include "host/cli/cli.h"

enum state {
    STATE_OK,
    STATE_NOTE,
    STATE_FAULT
};

struct checkup {
    json_object *checks; /* NULL when printing text */
    bool faulty;
};

static void report(struct checkup *checkup, enum state state, const char *part, const char *format,
                   ...) PRINTF_LIKE(4);

static void report(struct checkup *checkup, enum state state, const char *part, const char *format,
                   ...)
{
    static const char *const names[] = {"ok", "note", "fault"};
    static const enum colour colours[] = {GREEN, YELLOW, RED};
    FORMAT_ARGUMENTS(raw, format);
    g_autofree char *text = printable_text(raw);
    checkup->faulty |= state == STATE_FAULT;
    if (checkup->checks) {
        json_object *check = json_append_object(checkup->checks);
        json_set_text(check, "part", part);
        json_set_text(check, "state", names[state]);
        json_set_text(check, "message", text);
    } else {
        printf("%s %-9s %s\n", coloured(names[state], colours[state], 6).text, part, text);
        fflush(stdout);
    }
}

static bool report_fault(struct checkup *checkup, const char *part, const GError *error)
{
    report(checkup, STATE_FAULT, part, "%s", error->message);
    return false;
}

static void check_firmware(struct checkup *checkup, const struct firmware_facts *running)
{
    struct firmware_facts ours;
    g_autoptr(GError) error = NULL;
    if (!firmware_image_facts(NULL, &ours, &error)) {
        report_fault(checkup, "emulator", error);
    } else if (!running) {
        report(checkup, STATE_OK, "emulator", "boots the build %s", ours.hello.build);
    } else if (strcmp(running->hello.build, ours.hello.build) == 0) {
        report(checkup, STATE_OK, "firmware", "build %s", ours.hello.build);
    } else {
        report(checkup, STATE_NOTE, "firmware", "build %s, where 'panelrig flash' would put %s",
               running->hello.build, ours.hello.build);
    }
}

static void list_picos(struct checkup *checkup)
{
    g_autoptr(GArray) picos = serial_ports_of_picos();
    for (size_t i = 0; i < picos->len; i++) {
        const struct found_pico *pico = &g_array_index(picos, struct found_pico, i);
        report(checkup, pico->runs_the_rig ? STATE_OK : STATE_NOTE, "Pico", "serial %s, at %s%s",
               pico->serial, pico->path, pico->runs_the_rig ? "" : ", with other firmware");
    }
    if (picos->len == 0) {
        report(checkup, STATE_FAULT, "Pico",
               "no Pico with firmware is plugged in; see 'panelrig flash'");
    }
}

static void advise_on_analyzers(struct checkup *checkup)
{
    g_auto(GStrv) advice = analyzer_advice(SYSFS_FOLDER);
    for (char **line = advice; *line; line++) {
        report(checkup, STATE_NOTE, "analyzer", "%s", *line);
    }
}

static void list_analyzers(struct checkup *checkup)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(json_object) devices = analyzers_find(&error);
    for (size_t i = 0; devices && i < json_object_array_length(devices); i++) {
        json_object *device = json_object_array_get_idx(devices, i);
        report(checkup, STATE_OK, "analyzer", "%s, with the driver %s", json_text(device, "name"),
               json_text(device, "driver"));
    }
    if (!devices || json_object_array_length(devices) == 0) {
        report(checkup, STATE_FAULT, "analyzer", "%s",
               error ? error->message
                     : "no analyzer answers on USB; are libsigrok's udev rules installed?");
        advise_on_analyzers(checkup);
    }
}

static bool check_pico(struct checkup *checkup, struct live_bench *bench, struct link *link,
                       struct firmware_facts *facts)
{
    g_autoptr(GError) error = NULL;
    if (!live_bench_connect(bench, link, &error) || !link_hello(link, facts, &error)) {
        return report_fault(checkup, "Pico", error);
    }
    report(checkup, STATE_OK, "Pico", "%s %s, at %s",
           firmware_is_emulated(facts) ? "emulated, id" : "id", facts->hello.board_id,
           bench->port_path);
    check_firmware(checkup, facts);
    return true;
}

static void check_settings(struct checkup *checkup, const struct bench_file *file,
                           const struct firmware_facts *facts)
{
    for (size_t i = 0; i < file->profiles->len; i++) {
        g_autoptr(GError) error = NULL;
        if (!firmware_may_drive(facts, file->profiles->pdata[i], &error)) {
            report_fault(checkup, "settings", error);
        }
    }
}

static bool check_wires(struct checkup *checkup, struct live_bench *bench, struct link *link,
                        bool harmless)
{
    struct wire_survey survey;
    g_autoptr(GError) error = NULL;
    if (!wires_survey(bench, link, harmless, &survey, &error)) {
        return report_fault(checkup, "wires", error);
    }
    g_autoptr(GPtrArray) faults = wires_diagnose(bench, &survey);
    for (size_t i = 0; i < faults->len; i++) {
        report(checkup, STATE_FAULT, "wires", "%s", (const char *)faults->pdata[i]);
    }
    if (faults->len == 0) {
        report(checkup, STATE_OK, "wires", "%d probes are on their pins",
               __builtin_popcount(survey.tested_pins));
    }
    if (bench->file->channel_of_pin[PANELRIG_PIN_BUSY]) {
        report(checkup, STATE_NOTE, "wires",
               "busy is not tested, since only the module may drive it");
    }
    return faults->len == 0;
}

static bool check_clock(struct checkup *checkup, struct live_bench *bench, struct link *link)
{
    struct clock_reading clock;
    g_autoptr(GError) error = NULL;
    if (!clock_measure(bench, link, &clock, &error)) {
        return report_fault(checkup, "clock", error);
    }
    double rate_hz = (double)bench->file->analyzer.rate_hz;
    g_autofree char *found = g_strdup_printf(
        "%+ld ppm from the Pico's, give or take %.0f, over %s on %d channels", lround(clock.ppm),
        ceil(clock.uncertainty_ppm), duration_text(clock.marked_us / 100 * 100 * PS_PER_US).text,
        clock.channel_count);
    if (!clock.tolerable) {
        report(checkup, STATE_FAULT, "clock",
               "%s: the analyzer gives %.6g MS/s for %.6g, and runs allow %d ppm. It loses samples "
               "or cannot make that rate, so try a lower one; or one of the crystals is bad",
               found, rate_hz * (1 + clock.ppm / 1e6) / 1e6, rate_hz / 1e6, CLOCK_TOLERANCE_PPM);
    } else if (fabs(clock.ppm) + clock.uncertainty_ppm > CLOCK_TOLERANCE_PPM) {
        report(checkup, STATE_NOTE, "clock", "%s: that may be beyond the %d ppm that runs allow",
               found, CLOCK_TOLERANCE_PPM);
    } else {
        report(checkup, STATE_OK, "clock", "%s", found);
    }
    return clock.tolerable;
}

static void check_supply(struct checkup *checkup, struct live_bench *bench, struct link *link)
{
    g_autoptr(GArray) buses = wired_buses(bench->file);
    for (size_t i = 0; i < buses->len; i++) {
        struct wired_bus wired = g_array_index(buses, struct wired_bus, i);
        g_autoptr(GError) error = NULL;
        uint32_t late_at_us = 0;
        if (!supply_measure_lateness(bench, link, wired, &late_at_us, &error)) {
            report_fault(checkup, "supply", error);
            return;
        }
        if (late_at_us) {
            report(checkup, STATE_FAULT, "supply",
                   "the lines of %s rise only %u us after it is switched on, and settle_us is %g; "
                   "give at least twice that time under 'settings'",
                   wired.profile->id, late_at_us,
                   profile_setting(wired.profile, SETTLE_SETTING)->value);
            return;
        }
    }
    report(checkup, STATE_OK, "supply", "no line rises later than settle_us");
}

static bool check_bench(struct checkup *checkup, const char *path, GError **error)
{
    g_autoptr(live_bench_t) bench = live_bench_new(path, 0, error);
    if (!bench) {
        return false;
    }
    struct link link;
    struct firmware_facts facts;
    bool has_pico = check_pico(checkup, bench, &link, &facts);
    if (has_pico) {
        check_settings(checkup, bench->file, &facts);
    }
    g_autoptr(GError) cause = NULL;
    if (!live_bench_open_analyzer(bench, &cause)) {
        report_fault(checkup, "analyzer", cause);
        advise_on_analyzers(checkup);
        return true;
    }
    report(checkup, STATE_OK, "analyzer", "%s", bench->analyzer_name);
    if (has_pico && check_wires(checkup, bench, &link, firmware_is_harmless(&facts)) &&
        check_clock(checkup, bench, &link)) {
        check_supply(checkup, bench, &link);
    }
    return true;
}

static int run(const struct cli_command *command, char ***arguments, GError **error)
{
    g_autofree char *bench_path = NULL;
    const GOptionEntry own[] = {TEXT_OPTION("bench", &bench_path, "The bench to check", "FILE"),
                                {0}};
    g_auto(options_t) options = {0};
    if (!options_parse(command, (struct usage){OPTION_JSON, own}, arguments, &options, error)) {
        return EXIT_BAD_INPUT;
    }
    interrupt_watch();
    g_autoptr(json_object) document = json_new_document();
    struct checkup checkup = {options.json ? json_add_array(document, "checks") : NULL};
    if (!bench_path) {
        check_firmware(&checkup, NULL);
        list_picos(&checkup);
        list_analyzers(&checkup);
    } else if (!check_bench(&checkup, bench_path, error)) {
        return EXIT_BAD_INPUT;
    }
    if (options.json) {
        json_print(document);
    }
    return checkup.faulty ? EXIT_BENCH_ERROR : EXIT_PASS;
}

const struct cli_command doctor_command = {
    "doctor",
    70,
    "",
    "Find the Pico and the analyzer, and trace the probe wires",
    "Alone, it lists what is plugged in. With --bench it opens those devices, checks the "
    "firmware,\n"
    "and flips each pin in turn, with the module powered and held in reset. Then it times the\n"
    "analyzer's clock against the Pico's, at the bench's own rate, and the rise of the supply.\n",
    run};
