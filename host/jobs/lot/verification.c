#include "host/jobs/lot/verification.h"

#include <stdio.h>

#include "host/base/text.h"
#include "host/jobs/lot/lot.h"
#include "host/jobs/lot/lot_text.h"
#include "host/jobs/lot/names.h"
#include "host/store/seal.h"

/* As it is typed from paper: in either case, and in groups. */
static char *read_digest(const char *typed, GError **error)
{
    g_autofree char *spaced = g_strdelimit(g_strdup(typed), "-:", ' ');
    g_autofree char *digest = name_key(spaced);
    if (!g_regex_match_simple("^[0-9a-f]{16,64}$", digest, 0, 0)) {
        error_set(error, EXIT_BAD_INPUT,
                  "--digest: give the seal's 64 hexadecimal digits, or at least its first 16");
        return NULL;
    }
    return g_steal_pointer(&digest);
}

static enum verdict verify(struct store *store, json_object *lot, const char *digest)
{
    json_object *seal = seal_check(store, json_integer(lot, "id"), SEAL_RECORDS_AND_FILES);
    json_object_object_add(lot, "seal", seal);
    if (!seal) {
        return digest ? VERDICT_FAIL : VERDICT_INCONCLUSIVE;
    }
    if (digest && !g_str_has_prefix(json_text(seal, "sha256"), digest)) {
        g_autofree char *problem = g_strdup_printf(
            "the digest that was given is not that of the records, %s", json_text(seal, "sha256"));
        json_append_text(field(seal, "problems"), problem);
        json_set_flag(seal, "intact", false);
    }
    return !field_flag(seal, "intact")                  ? VERDICT_FAIL
           : field_flag(seal, "provisional") && !digest ? VERDICT_INCONCLUSIVE
                                                        : VERDICT_PASS;
}

json_object *lots_verify(struct store *store, const char *name, const char *digest, GError **error)
{
    g_autofree char *wanted = digest ? read_digest(digest, error) : NULL;
    g_autoptr(lot_t) named = name && (wanted || !digest) ? lot_find(store, name, error) : NULL;
    if ((digest && !wanted) || (name && !named)) {
        return NULL;
    }
    g_autoptr(json_object) document = json_new_document();
    sql_run_script(store, "BEGIN"); /* so that all of it is of one moment */
    json_object *lots = sql_objects(
        store,
        "SELECT id, name AS lot, wording FROM lots JOIN lot_decisions ON lot_id = id"
        " LEFT JOIN lot_seals USING (lot_id) WHERE CASE WHEN ?1 THEN id = ?1 WHEN ?2 NOTNULL"
        " THEN sha256 GLOB ?2 || '*' ELSE coalesce(decision, closed_at, sha256) NOTNULL END ORDER "
        "BY id",
        SQL_VALUES(sql_integer(named ? named->id : 0), sql_text(wanted)));
    enum verdict verdict = item_count(lots) ? VERDICT_PASS
                           : wanted         ? VERDICT_FAIL
                                            : VERDICT_INCONCLUSIVE;
    FOR_EACH_ITEM (lot, lots) {
        enum verdict own = verify(store, lot, wanted);
        json_set_text(lot, "verdict", verdict_name(own));
        verdict = verdict_graver(verdict, own);
    }
    json_object_object_add(document, "lots", lots);
    json_set_text(document, "digest", wanted);
    json_set_text(document, "verdict", verdict_name(verdict));
    return sql_commit(store, error) ? g_steal_pointer(&document) : NULL;
}

static void print_lot(json_object *lot, bool with_digest)
{
    json_object *seal = field(lot, "seal");
    g_autofree char *name = printable_text(json_text(lot, "lot"));
    if (!seal) {
        printf("Lot %s is open, and has no seal yet.\n", name);
    } else if (field_is(lot, "verdict", "inconclusive")) {
        printf("Lot %s is in an older store that cannot be written, so it was sealed only just now;"
               " give an earlier digest with --digest.\n",
               name);
    } else if (field_flag(seal, "intact")) {
        printf("Lot %s, %s: its records and %d captures are as they were sealed%s.\n", name,
               json_text(lot, "wording"), (int)json_integer(seal, "files_checked"),
               with_digest ? ", and the digest agrees" : "");
    } else {
        printf("Lot %s is NOT as it was sealed.\n", name);
    }
    print_seal(seal);
}

void print_verification(json_object *document)
{
    FOR_EACH_ITEM (lot, field(document, "lots")) {
        print_lot(lot, field(document, "digest"));
    }
    if (item_count(field(document, "lots")) == 0) {
        puts(field(document, "digest") ? "No lot in this store was sealed with that digest."
                                       : "No lot is closed, so there is no seal to check.");
    }
}
