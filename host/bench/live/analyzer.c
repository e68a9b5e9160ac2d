#include "host/bench/live/analyzer.h"

#include <unistd.h>

#include "host/base/files.h"
#include "host/base/json.h"
#include "host/base/process.h"

/* A USB analyzer gets its firmware, leaves the bus and comes back before it can be opened. */
#define OPENING_MS 10000
#define CLOSING_MS 1000
/* What a streaming analyzer has sampled is still on its way when it is told to stop. */
#define IN_FLIGHT_MS 100

struct analyzer {
    const struct bench_file *file;
    GPid pid;
    int socket;
    bool failed;
    json_object *offer;
    struct acquisition acquisition;
};

static struct analyzer *start_process(GError **error)
{
    g_autofree char *program = helper_program_path("panelrig-analyzer");
    g_autofree struct analyzer *analyzer = g_new0(struct analyzer, 1);
    analyzer->socket =
        process_start_with_socket((const char *const[]){program, NULL}, &analyzer->pid, error);
    return analyzer->socket < 0 ? NULL : g_steal_pointer(&analyzer);
}

static void order(struct analyzer *analyzer, const char *what, json_object *details)
{
    g_autoptr(json_object) message = details ? details : json_object_new_object();
    json_set_text(message, "do", what);
    json_socket_send(analyzer->socket, message);
}

static json_object *await(struct analyzer *analyzer, int timeout_ms, const char *if_silent,
                          GError **error)
{
    g_autoptr(json_object) reply = json_socket_receive(analyzer->socket, timeout_ms);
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
    g_autoptr(analyzer_t) analyzer = start_process(error);
    if (!analyzer) {
        return NULL;
    }
    order(analyzer, "find", NULL);
    g_autoptr(json_object) reply =
        await(analyzer, 3 * OPENING_MS, "libsigrok did not finish its search", error);
    return json_object_get(json_object_object_get(reply, "devices"));
}

struct analyzer *analyzer_open(const struct bench_file *file, GError **error)
{
    const struct analyzer_entry *entry = &file->analyzer;
    g_autoptr(analyzer_t) analyzer = start_process(error);
    if (!analyzer) {
        return NULL;
    }
    analyzer->file = file;
    json_object *details = json_object_new_object();
    json_set_text(details, "driver", entry->driver);
    json_set_text(details, "connection", entry->connection);
    json_object *options = json_add_object(details, "options");
    for (size_t i = 0; i < yaml_pair_count(file->yaml, entry->options); i++) {
        json_set_text(options,
                      yaml_text(file->yaml, yaml_pair_key(file->yaml, entry->options, i), ""),
                      yaml_text(file->yaml, yaml_pair_value(file->yaml, entry->options, i), ""));
    }
    order(analyzer, "open", details);
    g_autoptr(GError) cause = NULL;
    analyzer->offer = await(analyzer, OPENING_MS + file->timeout_ms,
                            "the analyzer stalled as it was opened", &cause);
    if (analyzer->offer) {
        return g_steal_pointer(&analyzer);
    }
    if (exit_status_of_error(cause) == EXIT_BAD_INPUT) {
        yaml_fail(file->yaml, entry->node, "%s", cause->message);
        yaml_file_ok(file->yaml, error);
    } else {
        g_propagate_error(error, g_steal_pointer(&cause));
    }
    return NULL;
}

/* Given the chance, it closes the device in good order. */
void analyzer_close(struct analyzer *analyzer)
{
    if (analyzer) {
        close(analyzer->socket);
        process_stop(analyzer->pid, analyzer->failed ? 0 : CLOSING_MS);
        json_object_put(analyzer->offer);
        g_free(analyzer);
    }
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
    g_autoptr(json_object) reply =
        await(analyzer, analyzer->file->timeout_ms + filling_ms(analyzer),
              "the analyzer stalled: it sent no samples", error);
    return reply;
}

bool analyzer_finish(struct analyzer *analyzer, struct samples *samples, GError **error)
{
    int timeout_ms = analyzer->file->timeout_ms;
    if (analyzer->acquisition.marker_channel < 0 && analyzer->acquisition.depth_samples == 0) {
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
