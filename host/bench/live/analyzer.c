#include "host/bench/live/analyzer.h"

#include <unistd.h>

#include "host/base/files.h"
#include "host/base/json.h"
#include "host/base/process.h"

/* A USB analyzer gets its firmware, leaves the bus and comes back before it can be opened. */
#define OPENING_MS 10000
#define CLOSING_MS 1000
#define HEARTBEAT_MS 1000
/* What a streaming analyzer has sampled is still on its way when it is told to stop. */
#define IN_FLIGHT_MS 100

/* A recorder keeps its own deadlines, and says what stalled. This is for reading its file. */
#define RECORDER_SLACK_MS 120000
#define RECORDER_CLOSING_MS 5000

static const struct program {
    const char *name;
    const char *packages; /* if a build may lack it */
} programs[] = {
    [ANALYZER_SIGROK] = {"panelrig-analyzer"},
    [ANALYZER_COMMAND] = {"panelrig-capture-command"},
    [ANALYZER_LOGIC_2] = {"panelrig-logic2", "libgrpc-dev libprotobuf-c-dev protobuf-c-compiler"},
};

struct analyzer {
    const struct bench_file *file;
    GPid pid;
    int socket;
    bool failed;
    char *folder; /* for the files of a recorder; NULL with libsigrok */
    json_object *offer;
    struct acquisition acquisition;
    bool (*beat)(void *context);
    void *beat_context;
};

static struct analyzer *start_process(enum analyzer_kind kind, GError **error)
{
    g_autofree char *program = helper_program_path(programs[kind].name);
    if (programs[kind].packages && !g_file_test(program, G_FILE_TEST_EXISTS)) {
        error_set(error, EXIT_BAD_INPUT,
                  "panelrig was built without this driver; install %s, and build it again",
                  programs[kind].packages);
        return NULL;
    }
    g_autofree struct analyzer *analyzer = g_new0(struct analyzer, 1);
    analyzer->socket = process_start_with_socket((const char *const[]){program, NULL}, NULL,
                                                 &analyzer->pid, error);
    return analyzer->socket < 0 ? NULL : g_steal_pointer(&analyzer);
}

static void order(struct analyzer *analyzer, const char *what, json_object *details)
{
    g_autoptr(json_object) message = details ? details : json_object_new_object();
    json_set_text(message, "do", what);
    json_socket_send(analyzer->socket, message);
}

void analyzer_set_heartbeat(struct analyzer *analyzer, bool (*beat)(void *context), void *context)
{
    analyzer->beat = beat;
    analyzer->beat_context = context;
}

/* Returns the time that is left. */
static int beat_until_reply(const struct analyzer *analyzer, int timeout_ms)
{
    bool beating = analyzer->beat;
    while (beating && timeout_ms > HEARTBEAT_MS &&
           wait_readable(analyzer->socket, HEARTBEAT_MS) == WAIT_TIMED_OUT) {
        timeout_ms -= HEARTBEAT_MS;
        beating = analyzer->beat(analyzer->beat_context);
    }
    return timeout_ms;
}

static json_object *await(struct analyzer *analyzer, int timeout_ms, const char *if_silent,
                          GError **error)
{
    g_autoptr(json_object) reply =
        json_socket_receive(analyzer->socket, beat_until_reply(analyzer, timeout_ms));
    const char *cause = reply ? json_text(reply, "error") : if_silent;
    if (!cause) {
        return g_steal_pointer(&reply);
    }
    analyzer->failed = true;
    error_set(error, json_integer(reply, "bad_input") ? EXIT_BAD_INPUT : EXIT_BENCH_ERROR, "%s",
              interrupt_requested() ? "interrupted" : cause);
    return NULL;
}

json_object *analyzers_find(GError **error)
{
    g_autoptr(analyzer_t) analyzer = start_process(ANALYZER_SIGROK, error);
    if (!analyzer) {
        return NULL;
    }
    order(analyzer, "find", NULL);
    g_autoptr(json_object) reply =
        await(analyzer, 3 * OPENING_MS, "libsigrok did not finish its search", error);
    return json_object_get(json_object_object_get(reply, "devices"));
}

static int patience_ms(const struct analyzer *analyzer)
{
    int timeout_ms = analyzer->file->timeout_ms;
    return analyzer->folder ? 4 * timeout_ms + RECORDER_SLACK_MS : timeout_ms;
}

/* A recorder cannot ask its device what it has, so it goes by the bench file. */
static bool brief_recorder(struct analyzer *analyzer, json_object *details, GError **error)
{
    const struct bench_file *file = analyzer->file;
    g_autoptr(GError) cause = NULL;
    g_autofree char *folder = g_dir_make_tmp("panelrig-capture-XXXXXX", &cause);
    if (!folder) {
        return bench_error(error, "no folder for the captures: %s", cause->message);
    }
    analyzer->folder = g_canonicalize_filename(folder, NULL);
    json_set_text(details, "folder", analyzer->folder);
    json_set_integer(details, "rate_hz", (int64_t)file->analyzer.rate_hz);
    json_set_integer(details, "depth", (int64_t)file->analyzer.depth_samples);
    json_set_integer(details, "timeout_ms", file->timeout_ms);
    json_object *probes = json_add_array(details, "probes");
    for (int pin = 0; pin < PANELRIG_PIN_COUNT; pin++) {
        if (file->channel_of_pin[pin]) {
            json_object *probe = json_append_object(probes);
            json_set_text(probe, "channel", yaml_text(file->yaml, file->channel_of_pin[pin], ""));
            json_set_integer(probe, "signal", file->signal_of_pin[pin]);
        }
    }
    return true;
}

