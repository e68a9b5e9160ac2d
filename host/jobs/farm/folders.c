#include "host/jobs/farm/folders.h"

#include <errno.h>
#include <string.h>
#include <sys/random.h>
#include <sys/stat.h>

#include "host/base/files.h"
#include "host/jobs/farm/daemon.h"
#include "reports/data/fields.h"

#define CONTROL_USER "_control"
#define PASSWORD_BYTES 24
#define MAX_FILE_BYTES (1024 * 1024)

struct farm farm_of_lab(const char *lab_path)
{
    g_autofree char *stem = g_canonicalize_filename(lab_path, NULL);
    if (g_str_has_suffix(stem, ".yaml") || g_str_has_suffix(stem, ".yml")) {
        *strrchr(stem, '.') = 0;
    }
    char *folder = g_strconcat(stem, ".farm", NULL);
    return (struct farm){g_strdup(lab_path), folder, g_build_filename(folder, "master", NULL)};
}

void farm_clear(struct farm *farm)
{
    g_free(farm->lab_path);
    g_free(farm->folder);
    g_free(farm->master);
}

char *farm_worker_folder(const struct farm *farm, const char *bench)
{
    return g_build_filename(farm->folder, "workers", bench, NULL);
}

GStrv farm_worker_folders(const struct farm *farm)
{
    g_autoptr(GStrvBuilder) folders = g_strv_builder_new();
    g_autofree char *path = farm_worker_folder(farm, NULL);
    g_autoptr(GDir) listing = g_dir_open(path, 0, NULL);
    for (const char *name = NULL; listing && (name = g_dir_read_name(listing));) {
        g_autofree char *folder = farm_worker_folder(farm, name);
        g_strv_builder_add(folders, folder);
    }
    return g_strv_builder_end(folders);
}

json_object *farm_read(const struct farm *farm, const char *name)
{
    g_autofree char *path = g_build_filename(farm->master, name, NULL);
    return json_object_from_file(path);
}

static bool exists(const char *folder, const char *name)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    return g_file_test(path, G_FILE_TEST_EXISTS);
}

/* For its owner alone, from the first moment. GLib keeps the mode of a file that it replaces. */
static bool write_private(const char *folder, const char *name, const char *text, gssize size,
                          GError **error)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    g_autoptr(GError) cause = NULL;
    if (g_mkdir_with_parents(folder, 0700) != 0) {
        return input_error(error, "%s: cannot be made: %s", folder, g_strerror(errno));
    }
    chmod(path, 0600);
    return g_file_set_contents_full(path, text, size, G_FILE_SET_CONTENTS_CONSISTENT, 0600,
                                    &cause) ||
           input_error(error, "%s: cannot be written: %s", path, cause->message);
}

static bool copy_private(const char *from_folder, const char *from_name, const char *folder,
                         const char *name, GError **error)
{
    g_autofree char *source = g_build_filename(from_folder, from_name, NULL);
    g_autoptr(GBytes) text = file_read(source, MAX_FILE_BYTES, error);
    return text && write_private(folder, name, g_bytes_get_data(text, NULL),
                                 (gssize)g_bytes_get_size(text), error);
}

static bool write_json(const char *folder, const char *name, json_object *object, GError **error)
{
    g_autofree char *text = json_pretty(object);
    return write_private(folder, name, text, -1, error);
}

static bool write_template(const char *template, const char *folder, const char *name,
                           GError **error)
{
    g_autofree char *package = shared_file_path("farm/panelrig_farm");
    return copy_private(package, template, folder, name, error);
}

/* An empty file is no password. */
static bool make_password(const char *passwords, const char *user, GError **error)
{
    g_autofree char *path = g_build_filename(passwords, user, NULL);
    g_autofree char *old = NULL;
    if (g_file_get_contents(path, &old, NULL, NULL) && *g_strstrip(old)) {
        chmod(path, 0600);
        return true;
    }
    uint8_t secret[PASSWORD_BYTES];
    if (getrandom(secret, sizeof secret, 0) != sizeof secret) {
        return bench_error(error, "no random bytes for a password: %s", g_strerror(errno));
    }
    g_autofree char *password = g_base64_encode(secret, sizeof secret);
    return write_private(passwords, user, password, -1, error);
}

bool farm_point_worker(const struct farm *farm, json_object *lab, json_object *bench, int64_t port,
                       GError **error)
{
    g_autofree char *folder = farm_worker_folder(farm, json_text(bench, "name"));
    g_autoptr(json_object) master = json_object_new_object();
    field_copy(master, "name", field(bench, "name"));
    field_copy(master, "host", field(lab, field_flag(bench, "remote") ? "host" : "local_address"));
    json_set_integer(master, "port", port);
    return write_json(folder, "worker.json", master, error);
}

static bool write_workers(const struct farm *farm, json_object *lab, const char *passwords,
                          bool thoroughly, GError **error)
{
    FOR_EACH_ITEM (bench, field(lab, "benches")) {
        const char *name = json_text(bench, "name");
        g_autofree char *folder = farm_worker_folder(farm, name);
        bool keeps_its_copy = !thoroughly && exists(passwords, name) && exists(folder, "password");
        if (!make_password(passwords, name, error) ||
            !(keeps_its_copy || copy_private(passwords, name, folder, "password", error)) ||
            !write_template("worker_tac.py", folder, "buildbot.tac", error) ||
            !farm_point_worker(farm, lab, bench, json_integer(lab, "port"), error)) {
            return false;
        }
    }
    return true;
}

/* The ledger and the inbox go by the numbers in the database, which begin again in a new one. */
static bool prepare_database(const struct farm *farm, GError **error)
{
    static const char *const numbered[] = {"ledger.json", "inbox"};
    for (size_t i = 0; i < COUNT_OF(numbered) && !exists(farm->master, "state.sqlite"); i++) {
        g_autofree char *path = g_build_filename(farm->master, numbered[i], NULL);
        folder_remove(path);
    }
    const char *argv[] = {MASTER_PROGRAM, "upgrade-master", "--quiet", farm->master, NULL};
    g_autofree char *output = NULL;
    g_autofree char *said = NULL;
    int status = 0;
    return g_spawn_sync(NULL, (char **)argv, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, &output, &said,
                        &status, error) &&
           (status == 0 ||
            bench_error(error, "Buildbot cannot set up %s:\n%s%s", farm->master, output, said));
}

bool farm_write(const struct farm *farm, json_object *lab, bool thoroughly, GError **error)
{
    g_autofree char *passwords = g_build_filename(farm->master, "passwords", NULL);
    return write_private(farm->folder, ".gitignore", "*\n", -1, error) &&
           make_password(passwords, CONTROL_USER, error) &&
           write_workers(farm, lab, passwords, thoroughly, error) &&
           write_template("master_tac.py", farm->master, "buildbot.tac", error) &&
           write_template("master_cfg.py", farm->master, "master.cfg", error) &&
           write_json(farm->master, "lab.json", lab, error) &&
           ((!thoroughly && exists(farm->master, "state.sqlite")) || prepare_database(farm, error));
}
