#include "host/cli/lab_report.h"

#include <stdio.h>

#include "host/base/text.h"

#define USUAL_MAX_AGE_HOURS 24
#define USUAL_NIGHTS 30
#define MAX_NIGHTS 366

#define NAMES_OPTION(name, target, help, placeholder)                      \
    {                                                                      \
        name, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, target, help, placeholder \
    }

GOptionEntry *lab_option_entries(struct lab_options *lab)
{
    const GOptionEntry entries[] = {
        FLAG_OPTION("lab", &lab->wanted, "Show all benches by nights, in place of one run"),
        NAMES_OPTION("expect", &lab->expected,
                     "A bench that must report (default: all in the store)", "BENCH"),
        NAMES_OPTION("expect-module", &lab->modules, "A module that some bench must run", "ID"),
        NAMES_OPTION("retired", &lab->retired, "A bench that counts no longer", "BENCH"),
        TEXT_OPTION("max-age", &lab->max_age_hours,
                    "A bench with no run in this time is silent (default: " G_STRINGIFY(
                        USUAL_MAX_AGE_HOURS) ")",
                    "HOURS"),
        TEXT_OPTION("nights", &lab->nights,
                    "How many the page shows (default: " G_STRINGIFY(USUAL_NIGHTS) ")", "N"),
        NOTIFY_OPTIONS(&lab->notifier),
        {0}};
    return g_memdup2(entries, sizeof entries);
}

void lab_options_clear(struct lab_options *lab)
{
    g_strfreev(lab->expected);
    g_strfreev(lab->retired);
    g_strfreev(lab->modules);
    g_free(lab->max_age_hours);
    g_free(lab->nights);
    notifier_clear(&lab->notifier);
}

bool lab_options_check(struct lab_options *lab, GError **error)
{
    if (!lab->wanted && (lab->expected || lab->retired || lab->modules || lab->max_age_hours ||
                         lab->nights || lab->notifier.command)) {
        return input_error(
            error,
            "--expect, --expect-module, --retired, --max-age, --nights and --notify need --lab");
    }
    for (char **name = lab->expected; name && *name; name++) {
        if (!**name || !g_utf8_validate(*name, -1, NULL)) {
            return input_error(error, "--expect needs a bench's name, in UTF-8");
        }
        if (lab->retired && g_strv_contains((const char *const *)lab->retired, *name)) {
            return input_error(error, "the bench '%s' is both expected and retired; choose one",
                               *name);
        }
    }
    return notifier_prepare(&lab->notifier, error);
}

static bool read_numbers(const struct lab_options *lab, struct lab_request *request, GError **error)
{
    double hours = USUAL_MAX_AGE_HOURS;
    double nights = USUAL_NIGHTS;
    if (lab->max_age_hours &&
        !(parse_number(lab->max_age_hours, &hours) && hours > 0 && hours <= MAX_NIGHTS * 24)) {
        return input_error(error, "--max-age: give hours above 0, and up to %d", MAX_NIGHTS * 24);
    }
    if (lab->nights && !(parse_number(lab->nights, &nights) && nights >= 1 &&
                         nights <= MAX_NIGHTS && nights == floor(nights))) {
        return input_error(error, "--nights: give a whole number from 1 to %d", MAX_NIGHTS);
    }
    request->max_age_hours = hours;
    request->nights = (int)nights;
    return true;
}

/* A lab whose benches have all failed to report has no store yet, and that is an alarm too. */
static json_object *load(const struct lab_options *lab, struct lab_output output, GError **error)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_utc();
    struct lab_request request = {lab->expected, lab->retired, lab->modules,
                                  .tolerance_percent = output.tolerance_percent, .now = now};
    g_autoptr(store_t) store =
        read_numbers(lab, &request, error)
            ? store_open(output.results_folder, lab->expected ? STORE_CREATE : STORE_EXISTING,
                         error)
            : NULL;
    return store && store_is_spared(store, output.path, error)
               ? store_read_lab(store, &request, error)
               : NULL;
}

static bool deliver(json_object *document, struct lab_output output, GError **error)
{
    const struct report_format format = {.render = output.json ? json_pretty : lab_render};
    if (output.path && !report_save(&format, document, output.path, error)) {
        return false;
    }
    g_autofree char *text =
        output.path ? g_strdup(json_text(document, "summary")) : format.render(document);
    bool is_device = output.path && g_str_has_prefix(output.path, "/dev/");
    fputs(is_device ? "" : text, stdout);
    return true;
}

int lab_report(const struct lab_options *lab, struct lab_output output, GError **error)
{
    g_autoptr(json_object) document = load(lab, output, error);
    if (!document) {
        notifier_send_error(&lab->notifier, "lab", *error);
        return EXIT_BAD_INPUT;
    }
    enum verdict verdict = VERDICT_BENCH_ERROR;
    verdict_from_name(json_text(document, "verdict"), &verdict);
    int status = (int)exit_status_of_verdict(verdict);
    g_autofree char *page = output.path ? g_canonicalize_filename(output.path, NULL) : NULL;
    struct summary summary = summary_of_lab(document, page);
    json_set_integer(document, "status", status);
    json_set_text(document, "summary", summary.text);
    if (deliver(document, output, error)) {
        status = notifier_send(&lab->notifier, summary, status);
    } else {
        notifier_send_error(&lab->notifier, "lab", *error);
    }
    g_free(summary.text);
    return status;
}