static struct analyzer *open_device(const struct bench_file *file, GError **error)
{
    const struct analyzer_entry *entry = &file->analyzer;
    g_autoptr(analyzer_t) analyzer = start_process(entry->kind, error);
    if (!analyzer) {
        return NULL;
    }
    analyzer->file = file;
    g_autoptr(json_object) details = NULL;
    json_object_deep_copy(entry->settings, &details, NULL);
    if (entry->kind != ANALYZER_SIGROK && !brief_recorder(analyzer, details, error)) {
        return NULL;
    }
    order(analyzer, "open", g_steal_pointer(&details));
    analyzer->offer = await(analyzer, OPENING_MS + patience_ms(analyzer),
                            "the analyzer stalled as it was opened", error);
    return analyzer->offer ? g_steal_pointer(&analyzer) : NULL;
}

struct analyzer *analyzer_open(const struct bench_file *file, GError **error)
{
    g_autoptr(GError) cause = NULL;
    struct analyzer *analyzer = open_device(file, &cause);
    if (analyzer) {
        return analyzer;
    }
    if (exit_status_of_error(cause) == EXIT_BAD_INPUT) {
        yaml_fail(file->yaml, file->analyzer.node, "%s", cause->message);
        yaml_file_ok(file->yaml, error);
    } else {
        g_propagate_error(error, g_steal_pointer(&cause));
    }
    return NULL;
}

/* Given the chance, it closes the device in good order. A recorder ends what it has started. */
void analyzer_close(struct analyzer *analyzer)
{
    if (!analyzer) {
        return;
    }
    close(analyzer->socket);
    if (analyzer->folder) {
        process_stop(analyzer->pid, RECORDER_CLOSING_MS);
        folder_remove(analyzer->folder);
    } else {
        process_stop(analyzer->pid, analyzer->failed ? 0 : CLOSING_MS);
    }
    json_object_put(analyzer->offer);
    g_free(analyzer->folder);
    g_free(analyzer);
}

json_object *analyzer_offer(const struct analyzer *analyzer)
{
    return analyzer->offer;
}

static int filling_ms(const struct analyzer *analyzer)
{
    uint64_t time_ms = 1000 * analyzer->acquisition.depth_samples / analyzer->acquisition.rate_hz;
    return (int)MIN(time_ms, G_MAXINT / 2);
}

bool analyzer_start(struct analyzer *analyzer, struct acquisition acquisition, GError **error)
{
    const struct analyzer_entry *entry = &analyzer->file->analyzer;
    analyzer->acquisition = acquisition;
    json_object *details = json_object_new_object();
    json_set_integer(details, "rate_hz", (int64_t)acquisition.rate_hz);
    json_set_integer(details, "channels", acquisition.channels);
    json_set_integer(details, "marker", acquisition.marker_channel);
    json_set_integer(details, "depth", (int64_t)acquisition.depth_samples);
    json_set_flag(details, "trigger", entry->triggered && acquisition.marker_channel >= 0);
    order(analyzer, "capture", details);
    g_autoptr(json_object) reply = await(analyzer, patience_ms(analyzer) + filling_ms(analyzer),
                                         "the analyzer stalled: it sent no samples", error);
    return reply;
}

bool analyzer_finish(struct analyzer *analyzer, struct samples *samples, GError **error)
{
    int timeout_ms = patience_ms(analyzer);
    if (analyzer->folder) {
        order(analyzer, "stop", NULL);
    } else if (analyzer->acquisition.marker_channel < 0 &&
               analyzer->acquisition.depth_samples == 0) {
        wait_readable(analyzer->socket, IN_FLIGHT_MS);
        order(analyzer, "stop", NULL);
    }
    g_autoptr(json_object) reply =
        await(analyzer, timeout_ms + filling_ms(analyzer),
              "the analyzer stalled, or never saw the marker pulse; check its wire with "
              "'panelrig doctor'",
              error);
    if (!reply) {
        return false;
    }
    samples->count = (uint64_t)json_integer(reply, "samples");
    samples->change_count = (size_t)MIN(json_integer(reply, "changes"), ANALYZER_MAX_CHANGES);
    samples->changes = g_new(struct sample_change, samples->change_count);
    samples->warning = g_strdup(json_text(reply, "warning"));
    analyzer->failed =
        !socket_receive(analyzer->socket, samples->changes,
                        samples->change_count * sizeof *samples->changes, timeout_ms);
    return !analyzer->failed || bench_error(error, "the analyzer's process ended");
}

void samples_clear(struct samples *samples)
{
    g_free(samples->changes);
    g_free(samples->warning);
    *samples = (struct samples){0};
}
