#include "host/jobs/lot/opening.h"

#include "host/jobs/lot/criteria.h"
#include "host/jobs/lot/names.h"
#include "host/jobs/lot/sampling/switching.h"

void delivery_clear(struct delivery *delivery)
{
    char *const texts[] = {delivery->supplier,          delivery->size,
                           delivery->standard,          delivery->level,
                           delivery->aqls[CLASS_MAJOR], delivery->aqls[CLASS_MINOR],
                           delivery->severity,          delivery->reason,
                           delivery->resubmits};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        g_free(texts[i]);
    }
    g_strfreev(delivery->required);
    g_strfreev(delivery->critical);
}

/* Leaves `index` alone if the option was not given. */
static bool choose(const char *option, const char *given, const char *const *names, int *index,
                   GError **error)
{
    *index = given ? sampling_name_index(names, given) : *index;
    if (given && *index < 0) {
        g_autofree char *list = g_strjoinv(", ", (char **)names);
        return input_error(error, "%s %s: use one of: %s", option, given, list);
    }
    return true;
}

static bool choose_table(const struct inspection *inspection, const struct delivery *delivery,
                         struct lot_plan *plan, GError **error)
{
    guint64 size = 0;
    if (!delivery->size ||
        !g_ascii_string_to_unsigned(delivery->size, 10, SMALLEST_LOT, LARGEST_LOT, &size, NULL)) {
        return input_error(error, "--size: give the number of units in the lot, from %d to %d",
                           SMALLEST_LOT, LARGEST_LOT);
    }
    int standard = STANDARD_MIL;
    int *major = &plan->classes[CLASS_MAJOR].aql;
    int *minor = &plan->classes[CLASS_MINOR].aql;
    *plan = (struct lot_plan){.size = (int)size, .level = inspection->level};
    *major = inspection->aqls[CLASS_MAJOR];
    *minor = inspection->aqls[CLASS_MINOR];
    if (!choose("--standard", delivery->standard, standard_names, &standard, error) ||
        !choose("--level", delivery->level, level_names, &plan->level, error) ||
        !choose("--major-aql", delivery->aqls[CLASS_MAJOR], aql_names, major, error) ||
        !choose("--minor-aql", delivery->aqls[CLASS_MINOR], aql_names, minor, error)) {
        return false;
    }
    bool is_the_profiles = plan->level == inspection->level &&
                           *major == inspection->aqls[CLASS_MAJOR] &&
                           *minor == inspection->aqls[CLASS_MINOR];
    plan->source = is_the_profiles ? inspection->plan_source : "chosen by the inspector";
    plan->standard = (enum standard)standard;
    if (standard != STANDARD_C0) {
        plan->code_letter = sampling_code_letter(plan->size, plan->level);
        return true;
    }
    plan->code_letter = '-';
    return (!delivery->level && g_strcmp0(delivery->severity, "reduced") != 0) ||
           input_error(error, "--standard c0 has no levels and no reduced plans; leave %s out",
                       delivery->level ? "--level" : "--severity");
}

static const char *level_of(const struct lot_plan *plan)
{
    return plan->standard == STANDARD_C0 ? "-" : level_names[plan->level];
}

/* Rehearsals have a history of their own, and never touch that of real deliveries. */
static struct switching follow_history(struct store *store, const struct part *part,
                                       const struct delivery *delivery, enum defect_class class,
                                       struct lot_plan *plan)
{
    struct switching state = switching_start();
    g_autofree char *supplier = name_key(delivery->supplier);
    g_autoptr(sqlite3_stmt) row =
        sql_query(store,
                  "SELECT rehearsal, severity, ordered, sample_size, accept, reject,"
                  " CASE WHEN resubmits IS NULL THEN coalesce(charged, defectives) END FROM lots"
                  " JOIN lot_classes ON lot_classes.lot_id = id JOIN lot_rehearsals USING (lot_id)"
                  " WHERE supplier_key = ? AND part = ? AND class = ? AND decision IS NOT NULL"
                  " ORDER BY closing_order",
                  SQL_VALUES(sql_text(supplier), sql_text(part->id), sql_text(class_names[class])));
    plan->past_lots = plan->rehearsals_left_out = 0;
    while (sql_next_row(store, row)) {
        bool rehearsal = sqlite3_column_int(row, 0);
        plan->rehearsals_left_out += rehearsal && !delivery->rehearsal;
        if (rehearsal == (delivery->rehearsal != 0)) {
            bool counts = sqlite3_column_type(row, 6) != SQLITE_NULL;
            struct past_lot lot = {
                MAX(0, sampling_name_index(scrutiny_names, sql_column_text(row, 1))),
                sqlite3_column_int(row, 2),
                {sqlite3_column_int(row, 3), sqlite3_column_int(row, 4),
                 sqlite3_column_int(row, 5)},
                counts ? sqlite3_column_int(row, 6) : NOT_COUNTED};
            switching_follow(&state, &lot);
            plan->past_lots++;
        }
    }
    return state;
}

