/* `lot suppliers`. */
#include "reports/suppliers/suppliers.h"

#include <stdio.h>
#include <string.h>

#include "host/base/files.h"
#include "host/base/text.h"
#include "host/cli/lot/lot_commands.h"
#include "host/jobs/lot/suppliers.h"

static void print_supplier(json_object *supplier)
{
    g_autofree char *name = printable_text(json_text(supplier, "supplier"));
    json_object *rate = field(supplier, "acceptance_rate");
    g_autofree char *share =
        rate ? g_strdup_printf("%.0f %%", 100 * json_object_get_double(rate)) : g_strdup("-");
    printf("%4d  %8d  %13d  %8d  %5s  %s\n", (int)json_integer(supplier, "closed"),
           (int)json_integer(supplier, "accepted"), (int)json_integer(supplier, "by_concession"),
           (int)json_integer(supplier, "rejected"), share, name);
}

static void print_suppliers(json_object *document)
{
    puts("Lots  Accepted  By concession  Rejected   Rate  Supplier");
    FOR_EACH_ITEM (supplier, field(document, "suppliers")) {
        print_supplier(supplier);
    }
    FOR_EACH_ITEM (supplier, field(document, "suppliers")) {
        FOR_EACH_ITEM (lot, field(supplier, "lots")) {
            g_autofree char *name = printable_text(json_text(lot, "lot"));
            if (!field_flag(lot, "seal_intact")) {
                printf("The seal of lot %s is broken; see 'panelrig lot verify'.\n", name);
            }
        }
    }
    printf("Page: %s\n", json_text(document, "page"));
}

static int run(const struct cli_command *command, char ***arguments, GError **error)
{
    g_autofree char *supplier = NULL;
    g_autofree char *path = NULL;
    gboolean rehearsal = false;
    const GOptionEntry own[] = {
        TEXT_OPTION("supplier", &supplier, "Only this one", "NAME"),
        FLAG_OPTION("rehearsal", &rehearsal, "The rehearsals, in place of the real lots"),
        OUTPUT_OPTION(&path, "The page's file (default: suppliers.html in the results folder)"),
        {0}};
    g_auto(options_t) options = {0};
    g_autoptr(store_t) store =
        options_parse(command, (struct usage){OPTION_RESULTS | OPTION_JSON, own}, arguments,
                      &options, error)
            ? store_open(options_results_folder(&options), STORE_EXISTING, error)
            : NULL;
    g_autoptr(json_object) document =
        store ? suppliers_document(store, supplier, rehearsal, error) : NULL;
    if (!document) {
        return EXIT_BAD_INPUT;
    }
    g_autofree char *page = suppliers_render(document);
    path = path ? path : g_build_filename(options_results_folder(&options), "suppliers.html", NULL);
    if (!file_write(path, page, strlen(page), error)) {
        g_prefix_error(error, "name another file for the page with -o: ");
        return EXIT_BAD_INPUT;
    }
    json_set_text(document, "page", path);
    (options.json ? json_print : print_suppliers)(document);
    return EXIT_PASS;
}

const struct cli_command lot_suppliers_command = {
    "lot suppliers",
    0,
    "",
    "Show each supplier's record, and write a page of it",
    "The page has the acceptance rate, the defects by kind, and the margins from lot to lot.\n"
    "The rate is the share of first submissions that were accepted without a concession.\n",
    run};
