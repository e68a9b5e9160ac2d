#include "host/store/merge.h"

#include <inttypes.h>
#include <stdio.h>

#include "host/base/json.h"
#include "host/base/terminal.h"
#include "host/base/text.h"
#include "host/cli/cli.h"
#include "reports/data/fields.h"

/* A store may also be named by its database. */
static struct store *open_source(const char *path, GError **error)
{
    g_autofree char *name = g_path_get_basename(path);
    g_autofree char *folder =
        g_str_equal(name, "results.db") ? g_path_get_dirname(path) : g_strdup(path);
    return store_open(folder, STORE_UNTOUCHED, error);
}

static const char *plural(int64_t count)
{
    return count == 1 ? "" : "s";
}

static void warn(const char *source, struct merge_totals totals, json_object *refused)
{
    FOR_EACH_ITEM (lot, refused) {
        g_autofree char *name = printable_text(json_text(lot, "lot"));
        g_autofree char *reason = printable_text(json_text(lot, "reason"));
        say("%s: lot %s is not merged, since %s; keep that store", source, name, reason);
    }
    if (totals.lost_captures) {
        say("%s: %" PRId64 " captures are missing or damaged; their results came without them",
            source, totals.lost_captures);
    }
}

static void tell(const char *source, struct merge_totals totals, json_object *refused,
                 json_object *list)
{
    if (!list) {
        printf("%s: %" PRId64 " run%s merged, %" PRId64 " here already.\n", source, totals.runs,
               plural(totals.runs), totals.known_runs);
        if (totals.lots || totals.known_lots) {
            printf("%s: %" PRId64 " lot%s merged, %" PRId64 " here already.\n", source, totals.lots,
                   plural(totals.lots), totals.known_lots);
        }
        return;
    }
    json_object *entry = json_append_object(list);
    json_set_text(entry, "source", source);
    json_set_integer(entry, "runs", totals.runs);
    json_set_integer(entry, "known_runs", totals.known_runs);
    json_set_integer(entry, "lots", totals.lots);
    json_set_integer(entry, "known_lots", totals.known_lots);
    field_copy(entry, "refused_lots", refused);
    json_set_integer(entry, "unit_runs_left", totals.units_left);
    json_set_integer(entry, "lost_captures", totals.lost_captures);
}

static int run(const struct cli_command *command, char ***arguments, GError **error)
{
    g_auto(options_t) options = {0};
    if (!options_parse(command, (struct usage){OPTION_JSON | OPTION_RESULTS, NULL, 1, SIZE_MAX},
                       arguments, &options, error)) {
        return EXIT_BAD_INPUT;
    }
    /* All are opened first, so that a mistyped one changes nothing. */
    g_autoptr(GPtrArray) sources = g_ptr_array_new_with_free_func((GDestroyNotify)store_close);
    for (size_t i = 0; i < options.operand_count; i++) {
        g_ptr_array_add(sources, open_source(options.operands[i], error));
        if (!sources->pdata[i]) {
            return EXIT_BAD_INPUT;
        }
    }
    g_autoptr(store_t) store = store_open(options_results_folder(&options), STORE_CREATE, error);
    g_autoptr(json_object) document = json_new_document();
    json_object *list = options.json ? json_add_array(document, "merged") : NULL;
    enum exit_status status = EXIT_PASS;
    for (size_t i = 0; i < sources->len; i++) {
        struct merge_totals totals = {0};
        g_autoptr(json_object) refused = json_object_new_array();
        if (!store || !store_merge(store, sources->pdata[i], &totals, refused, error)) {
            return EXIT_BAD_INPUT;
        }
        warn(options.operands[i], totals, refused);
        tell(options.operands[i], totals, refused, list);
        status = item_count(refused) ? EXIT_BAD_INPUT : status;
    }
    if (list) {
        json_print(document);
    }
    return (int)status;
}

const struct cli_command merge_command = {
    "merge",
    54,
    "DIR...",
    "Gather the runs and lots of other results folders into this one",
    "Runs get new numbers and keep their UUIDs, so merging again adds only what is new. Captures\n"
    "come along, and so does a baseline where there is none yet. Lots keep their seals.\n"
    "One that cannot come is named, and the exit status is then 2.\n\n"
    "Example:\n  panelrig merge /mnt/bench1/results /mnt/bench2/results --results all\n",
    run};