/* An order applies to each class whose history allows it, and there must be one. */
static bool follow_rules(struct store *store, const struct part *part,
                         const struct delivery *delivery, int wanted, struct lot_plan *plan,
                         GError **error)
{
    bool obeyed = wanted < 0;
    for (int class = 0; class < SAMPLED_CLASS_COUNT; class ++) {
        struct switching state = follow_history(store, part, delivery, class, plan);
        if (state.discontinued && wanted != SCRUTINY_TIGHTENED) {
            return input_error(
                error,
                "acceptance of %s from %s has stopped: %s for %s defects. Once the"
                " supplier has acted, resume with --severity tightened --reason TEXT",
                part->id, delivery->supplier, state.why, class_names[class]);
        }
        bool allowed = wanted >= 0 && switching_allows(&state, plan->standard, wanted);
        struct class_plan *chosen = &plan->classes[class];
        chosen->ordered = allowed && (wanted != (int)state.scrutiny || state.discontinued);
        chosen->scrutiny = chosen->ordered ? (enum scrutiny)wanted : state.scrutiny;
        chosen->why = !chosen->ordered   ? state.why
                      : delivery->reason ? delivery->reason
                                         : "asked for";
        chosen->may_reduce = !chosen->ordered && switching_allows_reduced(&state, plan->standard);
        obeyed |= allowed;
    }
    return sql_ok(store, error) &&
           (obeyed || input_error(error,
                                  "--severity %s: the history of %s does not allow it; leave the"
                                  " option out to follow the switching rules",
                                  delivery->severity, delivery->supplier));
}

bool lot_plan_choose(struct store *store, const struct part *part, const struct delivery *delivery,
                     struct lot_plan *plan, GError **error)
{
    int wanted = -1;
    if (!choose_table(part->inspection, delivery, plan, error) ||
        !choose("--severity", delivery->severity, scrutiny_names, &wanted, error) ||
        (store && !follow_rules(store, part, delivery, wanted, plan, error))) {
        return false;
    }
    for (int class = 0; class < SAMPLED_CLASS_COUNT; class ++) {
        struct class_plan *chosen = &plan->classes[class];
        if (!store) {
            chosen->scrutiny = wanted < 0 ? SCRUTINY_NORMAL : (enum scrutiny)wanted;
        }
        if (plan->standard == STANDARD_C0) {
            chosen->scrutiny = MAX(chosen->scrutiny, SCRUTINY_NORMAL);
            chosen->plan = sampling_zero_plan(chosen->scrutiny, plan->size, chosen->aql);
        } else {
            chosen->plan =
                sampling_plan(plan->standard, chosen->scrutiny, plan->code_letter, chosen->aql);
        }
    }
    return true;
}

json_object *lot_plan_to_json(const struct lot_plan *plan, const struct part *part)
{
    json_object *document = json_new_document();
    json_set_text(document, "part", part->id);
    json_set_integer(document, "size", plan->size);
    json_set_text(document, "standard", standard_titles[plan->standard]);
    json_set_text(document, "level", level_of(plan));
    json_set_text(document, "code_letter", (char[]){plan->code_letter, 0});
    json_set_text(document, "plan_source", plan->source);
    json_set_flag(document, "assumed", g_str_equal(plan->source, ASSUMED_SOURCE));
    json_object *classes = json_add_object(document, "classes");
    for (int class = 0; class < SAMPLED_CLASS_COUNT; class ++) {
        const struct class_plan *chosen = &plan->classes[class];
        json_object *entry = json_add_object(classes, class_names[class]);
        json_set_text(entry, "aql", aql_names[chosen->aql]);
        json_set_text(entry, "severity", scrutiny_names[chosen->scrutiny]);
        json_set_text(entry, "why", chosen->why);
        json_set_integer(entry, "sample_size", MIN(plan->size, chosen->plan.sample_size));
        json_set_integer(entry, "table_sample_size", chosen->plan.sample_size);
        json_set_integer(entry, "accept", chosen->plan.accept);
        json_set_integer(entry, "reject", chosen->plan.reject);
        json_set_flag(entry, "may_reduce", chosen->may_reduce);
    }
    return document;
}

bool lot_check_opening(const struct lot_opening *opening, const struct part *part,
                       const struct delivery *delivery, GError **error)
{
    if (opening->bus && part->panels->len > 1) {
        return input_error(error, "--bus: each panel of %s has its own bus; leave it out",
                           part->id);
    }
    struct lot_plan plan;
    g_autoptr(GArray) items =
        criteria_choose(part->inspection, delivery->required, delivery->critical, error);
    return items && name_check("the lot's name", opening->name, error) &&
           name_check("--supplier", delivery->supplier, error) &&
           remark_check("--reason", delivery->reason, error) &&
           profile_choose_bus(part->panels->pdata[0], opening->bus, error) &&
           profiles_apply_settings((struct profile **)part->panels->pdata, part->panels->len,
                                   opening->settings, error) &&
           lot_plan_choose(NULL, part, delivery, &plan, error);
}

