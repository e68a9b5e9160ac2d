-- Which results count. The views that format 1 had keep their columns.

DROP VIEW lot_sample;
DROP VIEW lot_verdicts;

-- Every result with its verdict. A unit's latest result for an item is current.
CREATE VIEW lot_verdicts AS
SELECT result.id, unit_id, item, class, value, note, run_id, retest_reason, origin, inspector,
       recorded_at,
       NOT EXISTS (SELECT 1 FROM lot_results WHERE unit_id = result.unit_id
                       AND item = result.item AND id > result.id) AS is_current,
       CASE WHEN run_id IS NULL OR result.verdict <> 'fail' OR value IS NOT NULL
       THEN result.verdict ELSE (
           SELECT CASE WHEN max(verdict = 'bench-error') THEN 'bench-error'
                       WHEN max(verdict = 'fail' AND doubt IS NULL) THEN 'fail'
                       -- Format 1 let a sign of life be waived.
                       WHEN max(name IN ('unit/answers', 'unit/acknowledge', 'unit/busy')
                                AND verdict = 'skipped' AND message GLOB '*, and it was waived: *')
                            AND (SELECT rules FROM lots JOIN lot_units ON lot_id = lots.id
                                 WHERE lot_units.id = result.unit_id) > 1 THEN 'inconclusive'
                       WHEN result.item = 'bus' AND min(verdict IN ('pass', 'skipped'))
                            AND (SELECT verdict FROM runs WHERE id = result.run_id) IS NOT NULL
                            AND max(verdict = 'pass') THEN 'pass'
                       ELSE 'inconclusive' END
           FROM lot_tests WHERE result_id = result.id)
       END AS verdict
FROM lot_results AS result;

-- Every failed result. It counts unless it was conceded, whatever a retest found.
CREATE VIEW lot_defects AS
SELECT result.id AS result_id, unit.lot_id, unit_id, item, class, is_current,
       concession.id IS NOT NULL AS is_conceded,
       concession.id IS NULL AND (is_current OR rules > 1) AS counts
FROM lot_verdicts AS result
JOIN lot_units AS unit ON unit.id = unit_id
JOIN lots ON lots.id = unit.lot_id
LEFT JOIN lot_concessions AS concession ON concession.result_id = result.id
WHERE verdict = 'fail';

-- The units of the sample. A grave defect settles a unit, whose other checks may be impossible.
CREATE VIEW lot_sample AS
SELECT unit.id, unit.lot_id, unit.position, unit.serial,
       EXISTS (SELECT 1 FROM lot_defects
               WHERE unit_id = unit.id AND counts AND class = 'minor') AS has_minor,
       coalesce(
           (SELECT min(class) FROM lot_defects -- critical sorts before major
            WHERE unit_id = unit.id AND counts AND class <> 'minor'),
           (SELECT CASE WHEN max(verdict = 'bench-error') THEN 'bench-error'
                        WHEN max(verdict = 'inconclusive') THEN 'inconclusive'
                        WHEN (lots.uses_bench AND NOT max(item = 'bus')) OR EXISTS (
                            SELECT 1 FROM lot_items WHERE lot_id = unit.lot_id
                                AND (is_required OR NOT is_reading) AND item NOT IN (
                                    SELECT item FROM lot_results WHERE unit_id = unit.id))
                        THEN 'incomplete' END
            FROM lot_verdicts WHERE unit_id = unit.id AND is_current),
           (SELECT 'minor' FROM lot_defects WHERE unit_id = unit.id AND counts),
           'good') AS state
FROM lot_units AS unit JOIN lots ON lots.id = unit.lot_id
WHERE unit.position IS NOT NULL;

-- Panels that were on a bench, but neither answered nor held a pattern that someone saw.
CREATE VIEW lot_silent_panels AS
SELECT DISTINCT unit.lot_id, unit.id AS unit_id, test.module
FROM lot_units AS unit
JOIN lot_results AS bus ON bus.unit_id = unit.id AND bus.item = 'bus'
JOIN cases AS test ON test.run_id = bus.run_id
WHERE NOT EXISTS (SELECT 1 FROM lot_looks WHERE unit_id = unit.id AND module = test.module)
  AND NOT EXISTS (
    SELECT 1 FROM lot_results AS result JOIN cases AS sign ON sign.run_id = result.run_id
    WHERE result.unit_id = unit.id AND sign.module = test.module AND sign.verdict = 'pass'
      AND (sign.name IN ('unit/answers', 'unit/acknowledge', 'unit/busy')
           OR (sign.name GLOB 'unit/show_*' AND result.item IN (
               SELECT item FROM lot_items WHERE lot_id = unit.lot_id AND NOT is_reading))));

-- A trial is over once each check has been made after it, and each reading that is to be compared.
CREATE VIEW lot_trial_states AS
SELECT trial.id, trial.lot_id, test, serial,
       EXISTS (SELECT 1 FROM lot_concessions WHERE trial_id = trial.id) AS is_conceded,
       CASE WHEN EXISTS (SELECT 1 FROM lot_trial_results
                         WHERE trial_id = trial.id AND verdict = 'fail') THEN 'fail'
            WHEN EXISTS (
                SELECT 1 FROM lot_items AS listed WHERE lot_id = trial.lot_id
                    AND (NOT is_reading OR coalesce(drift_over, drift_under) IS NOT NULL OR EXISTS (
                        SELECT 1 FROM lot_trial_results
                        WHERE trial_id = trial.id AND item = listed.item))
                    AND item NOT IN (SELECT item FROM lot_trial_results
                                     WHERE trial_id = trial.id AND stage = 'after'))
            THEN 'incomplete'
            ELSE 'pass' END AS state
FROM lot_trials AS trial;

-- The decision as people are to read it. `lots.decision` says only 'accepted' of a concession.
CREATE VIEW lot_decisions AS
SELECT id AS lot_id, has_concession,
       iif(decision = 'accepted' AND has_concession, 'accepted by concession', decision) AS wording
FROM (SELECT id, decision, rules > 1 AND (
          EXISTS (SELECT 1 FROM lot_concessions WHERE lot_id = lots.id)
          OR EXISTS (SELECT 1 FROM lot_known_good AS good
                     JOIN lot_units AS unit ON unit.lot_id = good.lot_id
                     JOIN lot_verdicts AS latest ON latest.unit_id = unit.id AND is_current
                     JOIN lot_results AS result ON result.id = latest.id
                     WHERE good.lot_id = lots.id AND waiver IS NOT NULL
                       AND result.known_good_id = good.id)) AS has_concession
      FROM lots);
