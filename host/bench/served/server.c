/*
 * Emulated time races ahead while the Pico has work. Otherwise it follows real time, except during
 * a capture: then it creeps, or the host would drown in idle samples.
 */
#include "host/bench/served/server.h"

#include <poll.h>
#include <string.h>
#include <unistd.h>

#include "host/base/files.h"
#include "host/base/process.h"
#include "host/base/terminal.h"
#include "host/bench/emulated/pico.h"
#include "host/bench/firmware_image.h"
#include "host/bench/live/meter_entry.h"
#include "host/bench/served/beaglelogic.h"
#include "host/bench/served/bench_faults.h"
#include "host/bench/served/scpi_meter.h"
#include "host/bench/served/terminal_port.h"

#define BOOT_PS (30 * PS_PER_MS)
#define SLICE_PS (PS_PER_MS / 2)
#define AWAIT_REPLY_PS (3 * PS_PER_S)
#define IDLE_WAIT_MS 100

#define BENCH_FILE_TITLE "# Written by 'panelrig emulate', and good for as long as that runs.\n"

struct server {
    const struct module_spec *module;
    char *image_path;
    struct wires wires;
    struct probe_wires probes;
    struct pico *pico;
    struct terminal_port port;
    struct beaglelogic *analyzer;
    GPtrArray *meters;
    int64_t boot_ps; /* the analyzer's clock goes on when the Pico resets */
    int64_t busy_until_ps;
};

static bool is_marked(pin_set levels)
{
    return levels >> signal_pin(SIGNAL_MARK) & 1;
}

static int64_t now_ps(const struct server *server)
{
    return server->boot_ps + pico_now_ps(server->pico);
}

static void record_change(void *data, int64_t at_ps, pin_set levels)
{
    struct server *server = data;
    beaglelogic_sample(server->analyzer, server->boot_ps + at_ps,
                       probe_wires_read(&server->probes, levels), is_marked(levels));
    for (size_t i = 0; i < server->meters->len; i++) {
        scpi_meter_set_powered(server->meters->pdata[i], levels >> signal_pin(SIGNAL_VDD_EN) & 1);
    }
    if (is_marked(levels) && server->port.faults & FAULT_PICO_VANISHES) {
        terminal_port_unplug(&server->port);
    }
}

static bool boot(struct server *server, GError **error)
{
    wires_clear(&server->wires);
    wires_plug_in(&server->wires, virtual_module_new(server->module, &(struct defects){0}), 0);
    server->wires.listener = (struct wire_listener){record_change, server};
    record_change(server, 0, 0);
    server->pico = pico_start(server->image_path, &server->wires, error);
    return server->pico && pico_run_until(server->pico, BOOT_PS, error) &&
           terminal_port_plug_in(&server->port, error);
}

static void append_quoted(GString *text, const char *key, const char *value)
{
    g_autoptr(GString) escaped = g_string_new(value);
    g_string_replace(escaped, "'", "''", 0);
    g_string_append_printf(text, "%s: '%s'\n", key, escaped->str);
}

static bool write_bench_file(const struct server *server, const struct server_request *request,
                             GError **error)
{
    const struct profile_setting *supply = profile_setting(request->profile, "vdd");
    g_autofree char *profile_path = g_canonicalize_filename(request->profile->file->path, NULL);
    g_autoptr(GString) text = g_string_new(BENCH_FILE_TITLE "name: emulated-server\npico:\n");
    append_quoted(text, "  port", server->port.link_path);
    g_string_append_printf(text,
                           "analyzer:\n  driver: beaglelogic\n  connection: tcp-raw/127.0.0.1/%d\n"
                           "  samplerate: 100 MHz\n  skew_ns: 0\nchannels:\n",
                           beaglelogic_port(server->analyzer));
    for (int channel = 0; channel < server->probes.count; channel++) {
        g_string_append_printf(text, "  %s: %d\n",
                               signal_name(server->probes.signal_of_channel[channel]), channel);
    }
    append_quoted(text, "module", profile_path);
    g_string_append_printf(text, "buses: [%s]\nsupply_volts: %g\ntimeout_s: 30\n",
                           bus_name(request->bus->bus), supply ? supply->value : 3.3);
    g_string_append(text, server->meters->len ? "meters:\n" : "");
    for (size_t i = 0; i < server->meters->len; i++) {
        scpi_meter_describe(server->meters->pdata[i], text);
    }
    return file_write(request->bench_path, text->str, text->len, error);
}

static bool may_replace(const char *path, GError **error)
{
    g_autoptr(GBytes) old = file_read(path, YAML_MAX_BYTES, NULL);
    size_t size = strlen(BENCH_FILE_TITLE);
    return !g_file_test(path, G_FILE_TEST_EXISTS) ||
           (old && g_bytes_get_size(old) >= size &&
            memcmp(g_bytes_get_data(old, NULL), BENCH_FILE_TITLE, size) == 0) ||
           input_error(error, "%s: that file is not the emulator's; give --bench another name",
                       path);
}

