#include "host/jobs/lot/rehearsal.h"

#include "host/base/terminal.h"

#define OF_THE_LOT " FROM lots JOIN lot_rehearsals ON lot_id = id WHERE id = ?1"

/* What was typed or imported is real, until a unit from an emulated bench says otherwise. */
bool rehearsal_allows_emulation(const struct lot *lot, GError **error)
{
    bool is_real = sql_run(
        lot->store,
        "SELECT NOT opened_as_rehearsal AND (EXISTS (SELECT 1 FROM lot_known_good JOIN runs"
        " ON runs.id = run_id WHERE lot_id = ?1 AND NOT emulated) OR (NOT rehearsal AND EXISTS ("
        " SELECT 1 FROM lot_units WHERE lot_id = ?1 AND position IS NOT NULL"
        " UNION ALL SELECT 1 FROM lot_trials WHERE lot_id = ?1)))" OF_THE_LOT,
        SQL_VALUES(sql_integer(lot->id)));
    return !is_real ||
           input_error(error,
                       "lot %s holds real results, and the emulated bench would make it a"
                       " rehearsal; give the real one with --bench FILE. To practise, open another"
                       " lot with --rehearsal",
                       lot->name);
}

void rehearsal_warn(const struct lot *lot, bool emulated)
{
    const struct sql_value *id = SQL_VALUES(sql_integer(lot->id));
    bool is_rehearsal = sql_run(lot->store, "SELECT rehearsal" OF_THE_LOT, id);
    if (emulated && !is_rehearsal) {
        say("this bench is emulated: with its first unit, lot %s becomes a rehearsal for good, and"
            " is left out of the supplier's history. For real goods, add --bench FILE",
            lot->name);
    } else if (is_rehearsal &&
               (!emulated || !sql_run(lot->store, "SELECT opened_as_rehearsal" OF_THE_LOT, id))) {
        say("lot %s is a rehearsal, and is left out of the supplier's history. For real goods, open"
            " a new lot, and test it with --bench FILE",
            lot->name);
    }
}
