#include "host/jobs/farm/farm.h"

#include <string.h>

#include "host/base/files.h"
#include "host/jobs/farm/daemon.h"
#include "host/jobs/farm/lab_file.h"
#include "reports/data/fields.h"

#define START_PATIENCE_S 120
#define POLL_MS 50
#define DEAFNESS_IN_LOG "CannotListenError"
#define REFUSAL_IN_LOG "unauthorized login"

static const char first_lab[] =
    "# A lab for 'panelrig farm'. The manual's farm.md has all the keys.\n"
    "benches:\n"
    "  - {name: emulated-1, emulated: true}\n"
    "  - {name: emulated-2, emulated: true}\n"
    "# - {name: left, file: left-bench.yaml}\n"
    "nightly: '02:00'\n"
    "# drivers: {repository: ../display-drivers, branch: main, driver: mine}\n"
    "# notify: mail -s {subject} lab\n";

bool farm_write_first_lab(const char *path, GError **error)
{
    return daemon_is_installed(MASTER_PROGRAM, error) &&
           file_write(path, first_lab, strlen(first_lab), error);
}

static json_object *load_lab(const struct farm *farm, GError **error)
{
    g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
    g_autofree char *shared = shared_file_path("farm");
    g_autoptr(json_object) lab = lab_file_load(farm->lab_path, program, error);
    if (!lab || !daemon_is_installed(MASTER_PROGRAM, error)) {
        return NULL;
    }
    FOR_EACH_ITEM (bench, field(lab, "benches")) {
        if (!field_flag(bench, "remote") && !daemon_is_installed(WORKER_PROGRAM, error)) {
            return NULL;
        }
    }
    json_set_text(lab, "library", shared);
    return g_steal_pointer(&lab);
}

bool farm_init(const struct farm *farm, GError **error)
{
    g_autoptr(json_object) lab = load_lab(farm, error);
    return lab &&
           (!daemon_pid(farm->master) ||
            input_error(error, "the farm of %s is running; 'panelrig farm stop' comes first",
                        farm->lab_path)) &&
           farm_write(farm, lab, true, error);
}

void farm_stop(const struct farm *farm)
{
    g_auto(GStrv) workers = farm_worker_folders(farm);
    /* The master first, or it would hand the jobs of one worker to the next. */
    daemons_stop((char *const[]){farm->master, NULL});
    daemons_stop(workers);
}

/* NULL unless the master that wrote it still runs, and listens. */
static json_object *live_ledger(const struct farm *farm)
{
    g_autoptr(json_object) ledger = farm_read(farm, "ledger.json");
    GPid pid = daemon_pid(farm->master);
    bool is_live = pid && json_integer(ledger, "pid") == pid && json_integer(ledger, "port");
    return is_live ? g_steal_pointer(&ledger) : NULL;
}

static bool pause_before(int64_t deadline_us)
{
    g_usleep(POLL_MS * 1000);
    return g_get_monotonic_time() < deadline_us;
}

static int64_t patience_ends_us(void)
{
    return g_get_monotonic_time() + (int64_t)START_PATIENCE_S * G_USEC_PER_SEC;
}

/* Its port, or 0. */
static int64_t await_master(const struct farm *farm, GError **error)
{
    int64_t deadline_us = patience_ends_us();
    do {
        g_autoptr(json_object) ledger = live_ledger(farm);
        if (ledger) {
            return json_integer(ledger, "port");
        }
    } while (daemon_pid(farm->master) && !daemon_has_said(farm->master, DEAFNESS_IN_LOG) &&
             pause_before(deadline_us));
    g_autofree char *log = daemon_log_path(farm->master);
    g_autofree char *words = daemon_last_words(farm->master);
    farm_stop(farm);
    error_set(error, EXIT_BENCH_ERROR, "the master did not start; %s. From %s:\n%s",
              daemon_has_said(farm->master, DEAFNESS_IN_LOG)
                  ? "give listen an address of this machine, and a port that is free"
                  : "if Buildbot has been upgraded, run 'panelrig farm init'",
              log, words);
    return 0;
}

static bool lists(json_object *names, const char *name)
{
    FOR_EACH_ITEM (item, names) {
        if (g_strcmp0(json_object_get_string(item), name) == 0) {
            return true;
        }
    }
    return false;
}

static void await_worker(const struct farm *farm, const char *name, int64_t deadline_us)
{
    g_autofree char *folder = farm_worker_folder(farm, name);
    do {
        g_autoptr(json_object) ledger = live_ledger(farm);
        if (!ledger || lists(field(ledger, "connected"), name)) {
            return;
        }
    } while (daemon_pid(folder) && !daemon_has_said(folder, REFUSAL_IN_LOG) &&
             pause_before(deadline_us));
}