static bool start_meters(struct server *server, const struct server_request *request, bool supplies,
                         GError **error)
{
    g_autoptr(GPtrArray) profiles = g_ptr_array_new();
    g_ptr_array_add(profiles, (void *)request->profile);
    for (char *const *text = supplies ? request->supplies : request->meters; text && *text;
         text++) {
        g_auto(GStrv) words = g_strsplit(*text, "=", 2);
        const struct inspection_item *item =
            meter_reading_named(profiles, words[0] ? words[0] : "", error);
        struct scpi_meter *meter =
            item ? scpi_meter_start(item, words[1] ? words[1] : "", supplies, error) : NULL;
        if (!meter) {
            g_prefix_error(error, "%s: ", supplies ? "--supply" : "--meter");
            return false;
        }
        g_ptr_array_add(server->meters, meter);
    }
    return true;
}

struct server *server_start(const struct server_request *request, GError **error)
{
    g_autoptr(server_t) server = g_new0(struct server, 1);
    g_autofree char *bench_path = g_canonicalize_filename(request->bench_path, NULL);
    server->module = &request->bus->spec;
    server->probes = probe_wires_for(server->module);
    server->port = (struct terminal_port){g_strconcat(bench_path, ".port", NULL), .master = -1};
    server->meters = g_ptr_array_new_with_free_func((GDestroyNotify)scpi_meter_free);
    if (!start_meters(server, request, false, error) ||
        !start_meters(server, request, true, error)) {
        return NULL;
    }
    for (char *const *fault = request->faults; fault && *fault; fault++) {
        if (!bench_fault_plant(*fault, &server->port.faults, &server->probes, error)) {
            return NULL;
        }
    }
    server->image_path = firmware_image_find(request->firmware, error);
    if (!server->image_path || !may_replace(request->bench_path, error)) {
        return NULL;
    }
    server->analyzer = beaglelogic_listen(server->port.faults, error);
    bool started =
        server->analyzer && boot(server, error) && write_bench_file(server, request, error);
    return started ? g_steal_pointer(&server) : NULL;
}

void server_free(struct server *server)
{
    if (server) {
        terminal_port_unplug(&server->port);
        pico_stop(server->pico);
        wires_clear(&server->wires);
        beaglelogic_free(server->analyzer);
        g_ptr_array_unref(server->meters);
        g_free(server->port.link_path);
        g_free(server->image_path);
        g_free(server);
    }
}

static bool pass_request(struct server *server, GError **error)
{
    uint8_t bytes[4096];
    ssize_t count = read(server->port.master, bytes, sizeof bytes);
    if (count <= 0) {
        return true;
    }
    struct port usb = pico_port(server->pico);
    server->busy_until_ps = now_ps(server) + AWAIT_REPLY_PS;
    return usb.send(usb.self, bytes, (size_t)count, error);
}

static bool advance(struct server *server, int64_t duration_ps, GError **error)
{
    g_autoptr(GByteArray) reply = g_byte_array_new();
    if (!pico_run_until(server->pico, pico_now_ps(server->pico) + duration_ps, error)) {
        return false;
    }
    beaglelogic_flush(server->analyzer, now_ps(server));
    pico_take_received(server->pico, reply);
    if (reply->len > 0) {
        server->busy_until_ps = now_ps(server) + SLICE_PS;
        terminal_port_send(&server->port, reply);
    }
    return true;
}

/* Like a real Pico after its watchdog, it leaves USB and comes back. */
static bool reboot(struct server *server, const GError *cause, GError **error)
{
    say("the emulated Pico resets: %s", cause->message);
    terminal_port_unplug(&server->port);
    server->boot_ps = now_ps(server) + PS_PER_S / 10;
    g_clear_pointer(&server->pico, pico_stop);
    return boot(server, error);
}

bool server_step(struct server *server, GError **error)
{
    bool busy = now_ps(server) < server->busy_until_ps || is_marked(server->wires.levels);
    struct pollfd watched[] = {{server->port.master, POLLIN, 0},
                               {beaglelogic_fd(server->analyzer), POLLIN, 0}};
    int ready = poll(watched, COUNT_OF(watched), busy ? 0 : IDLE_WAIT_MS);
    if (watched[1].revents && beaglelogic_serve(server->analyzer, now_ps(server))) {
        server->busy_until_ps = MAX(server->busy_until_ps, now_ps(server) + SLICE_PS);
    }
    if (!busy && ready != 0 && !watched[0].revents) {
        return true;
    }
    bool follows_real_time = !busy && ready == 0 && !beaglelogic_is_sampling(server->analyzer);
    g_autoptr(GError) cause = NULL;
    bool sound = (!watched[0].revents || pass_request(server, &cause)) &&
                 advance(server, follows_real_time ? IDLE_WAIT_MS * PS_PER_MS : SLICE_PS, &cause);
    return sound || interrupt_requested() || reboot(server, cause, error);
}
