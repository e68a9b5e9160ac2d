/*
 * Emulated time races ahead while the Pico has work. Otherwise it follows real time, except during
 * a fast capture: then it creeps, or the host would drown in idle samples.
 */
#include "host/bench/served/server.h"

#include <math.h>
#include <poll.h>
#include <unistd.h>

#include "host/base/process.h"
#include "host/base/terminal.h"
#include "host/bench/emulated/pico.h"
#include "host/bench/firmware_image.h"
#include "host/bench/live/meter_entry.h"
#include "host/bench/served/beaglelogic.h"
#include "host/bench/served/bench_text.h"
#include "host/bench/served/connector.h"
#include "host/bench/served/scpi_meter.h"
#include "host/bench/served/terminal_port.h"

#define BOOT_PS (30 * PS_PER_MS)
#define SLICE_PS (PS_PER_MS / 2)
#define AWAIT_REPLY_PS (3 * PS_PER_S)
#define IDLE_WAIT_MS 100
#define IDLE_SAMPLES 100000 /* at most this many for each such wait */

/* What a stand-in for a user's bench has to put up with: a TPS22919, and an ordinary crystal. */
#define AWKWARD_RAIL_RISE_US 1950
#define AWKWARD_CLOCK_PPM 80

struct server {
    struct connector connector;
    char *image_path;
    struct wires wires;
    struct bench_faults faults;
    struct skewed_probes probes;
    unsigned marker_channel; /* as a mask */
    bool told_of_clash;
    bool told_of_direction;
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

static void pass_to_analyzer(struct server *server, int64_t until_ps)
{
    for (int64_t at_ps = 0; skewed_probes_next(&server->probes, until_ps, &at_ps);) {
        beaglelogic_sample(server->analyzer, at_ps, server->probes.arrived,
                           server->probes.arrived & server->marker_channel);
    }
}

static void record_change(void *data, int64_t at_ps, pin_set levels)
{
    struct server *server = data;
    skewed_probes_enter(&server->probes, server->boot_ps + at_ps,
                        probe_wires_read(&server->faults.wires, levels));
    pass_to_analyzer(server, server->boot_ps + at_ps);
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
    connector_plug_in(&server->connector, &server->wires, 0);
    server->wires.listener = (struct wire_listener){record_change, server};
    record_change(server, 0, 0);
    server->pico = pico_start(server->image_path, &server->wires, error);
    return server->pico && pico_run_until(server->pico, BOOT_PS, error) &&
           terminal_port_plug_in(&server->port, error);
}

static bool start_meters(struct server *server, const struct server_request *request, bool supplies,
                         GError **error)
{
    g_autoptr(GPtrArray) profiles =
        request->like ? g_ptr_array_ref(request->like->profiles) : g_ptr_array_new();
    if (!request->like) {
        g_ptr_array_add(profiles, (void *)request->profile);
    }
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

static bool lay_out(struct server *server, const struct server_request *request, GError **error)
{
    const struct bench_file *like = request->like;
    if (like) {
        server->connector.buses = wired_buses(like);
        server->faults =
            (struct bench_faults){.skew_ns = (double)like->analyzer.skew_ps / PS_PER_NS,
                                  .clock_ppm = AWKWARD_CLOCK_PPM,
                                  .rail_rise_us = AWKWARD_RAIL_RISE_US};
        return probe_wires_like(like, &server->faults.wires, error);
    }
    struct wired_bus only = {request->profile, request->bus};
    server->connector.buses = g_array_new(false, false, sizeof only);
    g_array_append_val(server->connector.buses, only);
    server->faults.wires = probe_wires_for(&request->bus->spec);
    return true;
}

static bool plant_faults(struct server *server, const struct server_request *request,
                         GError **error)
{
    struct bench_faults *faults = &server->faults;
    for (char *const *fault = request->faults; fault && *fault; fault++) {
        if (!bench_fault_plant(*fault, faults, error)) {
            return false;
        }
    }
    for (int channel = 0; channel < SERVED_CHANNELS; channel++) {
        server->marker_channel |= (unsigned)is_marked(faults->wires.pins_of_channel[channel])
                                  << channel;
    }
    server->port.faults = faults->flags;
    server->probes.skew_ps = llround(faults->skew_ns * PS_PER_NS);
    server->connector.parts = (struct bench_parts){
        .transceiver = request->like ? TRANSCEIVER_BY_DIR : TRANSCEIVER_OBLIGING,
        .shifters_on_rail = true,
        .rail_rise_ps = llround(faults->rail_rise_us * PS_PER_US),
        .rail_decay_ps = USUAL_RAIL_DECAY_PS};
    return true;
}

struct server *server_start(const struct server_request *request, GError **error)
{
    g_autoptr(server_t) server = g_new0(struct server, 1);
    g_autofree char *bench_path = g_canonicalize_filename(request->bench_path, NULL);
    server->port = (struct terminal_port){g_strconcat(bench_path, ".port", NULL), .master = -1};
    server->meters = g_ptr_array_new_with_free_func((GDestroyNotify)scpi_meter_free);
    if (!lay_out(server, request, error) || !start_meters(server, request, false, error) ||
        !start_meters(server, request, true, error) || !plant_faults(server, request, error)) {
        return NULL;
    }
    server->image_path = firmware_image_find(request->firmware, error);
    if (!server->image_path || !served_bench_file_may_replace(request->bench_path, error)) {
        return NULL;
    }
    server->analyzer = beaglelogic_listen(server->faults.flags, server->faults.clock_ppm, error);
    if (!server->analyzer || !boot(server, error)) {
        return NULL;
    }
    struct served_devices devices = {server->port.link_path, beaglelogic_port(server->analyzer),
                                     &server->faults, server->meters};
    return served_bench_file_write(request, devices, error) ? g_steal_pointer(&server) : NULL;
}

void server_free(struct server *server)
{
    if (server) {
        terminal_port_unplug(&server->port);
        pico_stop(server->pico);
        wires_clear(&server->wires);
        g_array_unref(server->connector.buses);
        skewed_probes_clear(&server->probes);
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
    if (connector_overhear(&server->connector, bytes, (size_t)count)) {
        connector_plug_in(&server->connector, &server->wires, pico_now_ps(server->pico));
    }
    struct port usb = pico_port(server->pico);
    server->busy_until_ps = now_ps(server) + AWAIT_REPLY_PS;
    return usb.send(usb.self, bytes, (size_t)count, error);
}

/* No analyzer sees these, so no run can tell of them. */
static void tell_of_clashes(struct server *server)
{
    if (server->wires.contention.count > 0 && !server->told_of_clash) {
        say("clash on the emulated bench: two outputs met, or both panels were selected");
        server->told_of_clash = true;
    }
    if (server->wires.read_against_dir && !server->told_of_direction) {
        say(READ_AGAINST_DIR_TEXT);
        server->told_of_direction = true;
    }
}

static bool advance(struct server *server, int64_t duration_ps, GError **error)
{
    g_autoptr(GByteArray) reply = g_byte_array_new();
    if (!pico_run_until(server->pico, pico_now_ps(server->pico) + duration_ps, error)) {
        return false;
    }
    tell_of_clashes(server);
    pass_to_analyzer(server, now_ps(server));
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

static int64_t idle_time_ps(const struct server *server)
{
    uint64_t rate_hz = beaglelogic_sampling_rate_hz(server->analyzer);
    int64_t time_ps = rate_hz ? IDLE_SAMPLES * (PS_PER_S / (int64_t)rate_hz) : INT64_MAX;
    return CLAMP(time_ps, SLICE_PS, IDLE_WAIT_MS * PS_PER_MS);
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
    g_autoptr(GError) cause = NULL;
    bool sound = (!watched[0].revents || pass_request(server, &cause)) &&
                 advance(server, !busy && ready == 0 ? idle_time_ps(server) : SLICE_PS, &cause);
    return sound || interrupt_requested() || reboot(server, cause, error);
}
