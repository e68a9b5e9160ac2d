#include "host/jobs/farm/lab_file.h"

#include <arpa/inet.h>
#include <string.h>

#include "host/base/yaml_file.h"
#include "host/jobs/farm/lab_benches.h"
#include "host/judge/waivers.h"
#include "reports/data/fields.h"

#define LOOPBACK "127.0.0.1"

/* One that begins with a dash would be taken for an option. */
static const char *read_word(struct yaml_file *file, yaml_node_t *node, const char *fallback)
{
    const char *word = yaml_text(file, node, fallback);
    if (word && *word == '-') {
        yaml_fail(file, node, "this cannot begin with a dash");
    }
    return word;
}

static bool has_remote_bench(json_object *lab)
{
    FOR_EACH_ITEM (bench, field(lab, "benches")) {
        if (field_flag(bench, "remote")) {
            return true;
        }
    }
    return false;
}

static void read_listen(struct yaml_file *file, yaml_node_t *listen, json_object *lab)
{
    yaml_allow_keys(file, listen, YAML_KEYS("address", "port", "host"));
    yaml_node_t *node = yaml_optional(file, listen, "address");
    const char *address = yaml_text(file, node, LOOPBACK);
    struct in6_addr bytes = {0};
    bool is_four = inet_pton(AF_INET, address, &bytes) == 1;
    if (!is_four && inet_pton(AF_INET6, address, &bytes) != 1) {
        yaml_fail(file, node, "give an IP address of this machine, or 0.0.0.0 for all of them");
    }
    bool is_any = IN6_IS_ADDR_UNSPECIFIED(&bytes);
    int port = yaml_integer(file, yaml_optional(file, listen, "port"), 1, UINT16_MAX, 0);
    if (!port && has_remote_bench(lab)) {
        yaml_fail(
            file, listen ? listen : yaml_root(file),
            "a remote bench must know where the master is; give listen an address and a port");
    }
    json_set_text(lab, "address", address);
    json_set_integer(lab, "port", port);
    json_set_text(lab, "local_address", !is_any ? address : is_four ? LOOPBACK : "::1");
    json_set_text(
        lab, "host",
        read_word(file, yaml_optional(file, listen, "host"), is_any ? g_get_host_name() : address));
}

static int read_minute_of_day(struct yaml_file *file, yaml_node_t *node)
{
    const char *text = yaml_text(file, node, "02:00");
    if (!g_regex_match_simple("^([01]?[0-9]|2[0-3]):[0-5][0-9]\\z", text, G_REGEX_RAW, 0)) {
        yaml_fail(file, node, "give a time of day from 00:00 to 23:59");
        return 0;
    }
    return (int)(60 * g_ascii_strtoll(text, NULL, 10) +
                 g_ascii_strtoll(strchr(text, ':') + 1, NULL, 10));
}

/* As for git, a colon before the first slash makes it an address. */
static char *read_repository(struct yaml_file *file, yaml_node_t *node)
{
    const char *text = read_word(file, node, "");
    if (text[strcspn(text, ":/")] == ':') {
        return g_strdup(text);
    }
    char *folder = lab_path(file, text);
    if (!g_file_test(folder, G_FILE_TEST_IS_DIR)) {
        yaml_fail(file, node, "%s is no folder; give the path or the URL of a git repository",
                  folder);
    }
    return folder;
}

static void read_drivers(struct yaml_file *file, yaml_node_t *node, json_object *drivers)
{
    yaml_allow_keys(file, node,
                    YAML_KEYS("repository", "branch", "folder", "driver", "poll_minutes"));
    g_autofree char *repository = read_repository(file, yaml_required(file, node, "repository"));
    yaml_node_t *folder_node = yaml_optional(file, node, "folder");
    const char *folder = yaml_text(file, folder_node, ".");
    if (g_regex_match_simple("^/|(^|/)\\.\\.(/|$)", folder, G_REGEX_RAW, 0)) {
        yaml_fail(file, folder_node, "give a folder within the repository");
    }
    json_set_text(drivers, "repository", repository);
    json_set_text(drivers, "branch", read_word(file, yaml_required(file, node, "branch"), ""));
    json_set_text(drivers, "folder", folder);
    json_set_text(drivers, "driver", read_word(file, yaml_required(file, node, "driver"), ""));
    json_set_number(
        drivers, "poll_s",
        60 * yaml_number(file, yaml_optional(file, node, "poll_minutes"), 0.01, 1440, 5));
}

