/* `lot close`, `lot certificate` and `lot verify`. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "host/base/files.h"
#include "host/cli/lot/lot_commands.h"
#include "host/jobs/lot/decision.h"
#include "host/jobs/lot/document.h"
#include "host/jobs/lot/lot_text.h"
#include "host/jobs/lot/names.h"
#include "host/jobs/lot/verification.h"
#include "reports/certificate/certificate.h"

#define CERTIFICATE_OPTION(target) \
    OUTPUT_OPTION(target, "The certificate's file (default: under the results folder)")

/* The id keeps apart two names that differ only in what a file's name cannot hold. The
 * certificate of a broken seal must not replace the one that was issued. */
static char *usual_path(const struct lot *lot, bool broken)
{
    g_autofree char *folder = g_build_filename(lot->store->folder, "certificates", NULL);
    g_autofree char *name = g_str_to_ascii(lot->name, "C");
    g_strcanon(name, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "-", '_');
    g_mkdir_with_parents(folder, 0777); /* if not, the write says why */
    return g_strdup_printf("%s/%" PRId64 "-%.100s%s.html", folder, lot->id, name,
                           broken ? ".broken" : "");
}

/* False if the seal is broken. */
static bool issue(const struct lot *lot, const char *given_path, bool json, GError **error)
{
    g_autoptr(json_object) document = lot_document(lot, DOCUMENT_WITH_EVIDENCE, error);
    if (!document) {
        return false;
    }
    bool broken = field(document, "seal") && !field_flag(field(document, "seal"), "intact");
    g_autofree char *page = certificate_render(document);
    g_autofree char *path = given_path ? g_strdup(given_path) : usual_path(lot, broken);
    if (!file_write(path, page, strlen(page), error)) {
        g_prefix_error(
            error,
            "the lot is stored, but its certificate needs 'panelrig lot certificate -o FILE': ");
    } else if (json) {
        FOR_EACH_ITEM (photograph, field(document, "photographs")) {
            json_set_text(photograph, "image", NULL);
        }
        json_set_text(document, "certificate", path);
        json_print(document);
    } else {
        print_lot_progress(document);
        printf("Certificate: %s\n", path);
    }
    return !broken;
}

static int run_close(const struct cli_command *command, char ***arguments, GError **error)
{
    g_autofree char *withdrawal = NULL;
    g_autofree char *note = NULL;
    g_autofree char *given_inspector = NULL;
    g_autofree char *path = NULL;
    const GOptionEntry own[] = {
        TEXT_OPTION("withdraw", &withdrawal, "Give the lot up without a decision", "REASON"),
        TEXT_OPTION("note", &note, "A remark for the certificate", "TEXT"),
        INSPECTOR_OPTION(&given_inspector),
        CERTIFICATE_OPTION(&path),
        {0}};
    g_auto(options_t) options = {0};
    g_auto(held_lot_t) held = {0};
    if (!options_parse(command, (struct usage){OPTION_RESULTS | OPTION_JSON, own, 0, 1}, arguments,
                       &options, error) ||
        !remark_check("--withdraw", withdrawal, error) || !remark_check("--note", note, error) ||
        !hold_lot(&options, options.operands[0], &held, error)) {
        return EXIT_BAD_INPUT;
    }
    const char *inspector = inspector_name(given_inspector, error);
    if (inspector && lot_close(held.lot, inspector, withdrawal, note, error)) {
        issue(held.lot, path, options.json, error);
    }
    return (int)lot_exit_status(held.lot);
}

static int run_certificate(const struct cli_command *command, char ***arguments, GError **error)
{
    g_autofree char *path = NULL;
    const GOptionEntry own[] = {CERTIFICATE_OPTION(&path), {0}};
    g_auto(options_t) options = {0};
    g_auto(held_lot_t) held = {0};
    if (options_parse(command, (struct usage){OPTION_RESULTS | OPTION_JSON, own, 0, 1}, arguments,
                      &options, error) &&
        hold_lot(&options, options.operands[0], &held, error)) {
        return issue(held.lot, path, options.json, error) ? EXIT_PASS : EXIT_FAIL;
    }
    return EXIT_BAD_INPUT;
}

static int run_verify(const struct cli_command *command, char ***arguments, GError **error)
{
    g_autofree char *digest = NULL;
    const GOptionEntry own[] = {
        TEXT_OPTION("digest", &digest,
                    "The seal on a printed certificate, or its first 16 digits or more", "HEX"),
        {0}};
    g_auto(options_t) options = {0};
    g_autoptr(store_t) store =
        options_parse(command, (struct usage){OPTION_RESULTS | OPTION_JSON, own, 0, 1}, arguments,
                      &options, error)
            ? store_open(options_results_folder(&options), STORE_EXISTING, error)
            : NULL;
    g_autoptr(json_object) document =
        store ? lots_verify(store, options.operands[0], digest, error) : NULL;
    enum verdict verdict = VERDICT_FAIL;
    if (!document || !verdict_from_name(json_text(document, "verdict"), &verdict)) {
        return EXIT_BAD_INPUT;
    }
    (options.json ? json_print : print_verification)(document);
    return (int)exit_status_of_verdict(verdict);
}

const struct cli_command lot_close_command = {
    "lot close",     0,        "[LOT]", "Make the decision final, and write the certificate",
    LOT_EXIT_STATUS, run_close};

const struct cli_command lot_certificate_command = {
    "lot certificate",
    0,
    "[LOT]",
    "Write the certificate again, or a draft for an open lot",
    "It is one HTML file, which a browser prints on A4. If the seal is broken the certificate\n"
    "says so, and the exit status is 1.\n",
    run_certificate};

const struct cli_command lot_verify_command = {
    "lot verify",
    0,
    "[LOT]",
    "Check that a closed lot and its evidence are as they were sealed",
    "Without LOT it checks every closed lot, or finds the one that has the digest. Whoever can "
    "edit\n"
    "the store can also seal it anew: only a digest that was kept elsewhere shows that.\n"
    "Exit status: 0 intact, 1 broken, 3 no seal to check.\n\n"
    "Example:\n  panelrig lot verify PO-1182 --digest '9f2c41d0 7be3a518'\n",
    run_verify};
