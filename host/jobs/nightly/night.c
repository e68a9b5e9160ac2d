#include "host/jobs/nightly/night.h"

#include <string.h>

#include "host/base/files.h"
#include "host/base/terminal.h"
#include "host/bench/live/bench_file.h"
#include "host/bench/program.h"
#include "host/jobs/nightly/step.h"
#include "host/store/records.h"
#include "host/store/repeat.h"
#include "host/store/sql.h"
#include "reports/data/stored_run.h"

#define MAX_CACHE_BYTES (4 * 1024 * 1024)
#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* NULL if it is absent or empty. */
static char *cached_setting(const char *build_folder, const char *name)
{
    g_autofree char *path = g_build_filename(build_folder, "CMakeCache.txt", NULL);
    g_autoptr(GBytes) cache = file_read(path, MAX_CACHE_BYTES, NULL);
    if (!cache || g_bytes_get_size(cache) == 0) {
        return NULL;
    }
    g_autofree char *pattern = g_strdup_printf("^%s:\\w+=(.+)$", name);
    g_autoptr(GRegex) line = g_regex_new(pattern, G_REGEX_MULTILINE | G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    return g_regex_match_full(line, g_bytes_get_data(cache, NULL), (gssize)g_bytes_get_size(cache),
                              0, 0, &match, NULL)
               ? g_match_info_fetch(match, 1)
               : NULL;
}

/* The commit, and "-dirty" if the folder holds changes or files that it lacks. */
static char *revision_of(const char *folder)
{
    g_autofree char *commit = step_quietly(WORDS("git", "-C", folder, "rev-parse", "HEAD"));
    g_autofree char *changes =
        commit ? step_quietly(WORDS("git", "-C", folder, "status", "--porcelain", "--", "."))
               : NULL;
    if (!changes) {
        say("git gives no revision for %s, so none is recorded", folder);
        return NULL;
    }
    return g_strconcat(g_strstrip(commit), *changes ? "-dirty" : "", NULL);
}

/* What the night runs, once it is built. */
typedef struct built {
    char *program;
    char *image; /* NULL for the program's own */
    char *revision;
} built_t;

static void built_clear(struct built *built)
{
    g_free(built->program);
    g_free(built->image);
    g_free(built->revision);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(built_t, built_clear)

/* `drivers` may be NULL, for those that the build folder has. */
static bool build_with_cmake(const char *source, const char *folder, const char *drivers,
                             GError **error)
{
    g_autofree char *definition = g_strconcat("-DPANELRIG_DRIVERS=", drivers, NULL);
    g_autofree char *jobs = g_strdup_printf("%u", g_get_num_processors());
    return (!drivers ||
            step_run("the build", WORDS("cmake", definition, "-S", source, "-B", folder), error)) &&
           step_run("the build", WORDS("cmake", "--build", folder, "--parallel", jobs), error);
}

static char *source_of(const char *build_folder, GError **error)
{
    char *source = cached_setting(build_folder, "panelrig_SOURCE_DIR");
    if (!source) {
        error_set(error, EXIT_BAD_INPUT,
                  "%s is no build folder of panelrig; make one with scripts/setup, "
                  "and name it with --build",
                  build_folder);
    }
    return source;
}

static char *revision_for(const struct night *night, const char *folder)
{
    return night->revision ? g_strdup(night->revision) : revision_of(folder);
}

static bool rebuild_checkout(const struct night *night, const char *folder,
                             const char *given_drivers, struct built *built, GError **error)
{
    g_autofree char *source = source_of(folder, error);
    if (!source) {
        return false;
    }
    g_autofree char *drivers =
        given_drivers ? g_strdup(given_drivers) : cached_setting(folder, "PANELRIG_DRIVERS");
    bool is_users = drivers && night->driver && !g_str_equal(night->driver, REFERENCE_DRIVER);
    built->revision = revision_for(night, is_users ? drivers : source);
    return build_with_cmake(source, folder, given_drivers, error);
}

/* An installed panelrig has the firmware's source with it. */
static char *firmware_source(const char *prefix, GError **error)
{
    g_autofree char *installed = g_build_filename(prefix, "share", "panelrig", "rig-fw", NULL);
    if (g_file_test(installed, G_FILE_TEST_IS_DIR)) {
        return g_steal_pointer(&installed);
    }
    g_autofree char *checkout = source_of(prefix, error);
    return checkout ? g_build_filename(checkout, "rig-fw", NULL) : NULL;
}

static bool rebuild_firmware(const struct night *night, const char *prefix, const char *drivers,
                             struct built *built, GError **error)
{
    g_autofree char *source = firmware_source(prefix, error);
    g_autofree char *usual_folder = g_build_filename(night->results_folder, "firmware", NULL);
    const char *folder = night->firmware_folder ? night->firmware_folder : usual_folder;
    built->image = g_build_filename(folder, "panelrig-fw.uf2", NULL);
    built->revision = revision_for(night, drivers);
    return source && build_with_cmake(source, folder, drivers, error);
}

static bool rebuild(const struct night *night, struct built *built, GError **error)
{
    g_autofree char *own_prefix = shared_file_path("../..");
    g_autofree char *installed_source = shared_file_path("rig-fw");
    g_autofree char *prefix =
        g_canonicalize_filename(night->build_folder ? night->build_folder : own_prefix, NULL);
    g_autofree char *drivers =
        night->drivers_folder ? g_canonicalize_filename(night->drivers_folder, NULL) : NULL;
    if (drivers && !g_file_test(drivers, G_FILE_TEST_IS_DIR)) {
        return input_error(error, "--drivers %s: no such folder", night->drivers_folder);
    }
    built->program = g_build_filename(prefix, "bin", "panelrig", NULL);
    bool is_checkout = night->build_folder || !g_file_test(installed_source, G_FILE_TEST_IS_DIR);
    if (is_checkout && !night->skips_build && !night->firmware_folder) {
        return rebuild_checkout(night, prefix, drivers, built, error);
    }
    return !drivers || rebuild_firmware(night, prefix, drivers, built, error);
}

static bool run_cases(const struct night *night, const struct built *built,
                      struct night_outcome *outcome, GError **error)
{
    g_autoptr(GStrvBuilder) words = g_strv_builder_new();
    g_strv_builder_add_many(words, built->program, "run", "--json", "--results",
                            night->results_folder, "--label", night->label, NULL);
    if (night->bench_file) {
        g_strv_builder_add_many(words, "--bench", night->bench_file, NULL);
    } else if (built->image) {
        g_strv_builder_add_many(words, "--firmware", built->image, NULL);
    }
    if (night->driver) {
        g_strv_builder_add_many(words, "--driver", night->driver, NULL);
    }
    if (night->bench_name) {
        g_strv_builder_add_many(words, "--bench-name", night->bench_name, NULL);
    }
    g_strv_builder_addv(words, (const char **)night->run_words);
    g_auto(GStrv) argv = g_strv_builder_end(words);
    g_auto(step_t) step = step_with_output((const char *const *)argv);
    g_autoptr(json_object) result = json_tokener_parse(step.output->str);
    enum verdict verdict = VERDICT_BENCH_ERROR;
    outcome->run = json_integer(result, "run");
    if (!outcome->run || !json_text(result, "verdict") ||
        !verdict_from_name(json_text(result, "verdict"), &verdict)) {
        step_blame(&step, "the run",
                   step.status == EXIT_BAD_INPUT ? EXIT_BAD_INPUT : EXIT_BENCH_ERROR, error);
        return false;
    }
    outcome->status = exit_status_of_verdict(verdict);
    return true;
}

static bool flash(const struct night *night, const struct built *built, GError **error)
{
    return !night->bench_file ||
           step_run("flashing",
                    WORDS(built->program, "flash", "--bench", night->bench_file, built->image),
                    error);
}

static bool ask_doctor(const struct night *night, const struct built *built, GError **error)
{
    return !night->asks_doctor || !night->bench_file ||
           step_run(TAKEN_OUT "doctor",
                    WORDS(built->program, "doctor", "--bench", night->bench_file), error);
}

/* Returns the name of the step that failed, or NULL. */
static const char *take_steps(const struct night *night, struct night_outcome *outcome,
                              struct built *built, GError **error)
{
    if (night->taken_out || night->not_run) {
        error_set(error, EXIT_BENCH_ERROR, "%s%s", night->taken_out ? TAKEN_OUT : "",
                  night->taken_out ? night->taken_out : night->not_run);
        return night->taken_out ? "doctor" : "start";
    }
    if (!rebuild(night, built, error)) {
        return "build";
    }
    if (!flash(night, built, error)) {
        return "flash";
    }
    if (!ask_doctor(night, built, error)) {
        return "doctor";
    }
    return run_cases(night, built, outcome, error) ? NULL : "run";
}

/*
 * A night that fails belongs with its bench's others. Where the bench file cannot be read, the last
 * run that used it tells the name.
 */
static json_object *last_run_on_bench(struct store *store, const char *name, const char *file)
{
    g_autofree char *option = repeat_run_arguments(&(struct run_record){.bench_file = file});
    return sql_object(store,
                      "SELECT bench, emulated FROM runs WHERE kind = 'run' AND planned_cases AND"
                      " coalesce(bench = ?1, instr(arguments || ' ', ?2 || ' '))"
                      " ORDER BY started_at DESC, id DESC LIMIT 1",
                      SQL_VALUES(sql_text(name), sql_text(option)));
}

/* `file` is NULL if there is none, or it is unreadable. */
static bool store_failure(const struct night *night, const struct bench_file *file,
                          struct store *store, int64_t *run, GError **error)
{
    const char *own_name = file ? file->name : night->bench_file ? NULL : "emulated";
    const char *name = night->bench_name ? night->bench_name : own_name;
    g_autoptr(json_object) last = last_run_on_bench(store, name, night->bench_file);
    name = last ? json_text(last, "bench") : name;
    struct run_record record = {.kind = RUN_OF_CASES,
                                .label = night->label,
                                .bench = name ? name : night->bench_file,
                                .emulated = last ? field_flag(last, "emulated")
                                                 : !night->bench_file && !night->bench_name,
                                .driver = night->driver ? night->driver : REFERENCE_DRIVER};
    return store_begin_run(store, &record, run, error) &&
           store_finish_run(store, *run, VERDICT_BENCH_ERROR, error);
}

bool night_run(const struct night *night, struct store *store, struct night_outcome *outcome,
               GError **error)
{
    g_auto(built_t) built = {0};
    g_autoptr(GError) failure = NULL;
    g_autoptr(bench_file_t) file =
        night->bench_file ? bench_file_load(night->bench_file, &failure) : NULL;
    outcome->failed_step = failure ? "start" : take_steps(night, outcome, &built, &failure);
    if (failure) {
        say("%.*s", (int)strcspn(failure->message, "\n"), failure->message);
        outcome->status = exit_status_of_error(failure);
        if (!store_failure(night, file, store, &outcome->run, error)) {
            return false;
        }
    }
    sql_begin(store);
    sql_run(store, "UPDATE runs SET driver_revision = ?, message = ? WHERE id = ?",
            SQL_VALUES(sql_text(built.revision ? built.revision : night->revision),
                       sql_text(failure ? failure->message : NULL), sql_integer(outcome->run)));
    return sql_commit(store, error);
}
