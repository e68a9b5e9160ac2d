/* Captures with the user's own command, for panelrig. See docs/analyzers.md. */
#include <inttypes.h>
#include <signal.h>
#include <string.h>
#include <sys/wait.h>

#include "host/bench/live/command_program/child.h"
#include "host/bench/live/placeholders.h"
#include "host/bench/live/recorder/recorder.h"

#define CAPTURE_NAME "capture"
#define LOOK_EVERY_MS 5
/* How shells report a program that a signal has ended. */
#define SHELL_STATUS_OF_SIGNAL 128

static const char *word_at(json_object *words, size_t index)
{
    return json_object_get_string(json_object_array_get_idx(words, index));
}

static char *open_command(void *self, json_object *settings, GError **error)
{
    (void)self;
    const char *program = word_at(json_object_object_get(settings, "command"), 0);
    g_autofree char *path =
        strchr(program, '/')
            ? g_canonicalize_filename(program, json_text(settings, "working_folder"))
            : g_strdup(program);
    g_autofree char *found = g_find_program_in_path(path);
    if (!found) {
        error_set(error, EXIT_BAD_INPUT, "there is no program '%s' that may be run", path);
        return NULL;
    }
    return g_path_get_basename(program);
}

static char *channel_list(json_object *settings, uint32_t channels)
{
    struct recorded_probe probes[ANALYZER_MAX_CHANNELS];
    recorder_probes(settings, probes);
    GString *list = g_string_new(NULL);
    for (; channels; channels &= channels - 1) {
        g_string_append_printf(list, "%s%s", list->len ? "," : "",
                               probes[__builtin_ctz(channels)].channel);
    }
    return g_string_free(list, false);
}

/* A capture that is shorter than the memory also gets the samples that the start may use up. */
static uint64_t samples_of(const struct recording_job *job)
{
    uint64_t delay_ms = (uint64_t)json_integer(job->settings, "start_delay_ms");
    return MIN(job->acquisition.depth_samples + job->acquisition.rate_hz * delay_ms / 1000,
               (uint64_t)json_integer(job->settings, "depth"));
}

static void add_words(GStrvBuilder *builder, json_object *words, const char *const *values,
                      unsigned *used)
{
    for (size_t i = 0; i < json_object_array_length(words); i++) {
        g_autofree char *word = placeholders_fill(word_at(words, i), values);
        placeholders_find(word_at(words, i), used, NULL);
        g_strv_builder_add(builder, word);
    }
}

static GStrv words_for(const struct recording_job *job, const char *file, unsigned *used)
{
    const struct acquisition *acquisition = &job->acquisition;
    int marker = acquisition->marker_channel;
    g_autofree char *rate = g_strdup_printf("%" PRIu64, acquisition->rate_hz);
    g_autofree char *samples = g_strdup_printf("%" PRIu64, samples_of(job));
    g_autofree char *seconds =
        g_strdup_printf("%.6f", (double)samples_of(job) / (double)acquisition->rate_hz);
    g_autofree char *channels = channel_list(job->settings, acquisition->channels);
    g_autofree char *mark = channel_list(job->settings, marker < 0 ? 0 : 1U << marker);
    const char *const values[PLACE_COUNT] = {
        [PLACE_FILE] = file,       [PLACE_FOLDER] = job->folder, [PLACE_RATE] = rate,
        [PLACE_SAMPLES] = samples, [PLACE_SECONDS] = seconds,    [PLACE_CHANNELS] = channels,
        [PLACE_MARK] = mark};
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    add_words(builder, json_object_object_get(job->settings, "command"), values, used);
    if (job->triggered) {
        add_words(builder, json_object_object_get(job->settings, "trigger"), values, used);
    }
    return g_strv_builder_end(builder);
}

static bool blame(struct child *child, GError **error, const char *format, ...) PRINTF_LIKE(3);

static bool blame(struct child *child, GError **error, const char *format, ...)
{
    FORMAT_ARGUMENTS(what, format);
    g_autofree char *last_words = child_last_words(child);
    return bench_error(error, "the capture command %s%s", what, last_words);
}

