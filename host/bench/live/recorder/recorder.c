#include "host/bench/live/recorder/recorder.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

#include "host/base/files.h"
#include "host/base/process.h"
#include "host/base/text.h"
#include "host/bench/live/analyzer_replies.h"

struct session {
    const struct recorder *recorder;
    void *self;
    json_object *settings;
};

int recorder_probes(json_object *settings, struct recorded_probe probes[ANALYZER_MAX_CHANNELS])
{
    json_object *list = json_object_object_get(settings, "probes");
    size_t count = MIN(json_object_array_length(list), ANALYZER_MAX_CHANNELS);
    for (size_t i = 0; i < count; i++) {
        json_object *probe = json_object_array_get_idx(list, i);
        probes[i] = (struct recorded_probe){json_text(probe, "channel"),
                                            (enum signal)json_integer(probe, "signal")};
    }
    return (int)count;
}

bool recorder_pause(int64_t duration_ms, GError **error)
{
    return wait_readable(PROCESS_SOCKET_FD, (int)MIN(duration_ms, G_MAXINT)) == WAIT_TIMED_OUT ||
           bench_error(error, "interrupted");
}

static bool make_offer(const struct session *session, GError **error)
{
    json_object *settings = session->settings;
    g_autofree char *name = session->recorder->open(session->self, settings, error);
    if (!name) {
        return false;
    }
    g_autoptr(json_object) offer = json_object_new_object();
    json_set_text(offer, "name", name);
    json_set_flag(offer, "takes_limit", true);
    struct recorded_probe probes[ANALYZER_MAX_CHANNELS];
    json_object *channels = json_add_array(offer, "channels");
    for (int i = 0, count = recorder_probes(settings, probes); i < count; i++) {
        json_append_text(channels, probes[i].channel);
    }
    json_object *slower = json_object_object_get(settings, "slower_rates_hz");
    json_object *rates = json_add_array(offer, "rates_hz");
    json_object_array_add(rates, json_object_new_int64(json_integer(settings, "rate_hz")));
    for (size_t i = 0; slower && i < json_object_array_length(slower); i++) {
        json_object_array_add(rates, json_object_get(json_object_array_get_idx(slower, i)));
    }
    json_socket_send(PROCESS_SOCKET_FD, offer);
    return true;
}

/* A trigger is armed only once the samples before it have been taken. */
static bool start(const struct session *session, const struct recording_job *job, GError **error)
{
    const struct recorder *recorder = session->recorder;
    uint64_t pre_trigger_ms =
        job->triggered
            ? 10 * PRE_TRIGGER_PERCENT * job->acquisition.depth_samples / job->acquisition.rate_hz
            : 0;
    folder_remove(job->folder); /* so that no earlier capture can be taken for this one */
    if (mkdir(job->folder, S_IRWXU) != 0) {
        return bench_error(error, "%s: cannot be made: %s", job->folder, g_strerror(errno));
    }
    g_autoptr(json_object) sampling = json_object_new_object();
    return recorder->start(session->self, job, error) &&
           recorder_pause(json_integer(job->settings, "start_delay_ms") + (int64_t)pre_trigger_ms,
                          error) &&
           (!recorder->is_recording || recorder->is_recording(session->self, error)) &&
           (json_socket_send(PROCESS_SOCKET_FD, sampling) || bench_error(error, "interrupted"));
}

static bool await_end_of_stimulus(const struct recording_job *job, GError **error)
{
    g_autoptr(json_object) stop = json_socket_receive(PROCESS_SOCKET_FD, G_MAXINT);
    bool ends_by_itself = job->acquisition.depth_samples > 0;
    return (stop || bench_error(error, "interrupted")) &&
           (ends_by_itself || recorder_pause(json_integer(job->settings, "stop_delay_ms"), error));
}

static bool record(const struct session *session, json_object *order, GError **error)
{
    g_autofree char *folder =
        g_build_filename(json_text(session->settings, "folder"), "take", NULL);
    const struct recording_job job = {
        session->settings,
        {(uint64_t)json_integer(order, "rate_hz"), (uint32_t)json_integer(order, "channels"),
         (int)json_integer(order, "marker"), (uint64_t)json_integer(order, "depth")},
        json_integer(order, "trigger"),
        folder};
    if (!start(session, &job, error) || !await_end_of_stimulus(&job, error)) {
        return false;
    }
    struct recorded_probe probes[ANALYZER_MAX_CHANNELS];
    recorder_probes(session->settings, probes);
    g_autofree char *path = session->recorder->finish(session->self, &job, error);
    g_auto(samples_t) samples = {0};
    if (!path || !recorded_file_read(path, probes, job.acquisition, &samples, error)) {
        return false;
    }
    samples_send(&samples);
    return true;
}

/* The folder's name differs each time, and is gone before anyone reads the message. */
static void report(const struct session *session, const GError *error)
{
    g_autofree char *folder =
        g_build_filename(json_text(session->settings, "folder"), "take", NULL);
    g_autoptr(GString) text = g_string_new(error->message);
    g_string_replace(text, folder, "{folder}", 0);
    g_autofree char *printable = printable_text(text->str);
    analyzer_error_send(exit_status_of_error(error), printable);
}

void recorder_serve(const struct recorder *recorder, void *self)
{
    g_autoptr(json_object) settings = json_socket_receive(PROCESS_SOCKET_FD, G_MAXINT);
    if (!settings) {
        return;
    }
    const struct session session = {recorder, self, settings};
    g_autoptr(GError) error = NULL;
    bool sound = make_offer(&session, &error);
    while (sound) {
        g_autoptr(json_object) order = json_socket_receive(PROCESS_SOCKET_FD, G_MAXINT);
        sound = order && record(&session, order, &error);
    }
    if (error) {
        report(&session, error);
    }
    recorder->close(self);
}
