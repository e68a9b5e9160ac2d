/*
 * Captures with Saleae Logic 2, for panelrig. Its rates depend on the channels, and it does not
 * list them. So every capture has all of the bench's channels, and that choice is tried once on
 * opening.
 */
#include <logic2.pb-c.h>
#include <string.h>
#include <unistd.h>

#include "host/bench/live/logic2_program/rpc.h"
#include "host/bench/live/recorder/recorder.h"

#define INTERFACE_VERSION 1
#define USUAL_LOGIC_VOLTS 3.3
#define CLOSING_MS 2000

/* The interface also names the first Logic, the Logic 4 and the Logic16, but cannot run them. */
static const struct device_model {
    int number;
    const char *name;
    guint64 channel_count;
    bool has_thresholds;
} models[] = {{3, "Logic 8", 8}, {5, "Logic Pro 8", 8, true}, {6, "Logic Pro 16", 16, true}};

struct logic2 {
    struct rpc rpc;
    char *device_id;
    const struct device_model *model;
    double logic_volts; /* 0 for a device that has no choice */
    uint32_t channel_numbers[ANALYZER_MAX_CHANNELS];
    Logic2__Channels channels;
    Logic2__Capture capture;
    bool recording;
    bool capture_open;
};

static const Logic2__Nothing nothing = LOGIC2__NOTHING__INIT;

static bool tell(const struct logic2 *logic2, const char *method, const ProtobufCMessage *request,
                 GError **error)
{
    rpc_reply Logic2__Nothing *reply =
        rpc_call(&logic2->rpc, method, request, &logic2__nothing__descriptor, error);
    return reply;
}

static char *ask_version(const struct logic2 *logic2, GError **error)
{
    rpc_reply Logic2__About *about =
        rpc_call(&logic2->rpc, "GetAppInfo", &nothing.base, &logic2__about__descriptor, error);
    if (!about) {
        return NULL;
    }
    uint32_t major =
        about->program && about->program->interface ? about->program->interface->major : 0;
    if (major != INTERFACE_VERSION) {
        error_set(error, EXIT_BENCH_ERROR,
                  "this Logic 2 has version %u of the automation interface, and panelrig speaks %d",
                  major, INTERFACE_VERSION);
        return NULL;
    }
    return g_strdup(about->program->version);
}

static bool take_device(struct logic2 *logic2, const Logic2__Devices__Device *device,
                        GError **error)
{
    logic2->device_id = g_strdup(device->id);
    for (size_t i = 0; i < COUNT_OF(models); i++) {
        logic2->model = models[i].number == device->model ? &models[i] : logic2->model;
    }
    return logic2->model ||
           bench_error(error, "the device %s is no Logic 8, Logic Pro 8 or Logic Pro 16",
                       device->id);
}

/* A simulated device makes up its samples. */
static bool choose_device(struct logic2 *logic2, const char *wanted, GError **error)
{
    rpc_reply Logic2__Devices *devices =
        rpc_call(&logic2->rpc, "GetDevices", &nothing.base, &logic2__devices__descriptor, error);
    if (!devices) {
        return false;
    }
    g_autoptr(GString) ids = g_string_new(NULL);
    const Logic2__Devices__Device *chosen = NULL;
    int fitting = 0;
    for (size_t i = 0; i < devices->n_list; i++) {
        const Logic2__Devices__Device *device = devices->list[i];
        if (device->simulated) {
            continue;
        }
        g_string_append_printf(ids, "%s%s", ids->len ? ", " : "", device->id);
        if (!wanted || g_ascii_strcasecmp(wanted, device->id) == 0) {
            chosen = device;
            fitting++;
        }
    }
    if (ids->len == 0) {
        return bench_error(error, "Logic 2 sees no analyzer; is it plugged in?");
    }
    if (fitting != 1) {
        return bench_error(error, "Logic 2 sees %s; give one of these as the device", ids->str);
    }
    return take_device(logic2, chosen, error);
}