static bool ended_well(struct child *child, bool interrupted, GError **error)
{
    int status = child->status;
    if (WIFSIGNALED(status)) {
        return (interrupted && WTERMSIG(status) == SIGINT) ||
               blame(child, error, "was ended by signal %d", WTERMSIG(status));
    }
    return WEXITSTATUS(status) == 0 ||
           (interrupted && WEXITSTATUS(status) == SHELL_STATUS_OF_SIGNAL + SIGINT) ||
           blame(child, error, "failed with exit status %d", WEXITSTATUS(status));
}

static bool is_recording(void *self, GError **error)
{
    return !child_has_ended(self) || (ended_well(self, false, error) &&
                                      blame(self, error, "ended before the stimulus began"));
}

static int64_t now_ms(void)
{
    return g_get_monotonic_time() / 1000;
}

static bool await_ready(struct child *child, json_object *settings, GError **error)
{
    const char *ready = json_text(settings, "ready");
    int64_t deadline_ms = now_ms() + json_integer(settings, "timeout_ms");
    while (ready && !child_has_printed(child, ready)) {
        if (now_ms() > deadline_ms) {
            return blame(child, error, "stalled: it did not print '%s' within timeout_s", ready);
        }
        if (!is_recording(child, error) || !recorder_pause(LOOK_EVERY_MS, error)) {
            return false;
        }
    }
    return true;
}

static bool start_command(void *self, const struct recording_job *job, GError **error)
{
    g_autofree char *file = g_build_filename(job->folder, CAPTURE_NAME, NULL);
    g_autofree char *log = g_build_filename(json_text(job->settings, "folder"), "log", NULL);
    unsigned used = 0;
    g_auto(GStrv) words = words_for(job, file, &used);
    bool names_its_file = used & (1U << PLACE_FILE | 1U << PLACE_FOLDER);
    child_clear(self);
    return child_start(self, words, json_text(job->settings, "working_folder"), log,
                       names_its_file ? NULL : file, error) &&
           await_ready(self, job->settings, error);
}

static bool await_end(struct child *child, const struct recording_job *job, GError **error)
{
    int64_t filling_ms = (int64_t)(1000 * samples_of(job) / job->acquisition.rate_hz);
    int64_t deadline_ms = now_ms() + json_integer(job->settings, "timeout_ms") + filling_ms;
    while (!child_has_ended(child)) {
        if (now_ms() > deadline_ms) {
            return blame(child, error, "stalled%s: it did not end within timeout_s",
                         job->triggered ? ", or never saw the marker pulse" : "");
        }
        if (!recorder_pause(LOOK_EVERY_MS, error)) {
            return false;
        }
    }
    return true;
}

/* The folder's only file, or the only one that is named after {file}, or a Saleae export. */
static char *find_capture(struct child *child, const char *folder, GError **error)
{
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    g_autofree char *best = NULL;
    int best_rank = 0;
    int ties = 0;
    for (const char *name; listing && (name = g_dir_read_name(listing));) {
        if (g_pattern_match_simple("digital_*.bin", name)) {
            return g_strdup(folder);
        }
        int rank = 1 + g_str_has_prefix(name, CAPTURE_NAME);
        ties = rank > best_rank ? 0 : ties + (rank == best_rank);
        if (rank > best_rank) {
            best_rank = rank;
            g_free(best);
            best = g_build_filename(folder, name, NULL);
        }
    }
    if (!best || ties) {
        blame(child, error, "%s",
              best ? "wrote several files; let only the capture's name begin with {file}"
                   : "wrote no file");
        return NULL;
    }
    return g_steal_pointer(&best);
}

static char *finish_command(void *self, const struct recording_job *job, GError **error)
{
    const char *stop = json_text(job->settings, "stop");
    bool interrupted = g_strcmp0(stop, "interrupt") == 0;
    if (interrupted) {
        child_signal(self, SIGINT);
    } else if (stop) {
        child_send_newline(self);
    }
    return await_end(self, job, error) && ended_well(self, interrupted, error)
               ? find_capture(self, job->folder, error)
               : NULL;
}

static void close_command(void *self)
{
    child_clear(self);
}

int main(void)
{
    static const struct recorder recorder = {open_command, start_command, is_recording,
                                             finish_command, close_command};
    recorder_serve(&recorder, &(struct child){0});
    return EXIT_PASS;
}
