#include "host/jobs/lot/decision.h"

#include "host/store/seal.h"

const char *const outcome_names[] = {"undecided", "accepted", "rejected", NULL};

bool is_settled(const char *state)
{
    return g_str_equal(state, "good") || g_strv_contains(class_names, state);
}

/* `defect` is NULL without one, 1 if it counts, and 0 if it does not. */
static void count_defect(struct class_standing *counts, sqlite3_stmt *row, int defect)
{
    if (sqlite3_column_type(row, defect) != SQLITE_NULL) {
        *(sqlite3_column_int(row, defect) ? &counts->defectives : &counts->conceded) += 1;
    }
}

#define DEFECT_OF(class)                                                                           \
    "(SELECT max(counts) FROM lot_defects WHERE unit_id = unit.id AND class = '" class "' AND"     \
                                                                                       " (counts " \
                                                                                       "OR "       \
                                                                                       "is_"       \
                                                                                       "conceded)" \
                                                                                       ")"

/* A unit's place in the sample plays no part, or the order of a file's rows would decide. */
static void count_units(const struct lot *lot, struct standing *standing)
{
    g_autoptr(sqlite3_stmt) row = sql_query(
        lot->store,
        "SELECT position, state, " DEFECT_OF("major") ", " DEFECT_OF("minor") ", " DEFECT_OF(
            "critical") " FROM lot_sample AS unit WHERE lot_id = ?",
        SQL_VALUES(sql_integer(lot->id)));
    while (sql_next_row(lot->store, row)) {
        bool settled = is_settled(sql_column_text(row, 1));
        standing->units++;
        standing->unsettled += !settled;
        for (int class = 0; class < CLASS_COUNT; class ++) {
            struct class_standing *counts = &standing->classes[class];
            if (lot->rules != RULES_FIRST_UNITS ||
                (settled && sqlite3_column_int(row, 0) <= counts->sample_size)) {
                counts->inspected = MIN(counts->inspected + settled, counts->sample_size);
                count_defect(counts, row, 2 + class);
            }
        }
    }
}

static void count_trials(const struct lot *lot, struct standing *standing)
{
    g_autoptr(sqlite3_stmt) row = sql_query(
        lot->store,
        "SELECT total(state = 'fail' AND NOT is_conceded), total(state = 'fail' AND is_conceded),"
        " total(state = 'incomplete' AND NOT is_conceded) FROM lot_trial_states WHERE lot_id = ?",
        SQL_VALUES(sql_integer(lot->id)));
    if (sql_next_row(lot->store, row)) {
        standing->trials_failed = sqlite3_column_int(row, 0);
        standing->trials_conceded = sqlite3_column_int(row, 1);
        standing->trials_unfinished = sqlite3_column_int(row, 2);
    }
}

/* Between its two numbers a reduced plan accepts the lot; the switching rules do the rest. */
static void decide(struct standing *standing, const struct plan *plans)
{
    bool rejected = standing->trials_failed > 0;
    bool complete = standing->unsettled == 0 && standing->trials_unfinished == 0;
    for (int class = 0; class < CLASS_COUNT; class ++) {
        struct class_standing *counts = &standing->classes[class];
        if (counts->defectives >= plans[class].reject) {
            counts->outcome = OUTCOME_REJECTED;
        } else if (counts->inspected == counts->sample_size) {
            counts->outcome = OUTCOME_ACCEPTED;
        }
        rejected |= counts->outcome == OUTCOME_REJECTED;
        complete &= counts->outcome == OUTCOME_ACCEPTED;
    }
    standing->outcome = rejected   ? OUTCOME_REJECTED
                        : complete ? OUTCOME_ACCEPTED
                                   : OUTCOME_UNDECIDED;
}

struct standing lot_standing(const struct lot *lot)
{
    struct standing standing = {0};
    for (int class = 0; class < CLASS_COUNT; class ++) {
        standing.classes[class].sample_size = MIN(lot->size, lot->plans[class].sample_size);
    }
    count_units(lot, &standing);
    count_trials(lot, &standing);
    decide(&standing, lot->plans);
    return standing;
}

