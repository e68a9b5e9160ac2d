-- Lots. Results are only ever added, and the views at the end say which of them count.

CREATE TABLE lots (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL,
    name_key TEXT NOT NULL UNIQUE, -- a key is a text with its case and spacing evened out
    supplier TEXT NOT NULL,
    supplier_key TEXT NOT NULL,
    part TEXT NOT NULL,
    part_name TEXT NOT NULL,
    module TEXT NOT NULL, -- an id, or a profile's path
    bus TEXT,
    settings TEXT NOT NULL, -- KEY=VALUE, one a line
    size INTEGER NOT NULL,
    standard TEXT NOT NULL,
    level TEXT NOT NULL,
    code_letter TEXT NOT NULL,
    plan_source TEXT NOT NULL,
    classes_source TEXT NOT NULL,
    conditions TEXT,
    uses_bench INTEGER NOT NULL,
    opened_as_rehearsal INTEGER NOT NULL,
    resubmits INTEGER REFERENCES lots,
    opened_at TEXT NOT NULL,
    opened_by TEXT NOT NULL,
    closed_at TEXT,
    closed_by TEXT,
    closing_order INTEGER UNIQUE,
    decision TEXT, -- accepted, rejected or withdrawn; NULL while it is open
    closing_note TEXT
);

CREATE TABLE lot_classes (
    lot_id INTEGER NOT NULL REFERENCES lots,
    class TEXT NOT NULL,
    aql TEXT NOT NULL,
    severity TEXT NOT NULL,
    ordered INTEGER NOT NULL, -- by a person, in place of the switching rules' severity
    why TEXT NOT NULL,
    sample_size INTEGER NOT NULL, -- of the table; the lot may be smaller
    accept INTEGER NOT NULL,
    reject INTEGER NOT NULL,
    defectives INTEGER, -- set on closing, if the class was decided
    PRIMARY KEY (lot_id, class)
) WITHOUT ROWID;

-- The profile's checks and readings, as they were when the lot was opened.
CREATE TABLE lot_items (
    lot_id INTEGER NOT NULL REFERENCES lots,
    position INTEGER NOT NULL,
    item TEXT NOT NULL,
    about TEXT NOT NULL,
    source TEXT NOT NULL,
    class TEXT NOT NULL,
    during TEXT NOT NULL,
    is_reading INTEGER NOT NULL,
    unit TEXT NOT NULL,
    min REAL,
    max REAL,
    PRIMARY KEY (lot_id, item)
) WITHOUT ROWID;

CREATE TABLE lot_units (
    id INTEGER PRIMARY KEY,
    lot_id INTEGER NOT NULL REFERENCES lots,
    serial TEXT NOT NULL,
    serial_key TEXT NOT NULL,
    number INTEGER NOT NULL, -- in the order in which the lot learnt of them, from 1
    draw INTEGER NOT NULL DEFAULT (random()), -- the order in which untested units are proposed
    position INTEGER, -- in the sample, from 1; NULL until it has a result
    UNIQUE (lot_id, serial_key),
    UNIQUE (lot_id, number),
    UNIQUE (lot_id, position)
);

CREATE TABLE lot_known_good (
    id INTEGER PRIMARY KEY,
    lot_id INTEGER NOT NULL REFERENCES lots,
    run_id INTEGER NOT NULL REFERENCES runs,
    bench_key TEXT NOT NULL, -- of the bench, its firmware and the profiles
    serial TEXT,
    waiver TEXT -- why the tests that it did not pass are to be left out
);
CREATE INDEX lot_known_good_by_lot ON lot_known_good (lot_id);

CREATE TABLE lot_results (
    id INTEGER PRIMARY KEY,
    unit_id INTEGER NOT NULL REFERENCES lot_units,
    item TEXT NOT NULL, -- of lot_items, or bus, other-major or other-minor
    class TEXT NOT NULL,
    verdict TEXT, -- NULL for bus, whose verdict follows from its run
    value REAL,
    note TEXT,
    run_id INTEGER REFERENCES runs, -- of the bus tests, or of the patterns that were judged
    known_good_id INTEGER REFERENCES lot_known_good,
    retest_reason TEXT,
    origin TEXT NOT NULL,
    inspector TEXT NOT NULL,
    recorded_at TEXT NOT NULL
);
CREATE INDEX lot_results_by_unit ON lot_results (unit_id, item);

-- What the unit cases measured: name, symbol, limit_ns, value_ns, fails_ns; or a shmoo plot.
CREATE TABLE unit_figures (
    run_id INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    module TEXT NOT NULL,
    name TEXT NOT NULL,
    figure TEXT NOT NULL, -- JSON
    PRIMARY KEY (run_id, module, name)
);

CREATE TRIGGER closed_lot_stays BEFORE UPDATE ON lots WHEN old.decision IS NOT NULL
BEGIN SELECT raise(ABORT, 'a closed lot cannot be changed'); END;

CREATE TRIGGER closed_lot_keeps_its_plan BEFORE UPDATE ON lot_classes
WHEN (SELECT decision FROM lots WHERE id = old.lot_id) IS NOT NULL
BEGIN SELECT raise(ABORT, 'a closed lot cannot be changed'); END;