static bool start_workers(const struct farm *farm, json_object *lab, int64_t port, GError **error)
{
    FOR_EACH_ITEM (bench, field(lab, "benches")) {
        g_autofree char *folder = farm_worker_folder(farm, json_text(bench, "name"));
        if (!field_flag(bench, "remote") && !daemon_pid(folder) &&
            !(farm_point_worker(farm, lab, bench, port, error) &&
              daemon_start(WORKER_PROGRAM, folder, error))) {
            return false;
        }
    }
    int64_t deadline_us = patience_ends_us();
    FOR_EACH_ITEM (bench, field(lab, "benches")) {
        if (!field_flag(bench, "remote")) {
            await_worker(farm, json_text(bench, "name"), deadline_us);
        }
    }
    return true;
}

static bool start_master(const struct farm *farm, json_object *lab, GError **error)
{
    if (!daemon_pid(farm->master)) {
        farm_stop(farm); /* workers that are left would call the last master's port */
        return farm_write(farm, lab, false, error) &&
               daemon_start(MASTER_PROGRAM, farm->master, error);
    }
    g_autoptr(json_object) in_force = farm_read(farm, "lab.json");
    g_autofree char *then = json_pretty(in_force);
    g_autofree char *now = json_pretty(lab);
    return g_str_equal(then, now) ||
           input_error(
               error, "%s has changed since the farm was started; 'panelrig farm stop' comes first",
               farm->lab_path);
}

bool farm_start(const struct farm *farm, GError **error)
{
    g_autoptr(json_object) lab = load_lab(farm, error);
    int64_t port = lab && start_master(farm, lab, error) ? await_master(farm, error) : 0;
    return port && start_workers(farm, lab, port, error);
}

static json_object *lab_in_force(const struct farm *farm, GError **error)
{
    json_object *lab = farm_read(farm, "lab.json");
    if (!lab) {
        error_set(error, EXIT_BAD_INPUT, "%s: there is no farm; 'panelrig farm init' makes one",
                  farm->folder);
    }
    return lab;
}

/* Whether it can take a job. */
static bool describe_bench(const struct farm *farm, json_object *bench, json_object *ledger,
                           bool is_live, json_object *entry)
{
    const char *name = json_text(bench, "name");
    g_autofree char *folder = farm_worker_folder(farm, name);
    GPid pid = daemon_pid(folder);
    bool may_run = pid || field_flag(bench, "remote");
    bool connected = is_live && may_run && lists(field(ledger, "connected"), name);
    bool refused = pid && !connected && daemon_has_said(folder, REFUSAL_IN_LOG);
    const char *job = connected ? json_text(field(ledger, "running"), name) : NULL;
    const char *fault = json_text(field(ledger, "out"), name);
    json_set_text(entry, "bench", name);
    json_set_text(entry, "state",
                  !may_run     ? "stopped"
                  : refused    ? "refused"
                  : !connected ? "absent"
                  : job        ? "busy"
                  : fault      ? "out"
                               : "idle");
    json_set_flag(entry, "connected", connected);
    json_set_text(entry, "job", job);
    json_set_text(entry, "reason",
                  refused ? "its password is wrong; 'panelrig farm init' writes it anew" : fault);
    field_copy(entry, "remote", field(bench, "remote"));
    field_copy(entry, "pid", NULL);
    if (pid) {
        json_set_integer(entry, "pid", pid);
    }
    json_set_text(entry, "folder", folder);
    return connected && !fault;
}

json_object *farm_status(const struct farm *farm, GError **error)
{
    g_autoptr(json_object) lab = lab_in_force(farm, error);
    if (!lab) {
        return NULL;
    }
    g_autoptr(json_object) live = live_ledger(farm);
    g_autoptr(json_object) ledger = live ? json_object_get(live) : farm_read(farm, "ledger.json");
    json_object *status = json_new_document();
    json_set_text(status, "folder", farm->folder);
    field_copy(status, "results", field(lab, "results"));
    json_set_flag(status, "running", live);
    field_copy(status, "pid", field(live, "pid"));
    field_copy(status, "address", field(lab, "address"));
    field_copy(status, "port", field(live, "port"));
    bool healthy = live && !field(ledger, "store_fault");
    json_object *benches = json_add_array(status, "benches");
    FOR_EACH_ITEM (bench, field(lab, "benches")) {
        healthy &= describe_bench(farm, bench, ledger, live, json_append_object(benches));
    }
    field_copy(status, "waiting", field(ledger, "waiting"));
    field_copy(status, "store_fault", field(ledger, "store_fault"));
    field_copy(status, "lab", field(ledger, "report"));
    json_set_flag(status, "healthy", healthy);
    return status;
}
