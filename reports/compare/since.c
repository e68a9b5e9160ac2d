#include "reports/compare/since.h"

#include <string.h>

#define FULL_HASH_LENGTH 40
#define SHORT_HASH_LENGTH 12

/* How a night stood. One that cannot tell gives NULL or no row, and is passed over. */
enum standing {
    GOOD,
    OTHER,   /* not good, but in another way */
    EXCUSED, /* the same was wrong, but was waived or a mere warning */
    BAD,
    UNTOLD
};
#define IS_GOOD "0"
#define IS_OTHER "1"
#define IS_BAD "3"
#define BAD_UNLESS_EXCUSED "iif(waiver IS NULL AND c.verdict <> 'pass', 3, 2)"

#define IF_JUDGED FROM_THE_SAME_CASE " AND c.uncertainty_ps IS NOT NULL"

/* Against the case of the base, ?7. */
#define BY_ITS(column)                                                                  \
    "CASE c." column " WHEN (SELECT " column " FROM cases WHERE id = ?7) THEN " IS_GOOD \
    " WHEN (SELECT " column " FROM cases WHERE id = ?5) THEN " IS_BAD " ELSE " IS_OTHER " END"

static const char *const questions[CHANGE_KIND_COUNT] = {
    [CHANGE_INTERRUPTED] = "SELECT iif(verdict IS NULL OR message IS NOT NULL, " IS_BAD ", " IS_GOOD
                           ") FROM runs WHERE id = ?1",
    [CHANGE_VERDICT] = "SELECT CASE c.verdict WHEN ?6 THEN " IS_BAD " WHEN 'pass' THEN " IS_GOOD
                       " WHEN 'fail' THEN " IS_OTHER " WHEN 'inconclusive' THEN " IS_OTHER
                       " END" FROM_THE_SAME_CASE,
    [CHANGE_TIMING] =
        "SELECT (SELECT CASE WHEN verdict = 'pass' THEN " IS_GOOD
        " WHEN verdict = 'fail' OR verdict = (SELECT verdict FROM measurements"
        " WHERE case_id = ?5 AND symbol = ?6) THEN " BAD_UNLESS_EXCUSED
        " WHEN verdict = 'inconclusive' THEN " IS_OTHER
        " END FROM measurements WHERE case_id = c.id AND symbol = ?6)" FROM_THE_SAME_CASE,
    [CHANGE_FINDING] = "SELECT coalesce((SELECT " BAD_UNLESS_EXCUSED " FROM findings"
                       " WHERE case_id = c.id AND rule = ?6), " IS_GOOD ")" IF_JUDGED,
    /* Here ?5 is the case of the base, and ?7 tonight's run. */
    [CHANGE_VANISHED] =
        "SELECT coalesce((SELECT iif(c.verdict = 'skipped', " IS_BAD ", " IS_GOOD
        ")" FROM_THE_SAME_CASE "), (SELECT " IS_BAD
        " FROM runs WHERE id = ?1 AND verdict IS NOT NULL AND message IS NULL"
        " AND EXISTS (SELECT 1 FROM cases WHERE (run_id, module, bus) = (?1, ?2, ?3))"
        " >= EXISTS (SELECT 1 FROM cases WHERE (run_id, module, bus) = (?7, ?2, ?3))))",
    /* A failure has no base. */
    [CHANGE_PICTURE] = "SELECT CASE WHEN ?7 THEN " BY_ITS(
        "picture_id") " WHEN picture_state = 'wrong' THEN " IS_BAD
                      " WHEN picture_state = 'matches' THEN " IS_GOOD " END" IF_JUDGED,
    [CHANGE_INIT] = "SELECT " BY_ITS("init_id") FROM_THE_SAME_CASE " AND c.init_id IS NOT NULL",
    [CHANGE_UNMEASURED] =
        "SELECT iif(EXISTS (SELECT 1 FROM frames WHERE ?6 IS NULL AND case_id = c.id)"
        " OR EXISTS (SELECT 1 FROM measurements WHERE case_id = c.id AND symbol = ?6"
        " AND margin_ps IS NOT NULL), " IS_GOOD ", " IS_BAD ")" IF_JUDGED,
};

static enum standing standing_of(struct past *past, size_t age, struct change change)
{
    struct question question = {questions[change.kind], change.item, change.subject,
                                change.kind == CHANGE_VANISHED
                                    ? json_integer(past_night(past, 0), "run")
                                    : json_integer(change.before, "id")};
    sqlite3_stmt *row = past_ask(past, age, &question);
    return row ? (enum standing)sqlite3_column_int(row, 0) : UNTOLD;
}

struct since since_find(struct past *past, struct change change)
{
    struct since since = {0, NO_NIGHT};
    bool unbroken = true;
    for (size_t age = 1; since.last_good == NO_NIGHT && past_night(past, age); age++) {
        enum standing standing = standing_of(past, age, change);
        unbroken = unbroken && standing != OTHER;
        if (standing == GOOD) {
            since.last_good = age;
        } else if (standing != UNTOLD && unbroken) {
            since.first = age;
        }
    }
    since.is_new = since.first == 0;
    return since;
}

bool since_is_new_failure(struct past *past, struct change change)
{
    enum standing standing = UNTOLD;
    for (size_t age = 1; standing == UNTOLD && past_night(past, age); age++) {
        standing = standing_of(past, age, change);
    }
    return standing != BAD;
}

static void describe_night(GString *text, json_object *night)
{
    const char *revision = json_text(night, "driver_revision");
    g_string_append_printf(text, "run %s of %.10s", json_text(night, "run"),
                           json_text(night, "started_at"));
    if (revision) {
        size_t digits = strspn(revision, "0123456789abcdef");
        size_t shown = digits >= FULL_HASH_LENGTH ? SHORT_HASH_LENGTH : digits;
        g_string_append_printf(text, " (commit %.*s%s)", (int)shown, revision, revision + digits);
    }
}

static void add_night(json_object *entry, const char *key, json_object *night)
{
    static const char *const keys[] = {"run", "started_at", "driver_revision"};
    json_object *copy = night ? json_object_new_object() : NULL;
    for (size_t i = 0; night && i < COUNT_OF(keys); i++) {
        field_copy(copy, keys[i], field(night, keys[i]));
    }
    json_object_object_add(entry, key, copy);
}

void since_add(json_object *entry, struct past *past, struct since since)
{
    json_object *first = past_night(past, since.first);
    json_object *last_good = since.last_good == NO_NIGHT ? NULL : past_night(past, since.last_good);
    g_autoptr(GString) text = g_string_new(since.gradual ? "drifting since " : "since ");
    describe_night(text, first);
    g_string_append(text, last_good ? "; last good in " : "; no earlier run was good");
    if (last_good) {
        describe_night(text, last_good);
    }
    json_set_text(entry, "state", since.is_new ? "new" : "known");
    add_night(entry, "since", first);
    add_night(entry, "last_good", last_good);
    json_set_flag(entry, "gradual", since.gradual);
    json_set_text(entry, "history", text->str);
}