static bool take_settings(struct logic2 *logic2, json_object *settings, GError **error)
{
    const struct device_model *model = logic2->model;
    struct recorded_probe probes[ANALYZER_MAX_CHANNELS];
    int count = recorder_probes(settings, probes);
    uint32_t used = 0;
    for (int i = 0; i < count; i++) {
        guint64 number = 0;
        if (!g_ascii_string_to_unsigned(probes[i].channel, 10, 0, model->channel_count - 1, &number,
                                        NULL)) {
            return input_error(error, "the %s has no channel '%s'; give %s a number from 0 to %d",
                               model->name, probes[i].channel, signal_name(probes[i].signal),
                               (int)model->channel_count - 1);
        }
        used |= 1U << number;
    }
    for (; used; used &= used - 1) {
        logic2->channel_numbers[logic2->channels.n_digital++] = (uint32_t)__builtin_ctz(used);
    }
    const char *volts = json_text(settings, "logic_volts");
    if (model->has_thresholds) {
        logic2->logic_volts = volts ? g_ascii_strtod(volts, NULL) : USUAL_LOGIC_VOLTS;
    }
    return model->has_thresholds || !volts ||
           input_error(error, "the %s has one threshold; remove logic_volts", model->name);
}

/* In this mode a full memory drops the oldest samples, which the marker's proof then misses. */
static bool start_at(struct logic2 *logic2, uint64_t rate_hz, GError **error)
{
    Logic2__Nothing until_stopped = nothing;
    Logic2__Start__Length length = LOGIC2__START__LENGTH__INIT;
    length.until_stopped = &until_stopped;
    Logic2__Start__Sampling sampling = LOGIC2__START__SAMPLING__INIT;
    sampling.channels = &logic2->channels;
    sampling.rate_hz = (uint32_t)MIN(rate_hz, UINT32_MAX);
    sampling.logic_volts = logic2->logic_volts;
    Logic2__Start start = LOGIC2__START__INIT;
    start.device_id = logic2->device_id;
    start.sampling = &sampling;
    start.length = &length;
    rpc_reply Logic2__Started *started =
        rpc_call(&logic2->rpc, "StartCapture", &start.base, &logic2__started__descriptor, error);
    logic2->capture.id = started && started->capture ? started->capture->id : 0;
    logic2->recording = logic2->capture_open = started;
    return started;
}

/* This is where Logic 2 reports what went wrong during the capture. It must be asked only once. */
static bool stop_capture(struct logic2 *logic2, GError **error)
{
    logic2->recording = false;
    return tell(logic2, "StopCapture", &logic2->capture.base, error);
}

static bool close_capture(struct logic2 *logic2, GError **error)
{
    logic2->capture_open = false;
    return tell(logic2, "CloseCapture", &logic2->capture.base, error);
}

static char *open_logic2(void *self, json_object *settings, GError **error)
{
    struct logic2 *logic2 = self;
    rpc_connect(&logic2->rpc, (int)json_integer(settings, "port"),
                (int)json_integer(settings, "timeout_ms"));
    g_autofree char *version = ask_version(logic2, error);
    if (!version || !choose_device(logic2, json_text(settings, "device"), error) ||
        !take_settings(logic2, settings, error) ||
        !start_at(logic2, (uint64_t)json_integer(settings, "rate_hz"), error) ||
        !stop_capture(logic2, error) || !close_capture(logic2, error)) {
        return NULL;
    }
    return g_strdup_printf("Saleae %s %s in Logic %s", logic2->model->name, logic2->device_id,
                           version);
}

static bool start_logic2(void *self, const struct recording_job *job, GError **error)
{
    return start_at(self, job->acquisition.rate_hz, error);
}

static char *finish_logic2(void *self, const struct recording_job *job, GError **error)
{
    struct logic2 *logic2 = self;
    Logic2__Export export = LOGIC2__EXPORT__INIT;
    export.capture_id = logic2->capture.id;
    export.folder = (char *)job->folder;
    export.channels = &logic2->channels;
    export.analog_divider = 1;
    bool exported = stop_capture(logic2, error) &&
                    tell(logic2, "ExportRawDataBinary", &export.base, error) &&
                    close_capture(logic2, error);
    return exported ? g_strdup(job->folder) : NULL;
}

/* A capture that is left running keeps the device, and fills the memory. */
static void close_logic2(void *self)
{
    struct logic2 *logic2 = self;
    logic2->rpc.timeout_ms = CLOSING_MS;
    if (logic2->recording) {
        stop_capture(logic2, NULL);
    }
    if (logic2->capture_open) {
        close_capture(logic2, NULL);
    }
    g_free(logic2->device_id);
}

int main(void)
{
    static const struct recorder recorder = {open_logic2, start_logic2, NULL, finish_logic2,
                                             close_logic2};
    struct logic2 logic2 = {.channels = LOGIC2__CHANNELS__INIT, .capture = LOGIC2__CAPTURE__INIT};
    logic2.channels.digital = logic2.channel_numbers;
    recorder_serve(&recorder, &logic2);
    _exit(EXIT_PASS); /* gRPC's threads are still running, and its shutdown can take seconds */
}
