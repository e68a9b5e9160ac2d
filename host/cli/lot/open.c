/* `lot plan` and `lot open`. */
#include <stdio.h>

#include "host/base/terminal.h"
#include "host/cli/lot/lot_commands.h"
#include "host/jobs/lot/lot_text.h"
#include "host/jobs/lot/opening.h"
#include "host/jobs/lot/suppliers.h"

#define DELIVERY_OPTIONS(delivery)                                                           \
    TEXT_OPTION("size", &(delivery).size, "The number of units in the lot", "N"),            \
        TEXT_OPTION("supplier", &(delivery).supplier, "Whose history decides the severity",  \
                    "NAME"),                                                                 \
        TEXT_OPTION("level", &(delivery).level,                                              \
                    "S-1 to S-4, I, II or III (default: the profile's)", "L"),               \
        TEXT_OPTION("severity", &(delivery).severity, "normal, tightened or reduced", "S"),  \
        TEXT_OPTION(                                                                         \
            "standard", &(delivery).standard,                                                \
            "mil for MIL-STD-105E (default), iso for ISO 2859-1, or c0 for zero acceptance", \
            "NAME"),                                                                         \
        TEXT_OPTION("major-aql", &(delivery).aqls[CLASS_MAJOR],                              \
                    "In place of the profile's, 0.10 to 6.5", "AQL"),                        \
        TEXT_OPTION("minor-aql", &(delivery).aqls[CLASS_MINOR], "Likewise", "AQL"),          \
        FLAG_OPTION("rehearsal", &(delivery).rehearsal,                                      \
                    "Follow the history of rehearsals, not of real lots")

static struct part *named_part(const struct options *options, GError **error)
{
    if (!options->module) {
        error_set(error, EXIT_BAD_INPUT, "--module is missing; 'panelrig modules' lists them");
        return NULL;
    }
    return part_load(options->module, error);
}

static void print_plan(const struct lot_plan *plan, const struct part *part, const char *lot,
                       bool json)
{
    g_autoptr(json_object) document = lot_plan_to_json(plan, part);
    if (lot) {
        json_set_text(document, "lot", lot);
    }
    if (json) {
        json_print(document);
    } else {
        print_lot_plan(document);
    }
    if (plan->rehearsals_left_out > 0) {
        say("rehearsals are no part of the supplier's history (%d left out); --rehearsal follows "
            "theirs",
            plan->rehearsals_left_out);
    }
}

static void warn_of_twins(struct store *store, const char *supplier)
{
    g_autoptr(json_object) twins = store ? supplier_twins(store, supplier) : NULL;
    FOR_EACH_ITEM (twin, twins) {
        say("the supplier '%s' is nearly '%s', but each has a history of its own; if they are one,"
            " keep to one spelling, and withdraw a lot that was opened under the other",
            supplier, json_object_get_string(twin));
    }
}

static int run_plan_command(const struct cli_command *command, char ***arguments, GError **error)
{
    g_auto(delivery_t) delivery = {0};
    g_auto(options_t) options = {0};
    const GOptionEntry own[] = {DELIVERY_OPTIONS(delivery), {0}};
    struct usage usage = {OPTION_MODULE | OPTION_RESULTS | OPTION_JSON, own};
    g_autoptr(part_t) part = options_parse(command, usage, arguments, &options, error)
                                 ? named_part(&options, error)
                                 : NULL;
    g_autoptr(store_t) store =
        part && delivery.supplier
            ? store_open(options_results_folder(&options), STORE_EXISTING, error)
            : NULL;
    struct lot_plan plan;
    if (!part || (delivery.supplier && !store) ||
        !lot_plan_choose(store, part, &delivery, &plan, error)) {
        return EXIT_BAD_INPUT;
    }
    print_plan(&plan, part, NULL, options.json);
    warn_of_twins(store, delivery.supplier);
    return EXIT_PASS;
}

static int run_open(const struct cli_command *command, char ***arguments, GError **error)
{
    g_auto(delivery_t) delivery = {0};
    g_auto(options_t) options = {0};
    g_autofree char *inspector = NULL;
    const GOptionEntry own[] = {
        DELIVERY_OPTIONS(delivery),
        TEXT_OPTION("reason", &delivery.reason, "Why --severity departs from the switching rules",
                    "TEXT"),
        TEXT_OPTION("resubmits", &delivery.resubmits, "The rejected lot that this is again", "LOT"),
        FLAG_OPTION("without-bench", &delivery.without_bench, "Visual checks and readings only"),
        LIST_OPTION("require", &delivery.required, "Readings that every unit must have, or all",
                    "NAME,..."),
        LIST_OPTION("critical", &delivery.critical,
                    "Checks or readings of which one failure rejects the lot", "NAME,..."),
        INSPECTOR_OPTION(&inspector),
        {0}};
    struct usage usage = {OPTION_MODULE | OPTION_BUS | OPTION_SET | OPTION_RESULTS | OPTION_JSON,
                          own, 1, 1};
    g_autoptr(part_t) part = options_parse(command, usage, arguments, &options, error)
                                 ? named_part(&options, error)
                                 : NULL;
    if (!part) {
        return EXIT_BAD_INPUT;
    }
    struct lot_opening opening = {options.operands[0], inspector_name(inspector, error),
                                  options.bus, options.settings};
    g_autoptr(store_t) store =
        opening.inspector && lot_check_opening(&opening, part, &delivery, error)
            ? store_open(options_results_folder(&options), STORE_CREATE, error)
            : NULL;
    struct lot_plan plan;
    if (!store || !lot_open(store, &opening, part, &delivery, &plan, error)) {
        return EXIT_BAD_INPUT;
    }
    print_plan(&plan, part, opening.name, options.json);
    warn_of_twins(store, delivery.supplier);
    if (!options.json) {
        printf("Lot %s is open; this supplier has %d before it for this part. 'panelrig lot test' "
               "begins.\n",
               opening.name, plan.past_lots);
    }
    return EXIT_PASS;
}

const struct cli_command lot_plan_command = {
    "lot plan",
    0,
    "",
    "Tell how many units to test, and how many may be defective",
    "With --supplier, the severity follows that supplier's stored lots.\n\n"
    "Example:\n  panelrig lot plan --module htm240128a --size 500\n",
    run_plan_command};

const struct cli_command lot_open_command = {
    "lot open",
    0,
    "LOT",
    "Take a delivery in, and fix its plan",
    "LOT is your name for it, such as the number of the delivery note.\n\n"
    "Example:\n  panelrig lot open PO-1182 --supplier Acme --module pcog12864p --size 200\n",
    run_open};