static void read_waivers(struct yaml_file *file, yaml_node_t *node, json_object *lab)
{
    const char *name = yaml_text(file, node, NULL);
    g_autofree char *path = name ? lab_path(file, name) : NULL;
    g_autoptr(GError) cause = NULL;
    waivers_free(path ? waivers_load(path, "1970-01-01", &cause) : NULL);
    if (cause) {
        yaml_fail(file, node, "%s", cause->message);
    }
    json_set_text(lab, "waivers", path);
}

static void add_option(json_object *words, const char *option, const char *value)
{
    if (value) {
        g_autofree char *word = g_strconcat(option, "=", value, NULL);
        json_append_text(words, word);
    }
}

static void read_run_words(struct yaml_file *file, yaml_node_t *root, json_object *words)
{
    add_option(words, "--case", yaml_text(file, yaml_optional(file, root, "cases"), NULL));
    if (yaml_flag(file, yaml_optional(file, root, "strict"), false)) {
        json_append_text(words, "--strict");
    }
}

static void read_report_words(struct yaml_file *file, yaml_node_t *root, json_object *words)
{
    static const char *const occasions[] = {"alarm", "new", "always", NULL};
    yaml_node_t *occasion = yaml_optional(file, root, "notify_on");
    yaml_node_t *node = (occasion ? yaml_required : yaml_optional)(file, root, "notify");
    const char *command = yaml_text(file, node, NULL);
    if (!command) {
        return;
    }
    if (!g_shell_parse_argv(command, NULL, NULL, NULL)) {
        yaml_fail(file, node, "give a command, with each of its quotes closed");
    }
    add_option(words, "--notify", command);
    add_option(words, "--notify-on", occasions[yaml_choice(file, occasion, occasions, 0)]);
}

static void read_lab(struct yaml_file *file, const char *program, json_object *lab)
{
    yaml_node_t *root = yaml_root(file);
    yaml_allow_keys(file, root,
                    YAML_KEYS("benches", "drivers", "nightly", "results", "listen", "cases",
                              "strict", "waivers", "notify", "notify_on", "patience_hours"));
    g_autofree char *folder = lab_path(file, ".");
    g_autofree char *results =
        lab_path(file, yaml_text(file, yaml_optional(file, root, "results"), "results"));
    json_set_text(lab, "program", program);
    json_set_text(lab, "lab_folder", folder);
    json_set_text(lab, "results", results);
    lab_read_benches(file, yaml_required(file, root, "benches"), program,
                     json_add_array(lab, "benches"));
    read_listen(file, yaml_optional(file, root, "listen"), lab);
    json_set_integer(lab, "nightly_minute",
                     read_minute_of_day(file, yaml_optional(file, root, "nightly")));
    json_set_number(
        lab, "patience_s",
        3600 * yaml_number(file, yaml_optional(file, root, "patience_hours"), 0.0001, 23, 3));
    yaml_node_t *drivers = yaml_optional(file, root, "drivers");
    if (drivers) {
        read_drivers(file, drivers, json_add_object(lab, "drivers"));
    }
    read_waivers(file, yaml_optional(file, root, "waivers"), lab);
    read_run_words(file, root, json_add_array(lab, "run_words"));
    read_report_words(file, root, json_add_array(lab, "report_words"));
}

json_object *lab_file_load(const char *path, const char *program, GError **error)
{
    struct yaml_file *file = yaml_file_open(path, error);
    if (!file) {
        return NULL;
    }
    g_autoptr(json_object) lab = json_object_new_object();
    read_lab(file, program, lab);
    bool sound = yaml_file_ok(file, error);
    yaml_file_free(file);
    return sound ? g_steal_pointer(&lab) : NULL;
}