CREATE TRIGGER closed_lot_takes_no_known_good BEFORE INSERT ON lot_known_good
WHEN (SELECT decision FROM lots WHERE id = new.lot_id) IS NOT NULL
BEGIN SELECT raise(ABORT, 'a closed lot cannot be changed'); END;

CREATE TRIGGER closed_lot_takes_no_result BEFORE INSERT ON lot_results
WHEN (SELECT decision FROM lots JOIN lot_units ON lots.id = lot_id
      WHERE lot_units.id = new.unit_id) IS NOT NULL
BEGIN SELECT raise(ABORT, 'a closed lot cannot be changed'); END;

CREATE TRIGGER result_is_not_changed BEFORE UPDATE ON lot_results
BEGIN SELECT raise(ABORT, 'a result cannot be changed; record a retest'); END;

CREATE TRIGGER result_is_not_deleted BEFORE DELETE ON lot_results
BEGIN SELECT raise(ABORT, 'a result cannot be deleted; record a retest'); END;

-- The cases behind a result. A failure is in doubt unless the known-good unit passed that case
-- before it, and also the next time that it was tried on that bench.
CREATE VIEW lot_tests AS
SELECT result.id AS result_id, test.id AS case_id, test.module, test.bus, test.name, test.verdict,
       test.message, test.capture_sha256,
       CASE WHEN test.verdict <> 'fail' THEN NULL
            WHEN NOT EXISTS (
                SELECT 1 FROM cases WHERE run_id = good.run_id AND module = test.module
                    AND name = test.name AND verdict = 'pass')
            THEN 'the known-good unit had not passed this test on this bench'
            WHEN EXISTS (
                SELECT 1 FROM cases WHERE module = test.module AND name = test.name
                    AND verdict <> 'pass' AND run_id = (
                        SELECT min(run_id) FROM lot_known_good WHERE lot_id = good.lot_id
                            AND bench_key = good.bench_key AND run_id > result.run_id))
            THEN 'the known-good unit did not pass this test afterwards'
       END AS doubt
FROM lot_results AS result
JOIN lot_known_good AS good ON good.id = result.known_good_id
JOIN cases AS test ON test.run_id = result.run_id
    AND (result.item = 'bus') = (test.name NOT GLOB 'unit/show_*');

-- Every result with the verdict that counts. A unit's latest result for an item is current.
CREATE VIEW lot_verdicts AS
SELECT result.id, unit_id, item, class, value, note, run_id, retest_reason, origin, inspector,
       recorded_at,
       NOT EXISTS (SELECT 1 FROM lot_results WHERE unit_id = result.unit_id
                       AND item = result.item AND id > result.id) AS is_current,
       CASE WHEN run_id IS NULL OR result.verdict = 'pass' THEN result.verdict ELSE (
           SELECT CASE WHEN max(verdict = 'bench-error') THEN 'bench-error'
                       WHEN max(verdict = 'fail' AND doubt IS NULL) THEN 'fail'
                       WHEN result.item = 'bus' AND min(verdict IN ('pass', 'skipped'))
                            AND (SELECT verdict FROM runs WHERE id = result.run_id) IS NOT NULL
                            AND max(verdict = 'pass') THEN 'pass'
                       ELSE 'inconclusive' END
           FROM lot_tests WHERE result_id = result.id)
       END AS verdict
FROM lot_results AS result;

-- The units of the sample. A major defect settles a unit, whose other checks may be impossible.
CREATE VIEW lot_sample AS
SELECT unit.id, unit.lot_id, unit.position, unit.serial,
       EXISTS (SELECT 1 FROM lot_verdicts WHERE unit_id = unit.id AND is_current
                   AND class = 'minor' AND verdict = 'fail') AS has_minor,
       (SELECT CASE WHEN max(class = 'major' AND verdict = 'fail') THEN 'major'
                    WHEN max(verdict = 'bench-error') THEN 'bench-error'
                    WHEN max(verdict = 'inconclusive') THEN 'inconclusive'
                    WHEN (lots.uses_bench AND NOT max(item = 'bus')) OR EXISTS (
                        SELECT 1 FROM lot_items WHERE lot_id = unit.lot_id AND NOT is_reading
                            AND item NOT IN (SELECT item FROM lot_results WHERE unit_id = unit.id))
                    THEN 'incomplete'
                    WHEN max(verdict = 'fail') THEN 'minor'
                    ELSE 'good' END
        FROM lot_verdicts WHERE unit_id = unit.id AND is_current) AS state
FROM lot_units AS unit JOIN lots ON lots.id = unit.lot_id
WHERE unit.position IS NOT NULL;

CREATE VIEW lot_rehearsals AS
SELECT id AS lot_id, opened_as_rehearsal OR EXISTS (
           SELECT 1 FROM lot_units JOIN lot_results ON unit_id = lot_units.id
               JOIN runs ON runs.id = run_id WHERE lot_id = lots.id AND emulated) AS rehearsal
FROM lots;