static void add_plans(struct store *store, int64_t lot, const struct lot_plan *plan)
{
    for (int class = 0; class < SAMPLED_CLASS_COUNT; class ++) {
        const struct class_plan *chosen = &plan->classes[class];
        sql_run(store,
                "INSERT INTO lot_classes (lot_id, class, aql, severity, ordered, why, sample_size,"
                " accept, reject) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
                SQL_VALUES(sql_integer(lot), sql_text(class_names[class]),
                           sql_text(aql_names[chosen->aql]),
                           sql_text(scrutiny_names[chosen->scrutiny]), sql_integer(chosen->ordered),
                           sql_text(chosen->why), sql_integer(chosen->plan.sample_size),
                           sql_integer(chosen->plan.accept), sql_integer(chosen->plan.reject)));
    }
}

static int64_t add_lot(struct store *store, const struct lot_opening *opening,
                       const struct part *part, const struct delivery *delivery,
                       const struct lot_plan *plan, int64_t resubmitted)
{
    g_autofree char *name = name_trimmed(opening->name);
    g_autofree char *key = name_key(name);
    g_autofree char *supplier = name_trimmed(delivery->supplier);
    g_autofree char *supplier_key = name_key(supplier);
    g_autofree char *settings =
        opening->settings ? g_strjoinv("\n", opening->settings) : g_strdup("");
    const char code_letter[] = {plan->code_letter, 0};
    return sql_run(
        store,
        "INSERT INTO lots (name, name_key, supplier, supplier_key, part, part_name, module, bus,"
        " settings, size, standard, level, code_letter, plan_source, classes_source, conditions,"
        " uses_bench, opened_as_rehearsal, resubmits, opened_by, reliability_source, rules,"
        " opened_at) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, "
        "?, " SQL_NOW ") RETURNING id",
        SQL_VALUES(sql_text(name), sql_text(key), sql_text(supplier), sql_text(supplier_key),
                   sql_text(part->id), sql_text(part->name), sql_text(part->module),
                   sql_text(opening->bus), sql_text(settings), sql_integer(plan->size),
                   sql_text(standard_titles[plan->standard]), sql_text(level_of(plan)),
                   sql_text(code_letter), sql_text(plan->source),
                   sql_text(part->inspection->classes_source),
                   sql_text(part->inspection->conditions), sql_integer(!delivery->without_bench),
                   sql_integer(delivery->rehearsal != 0), sql_integer_if(resubmitted, resubmitted),
                   sql_text(opening->inspector), sql_text(part->inspection->reliability_source),
                   sql_integer(RULES_EVERY_DEFECT)));
}

/* Its id, or 0. Only a lot that was rejected can escape the history by coming again. */
static int64_t resubmitted_lot(struct store *store, const struct part *part,
                               const struct delivery *delivery)
{
    g_autofree char *key = name_key(delivery->resubmits ? delivery->resubmits : "");
    g_autofree char *supplier = name_key(delivery->supplier);
    return sql_run(store,
                   "SELECT id FROM lots WHERE name_key = ? AND supplier_key = ? AND part = ?"
                   " AND decision = 'rejected'",
                   SQL_VALUES(sql_text(key), sql_text(supplier), sql_text(part->id)));
}

static bool may_open(struct store *store, const struct lot_opening *opening,
                     const struct delivery *delivery, const struct lot_plan *plan, GError **error)
{
    g_autofree char *key = name_key(opening->name);
    if (sql_run(store, "SELECT id FROM lots WHERE name_key = ?", SQL_VALUES(sql_text(key)))) {
        return input_error(error, "there is a lot '%s' already; choose another name",
                           opening->name);
    }
    bool ordered = plan->classes[CLASS_MAJOR].ordered || plan->classes[CLASS_MINOR].ordered;
    return !ordered || delivery->reason ||
           input_error(
               error, "--severity %s is a decision that the certificate records; add --reason TEXT",
               delivery->severity);
}

bool lot_open(struct store *store, const struct lot_opening *opening, const struct part *part,
              const struct delivery *delivery, struct lot_plan *plan, GError **error)
{
    g_autoptr(GArray) items =
        criteria_choose(part->inspection, delivery->required, delivery->critical, error);
    if (!items) {
        return false;
    }
    sql_begin(store);
    if (!lot_plan_choose(store, part, delivery, plan, error) ||
        !may_open(store, opening, delivery, plan, error)) {
        return lot_roll_back(store);
    }
    int64_t resubmitted = resubmitted_lot(store, part, delivery);
    if (delivery->resubmits && !resubmitted) {
        error_set(error, EXIT_BAD_INPUT,
                  "--resubmits %s: name a rejected lot of this supplier and part",
                  delivery->resubmits);
        return lot_roll_back(store);
    }
    int64_t lot = add_lot(store, opening, part, delivery, plan, resubmitted);
    add_plans(store, lot, plan);
    criteria_store(store, lot, items, part->inspection->requirements);
    return sql_commit(store, error);
}
