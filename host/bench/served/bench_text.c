#include "host/bench/served/bench_text.h"

#include <inttypes.h>
#include <string.h>

#include "host/base/files.h"
#include "host/bench/served/scpi_meter.h"

#define BENCH_FILE_TITLE "# Written by 'panelrig emulate', and good for as long as that runs.\n"

bool served_bench_file_may_replace(const char *path, GError **error)
{
    g_autoptr(GBytes) old = file_read(path, YAML_MAX_BYTES, NULL);
    size_t size = strlen(BENCH_FILE_TITLE);
    return !g_file_test(path, G_FILE_TEST_EXISTS) ||
           (old && g_bytes_get_size(old) >= size &&
            memcmp(g_bytes_get_data(old, NULL), BENCH_FILE_TITLE, size) == 0) ||
           input_error(error, "%s: that file is not the emulator's; give --bench another name",
                       path);
}

static void append_quoted(GString *text, const char *before, const char *value)
{
    g_autoptr(GString) escaped = g_string_new(value);
    g_string_replace(escaped, "'", "''", 0);
    g_string_append_printf(text, "%s'%s'\n", before, escaped->str);
}

static void append_analyzer(GString *text, const struct bench_file *like,
                            struct served_devices devices)
{
    g_string_append_printf(text,
                           "analyzer:\n  driver: beaglelogic\n  connection: tcp-raw/127.0.0.1/%d\n",
                           devices.analyzer_port);
    if (like) {
        g_string_append_printf(text, "  samplerate: %" PRIu64 "\n  options: {served: true}\n",
                               like->analyzer.rate_hz);
    } else {
        g_string_append(text, "  samplerate: 100 MHz\n");
    }
    g_string_append_printf(text, "  skew_ns: %g\n", devices.faults->skew_ns);
    if (like && like->analyzer.depth_samples) {
        g_string_append_printf(text, "  depth_samples: %" PRIu64 "\n  trigger: %s\n",
                               like->analyzer.depth_samples,
                               like->analyzer.triggered ? "true" : "false");
    }
    const struct probe_wires *wires = &devices.faults->wires;
    g_string_append(text, "channels:\n");
    for (int channel = 0; channel < SERVED_CHANNELS; channel++) {
        if (wires->channels >> channel & 1) {
            g_string_append_printf(text, "  %s: %d\n",
                                   signal_name(wires->signal_of_channel[channel]), channel);
        }
    }
}

static void append_module(GString *text, const struct server_request *request)
{
    const struct profile_setting *supply = profile_setting(request->profile, "vdd");
    g_autofree char *profile_path = g_canonicalize_filename(request->profile->file->path, NULL);
    append_quoted(text, "module: ", profile_path);
    g_string_append_printf(text, "buses: [%s]\nsupply_volts: %g\n", bus_name(request->bus->bus),
                           supply ? supply->value : 3.3);
}

static void append_modules_like(GString *text, const struct bench_file *like)
{
    g_string_append(text, "module:\n");
    for (char **module = like->modules; *module; module++) {
        append_quoted(text, "  - ", *module);
    }
    g_string_append(text, "buses:\n");
    for (unsigned rest = like->buses; rest; rest &= rest - 1) {
        append_quoted(text, "  - ", bus_name((enum bus)__builtin_ctz(rest)));
    }
    g_string_append_printf(text, "supply_volts: %g\n", like->supply_volts);
    for (size_t i = 0; i < yaml_pair_count(like->yaml, like->settings); i++) {
        g_string_append_printf(
            text, "%s  %s", i ? "" : "settings:\n",
            yaml_text(like->yaml, yaml_pair_key(like->yaml, like->settings, i), ""));
        append_quoted(text, ": ",
                      yaml_text(like->yaml, yaml_pair_value(like->yaml, like->settings, i), ""));
    }
}

bool served_bench_file_write(const struct server_request *request, struct served_devices devices,
                             GError **error)
{
    g_autoptr(GString) text = g_string_new(BENCH_FILE_TITLE "name: emulated-server\npico:\n");
    append_quoted(text, "  port: ", devices.port_path);
    append_analyzer(text, request->like, devices);
    if (request->like) {
        append_modules_like(text, request->like);
    } else {
        append_module(text, request);
    }
    g_string_append(text, devices.meters->len ? "timeout_s: 30\nmeters:\n" : "timeout_s: 30\n");
    for (size_t i = 0; i < devices.meters->len; i++) {
        scpi_meter_describe(devices.meters->pdata[i], text);
    }
    return file_write(request->bench_path, text->str, text->len, error);
}
