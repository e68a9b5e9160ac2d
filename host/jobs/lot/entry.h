/* What is learnt about one unit at one go, from the terminal, from flags or from a row of a file.
 */
#pragma once

#include "host/jobs/lot/lot.h"

struct observation {
    const char *item;
    enum defect_class class;
    enum verdict verdict; /* pass or fail, unless a meter left it open; unused for the bus */
    double value;         /* NAN unless it is a reading */
    bool rests_on_run;    /* and so on the known-good unit */
    bool stored;
    const char *origin; /* these two in place of the entry's, or NULL */
    const char *note;
};

typedef struct entry {
    char *serial;
    GArray *observations; /* of struct observation; none for a unit that is only listed */
    char *note;
    char *retest_reason;
    const char *origin;
    const char *inspector;
    int64_t run;
    int64_t known_good;
} entry_t;

struct entry *entry_new(const char *serial, const char *origin, const char *inspector);
void entry_free(struct entry *entry);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(entry_t, entry_free)

static inline struct observation *entry_at(const struct entry *entry, size_t index)
{
    return &g_array_index(entry->observations, struct observation, index);
}

struct observation *entry_find(const struct entry *entry, const char *item); /* or NULL */
bool entry_has_defect(const struct entry *entry, enum defect_class class);

/* Of two answers to one check, a failure stands. */
struct observation *entry_add_check(struct entry *entry, const char *item, enum defect_class class,
                                    bool passed);

/* A number as people type it: "0.8", "0,8" or "0.8 mA". */
bool reading_parse(const struct inspection_item *item, const char *text, double *value,
                   GError **error);
bool reading_is_within_limits(const struct inspection_item *item, double value);

/* Judges such a number. */
bool entry_add_reading(struct entry *entry, const struct inspection_item *item, const char *text,
                       GError **error);

void entry_pass_other_checks(struct entry *entry, const struct lot *lot);

/* The latest verdict of a unit's item, or VERDICT_NOT_MEASURED if it has none. */
enum verdict lot_verdict_of(const struct lot *lot, const char *serial, const char *item);

/* Whether the item is still to be done: it has no result, or a meter gave it none. */
bool lot_lacks(const struct lot *lot, const char *serial, const char *item);

/* Whether it holds anything that the lot does not have already. */
bool entry_has_news(const struct lot *lot, const struct entry *entry);

/* Whether the unit's latest bus tests leave its patterns worth showing. */
bool unit_can_show_patterns(const struct lot *lot, const char *serial);

/* No unit is both. */
bool lot_check_not_sample(const struct lot *lot, const char *serial, GError **error);
bool lot_check_not_known_good(const struct lot *lot, const char *serial, GError **error);

/* Whether the lot would take the entry: it is open, has room for the unit, and loses no result. */
bool entry_check(const struct lot *lot, const struct entry *entry, GError **error);

/* The first is for use within a transaction; the second is one of its own, after which
 * the entry may grow and be recorded again. */
bool entry_write(const struct lot *lot, const struct entry *entry, GError **error);
bool entry_record(const struct lot *lot, struct entry *entry, GError **error);
