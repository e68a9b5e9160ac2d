#include "host/bench/live/analyzer_program/acquire.h"

#include <glib-unix.h>
#include <inttypes.h>

#include "host/base/json.h"
#include "host/base/process.h"
#include "host/bench/live/analyzer_program/change_log.h"
#include "host/bench/live/analyzer_replies.h"

/* A device that has to be told to stream also wants a limit, though it is stopped long before. */
#define LONGEST_STREAM_S 600

struct job {
    struct sr_session *session;
    struct change_log log;
    bool announced;
    bool stopping;
};

static gboolean announce(void *data)
{
    struct job *job = data;
    if (!job->announced) {
        g_autoptr(json_object) sampling = json_object_new_object();
        json_socket_send(PROCESS_SOCKET_FD, sampling);
    }
    job->announced = true;
    return G_SOURCE_REMOVE;
}

static gboolean stop(void *data)
{
    struct job *job = data;
    sr_session_stop(job->session);
    return G_SOURCE_REMOVE;
}

/* From inside the data callback, a stop would re-enter the driver. */
static void stop_soon(struct job *job)
{
    if (!job->stopping) {
        g_idle_add_full(G_PRIORITY_HIGH, stop, job, NULL);
    }
    job->stopping = true;
}

static gboolean stop_on_order(int fd, GIOCondition condition, void *job)
{
    (void)fd;
    (void)condition;
    stop_soon(job);
    return G_SOURCE_REMOVE;
}

/* The header comes before most drivers have started the device. Only samples prove that it runs. */
static void take_packet(const struct sr_dev_inst *device, const struct sr_datafeed_packet *packet,
                        void *data)
{
    (void)device;
    struct job *job = data;
    const struct sr_datafeed_logic *logic = packet->payload;
    if (packet->type != SR_DF_LOGIC || logic->unitsize == 0 || logic->unitsize > sizeof(uint64_t)) {
        return;
    }
    change_log_add(&job->log, logic->data, logic->length, logic->unitsize);
    announce(job);
    if (job->log.marker_fell || job->log.full) {
        stop_soon(job);
    }
}

static bool set_rate(const struct sr_dev_inst *device, uint64_t rate_hz, GError **error)
{
    g_autoptr(GVariant) actual = NULL;
    if (!device_set(device, SR_CONF_SAMPLERATE, g_variant_new_uint64(rate_hz), error)) {
        return false;
    }
    sr_config_get(sr_dev_inst_driver_get(device), device, NULL, SR_CONF_SAMPLERATE, &actual);
    return !actual || g_variant_get_uint64(actual) == rate_hz ||
           bench_error(error,
                       "the analyzer samples at %" PRIu64 " Hz, not at the %" PRIu64 " asked for",
                       (uint64_t)g_variant_get_uint64(actual), rate_hz);
}

static bool set_length(const struct sr_dev_inst *device, uint64_t depth, uint64_t rate_hz,
                       GError **error)
{
    if (device_can_set(device, SR_CONF_CONTINUOUS)) {
        if (!device_set(device, SR_CONF_CONTINUOUS, g_variant_new_boolean(depth == 0), error)) {
            return false;
        }
        depth = depth ? depth : LONGEST_STREAM_S * rate_hz;
    }
    return depth == 0 ||
           device_set(device, SR_CONF_LIMIT_SAMPLES, g_variant_new_uint64(depth), error);
}

/* Returns the marker's channel, or NULL. */
static struct sr_channel *enable_channels(const struct sr_dev_inst *device,
                                          const struct change_log *log)
{
    struct sr_channel *marker = NULL;
    for (GSList *each = sr_dev_inst_channels_get(device); each; each = each->next) {
        struct sr_channel *channel = each->data;
        bool wanted = channel->type == SR_CHANNEL_LOGIC && channel->index < ANALYZER_MAX_CHANNELS &&
                      log->channels >> channel->index & 1;
        sr_dev_channel_enable(channel, wanted || device_is_served());
        marker = wanted && channel->index == log->marker_channel ? channel : marker;
    }
    return marker;
}

/* A level, since not every device triggers on edges. The marker is low until the stimulus. */
static struct sr_trigger *trigger_on(const struct sr_dev_inst *device, struct sr_channel *marker)
{
    struct sr_trigger *trigger = sr_trigger_new(NULL);
    sr_trigger_match_add(sr_trigger_stage_add(trigger), marker, SR_TRIGGER_ONE, 0);
    if (device_can_set(device, SR_CONF_CAPTURE_RATIO)) {
        device_set(device, SR_CONF_CAPTURE_RATIO, g_variant_new_uint64(PRE_TRIGGER_PERCENT), NULL);
    }
    return trigger;
}

static bool run_session(struct job *job, json_object *order, GError **error)
{
    if (sr_session_start(job->session) != SR_OK) {
        return bench_error(error, "the analyzer did not start; try fewer channels or a lower rate");
    }
    int64_t depth = json_integer(order, "depth");
    int64_t pre_trigger_ms = json_integer(order, "trigger")
                                 ? 10 * PRE_TRIGGER_PERCENT * depth / json_integer(order, "rate_hz")
                                 : 0;
    if (depth > 0) {
        g_timeout_add((guint)(ARMING_MS + pre_trigger_ms), announce, job);
    }
    g_unix_fd_add(PROCESS_SOCKET_FD, G_IO_IN, stop_on_order, job);
    sr_session_run(job->session);
    while (g_source_remove_by_user_data(job)) {
    }
    return !job->log.full ||
           bench_error(error, "the capture has over %d edges: is a probe floating?",
                       ANALYZER_MAX_CHANGES);
}

static void send_changes(struct job *job)
{
    g_autofree char *warning = log_take();
    const GArray *changes = job->log.changes;
    announce(job);
    samples_send(
        &(struct samples){job->log.sample_count, (void *)changes->data, changes->len, warning});
}

bool acquire(struct sr_context *context, struct sr_dev_inst *device, json_object *order,
             GError **error)
{
    g_autoptr(GArray) changes = g_array_new(false, false, sizeof(struct sample_change));
    struct job job = {.log = {.channels = (uint64_t)json_integer(order, "channels"),
                              .marker_channel = (int)json_integer(order, "marker"),
                              .changes = changes}};
    uint64_t rate_hz = (uint64_t)json_integer(order, "rate_hz");
    struct sr_channel *marker = enable_channels(device, &job.log);
    if (!set_rate(device, rate_hz, error) ||
        !set_length(device, (uint64_t)json_integer(order, "depth"), rate_hz, error)) {
        return false;
    }
    struct sr_trigger *trigger = json_integer(order, "trigger") ? trigger_on(device, marker) : NULL;
    sr_session_new(context, &job.session);
    sr_session_dev_add(job.session, device);
    sr_session_trigger_set(job.session, trigger);
    sr_session_datafeed_callback_add(job.session, take_packet, &job);
    bool ran = run_session(&job, order, error);
    sr_session_destroy(job.session);
    sr_trigger_free(trigger);
    if (ran) {
        send_changes(&job);
    }
    return ran;
}