/*
 * A concession takes the goods, and does not mend the supplier's record. What rejects a lot outside
 * its plans goes on that record as a rejection for major defects.
 */
static int charged(const struct lot *lot, const struct standing *standing, enum defect_class class)
{
    const struct class_standing *critical = &standing->classes[CLASS_CRITICAL];
    int found = standing->classes[class].defectives + standing->classes[class].conceded;
    bool grave = critical->defectives || critical->conceded || standing->trials_failed ||
                 standing->trials_conceded;
    return class == CLASS_MAJOR && grave ? MAX(found, lot->plans[class].reject) : found;
}

static bool is_charged_as_rejected(const struct lot *lot, const struct standing *standing,
                                   enum defect_class class)
{
    return charged(lot, standing, class) >= lot->plans[class].reject;
}

static bool may_close(const struct lot *lot, const struct standing *standing, bool withdrawn,
                      GError **error)
{
    if (withdrawn && (is_charged_as_rejected(lot, standing, CLASS_MAJOR) ||
                      is_charged_as_rejected(lot, standing, CLASS_MINOR))) {
        return input_error(error,
                           "lot %s has reached its rejection number, which belongs in the"
                           " supplier's history; close it without --withdraw",
                           lot->name);
    }
    if (!withdrawn && standing->outcome == OUTCOME_UNDECIDED && !lot->store->error) {
        error_set(error, EXIT_INCONCLUSIVE,
                  "lot %s is not decided, with %d still to test and %d to settle; see 'panelrig lot"
                  " status', or give it up with --withdraw REASON",
                  lot->name, MAX(0, lot_sample_size(lot) - standing->units),
                  standing->unsettled + standing->trials_unfinished);
        return false;
    }
    return true;
}

bool lot_close(struct lot *lot, const char *inspector, const char *withdrawal, const char *note,
               GError **error)
{
    sql_begin(lot->store);
    struct standing standing = lot_standing(lot);
    if (!lot_check_open(lot, error) || !may_close(lot, &standing, withdrawal, error)) {
        return lot_roll_back(lot->store);
    }
    for (int class = 0; class < SAMPLED_CLASS_COUNT; class ++) {
        const struct class_standing *counts = &standing.classes[class];
        bool decided = !withdrawal && counts->outcome != OUTCOME_UNDECIDED;
        sql_run(lot->store,
                "UPDATE lot_classes SET defectives = ?, charged = ? WHERE lot_id = ? AND class = ?",
                SQL_VALUES(sql_integer_if(decided, counts->defectives),
                           sql_integer_if(decided || is_charged_as_rejected(lot, &standing, class),
                                          charged(lot, &standing, class)),
                           sql_integer(lot->id), sql_text(class_names[class])));
    }
    lot->decision = withdrawal ? WITHDRAWN : outcome_names[standing.outcome];
    sql_run(lot->store,
            "UPDATE lots SET decision = ?, closed_by = ?, closing_note = ?, closed_at = " SQL_NOW
            ", closing_order = (SELECT coalesce(max(closing_order), 0) + 1 FROM lots) WHERE id = ?",
            SQL_VALUES(sql_text(lot->decision), sql_text(inspector),
                       sql_text(withdrawal ? withdrawal : note), sql_integer(lot->id)));
    seal_lot(lot->store, lot->id);
    return sql_commit(lot->store, error);
}

enum exit_status lot_exit_status(const struct lot *lot)
{
    int outcome = lot->decision ? sampling_name_index(outcome_names, lot->decision)
                                : (int)lot_standing(lot).outcome;
    return outcome == OUTCOME_ACCEPTED   ? EXIT_PASS
           : outcome == OUTCOME_REJECTED ? EXIT_FAIL
                                         : EXIT_INCONCLUSIVE;
}
