-- Lots: concessions, answers to single patterns, photographs, reliability trials, and the seal.

-- 1: a class counts its first units, and of each item the latest result. 2: every defect counts.
-- A closed lot stays under the rules that decided it.
ALTER TABLE lots ADD COLUMN rules INTEGER NOT NULL DEFAULT 1;
UPDATE lots SET rules = 2 WHERE decision IS NULL;
ALTER TABLE lots ADD COLUMN reliability_source TEXT; -- of the criteria

-- The defectives that the supplier's history is charged with, concessions or not.
ALTER TABLE lot_classes ADD COLUMN charged INTEGER;

ALTER TABLE lot_items ADD COLUMN is_required INTEGER NOT NULL DEFAULT 0;
ALTER TABLE lot_items ADD COLUMN panel TEXT;
ALTER TABLE lot_items ADD COLUMN untestable TEXT; -- why it cannot be taken at the connector
ALTER TABLE lot_items ADD COLUMN drift_over REAL; -- after a trial, as a multiple of before it
ALTER TABLE lot_items ADD COLUMN drift_under REAL;

ALTER TABLE lot_known_good ADD COLUMN waived_by TEXT;

-- What the datasheet asks besides lot_items, as the profile had it when the lot was opened.
CREATE TABLE lot_requirements (
    lot_id INTEGER NOT NULL REFERENCES lots,
    position INTEGER NOT NULL,
    name TEXT NOT NULL,
    about TEXT NOT NULL,
    source TEXT NOT NULL,
    is_trial INTEGER NOT NULL,
    tested_by TEXT, -- a unit case
    untestable TEXT,
    PRIMARY KEY (lot_id, name)
) WITHOUT ROWID;

-- A yes to one pattern on one panel. The check has a result once all of them have been given.
CREATE TABLE lot_looks (
    id INTEGER PRIMARY KEY,
    unit_id INTEGER NOT NULL REFERENCES lot_units,
    item TEXT NOT NULL,
    module TEXT NOT NULL,
    pattern TEXT NOT NULL,
    run_id INTEGER NOT NULL REFERENCES runs,
    inspector TEXT NOT NULL,
    recorded_at TEXT NOT NULL
);
CREATE INDEX lot_looks_by_unit ON lot_looks (unit_id);

-- One unit in one reliability test.
CREATE TABLE lot_trials (
    id INTEGER PRIMARY KEY,
    lot_id INTEGER NOT NULL REFERENCES lots,
    test TEXT NOT NULL,
    serial TEXT NOT NULL,
    serial_key TEXT NOT NULL,
    UNIQUE (lot_id, test, serial_key)
);

CREATE TABLE lot_trial_results (
    trial_id INTEGER NOT NULL REFERENCES lot_trials,
    stage TEXT NOT NULL, -- before or after
    item TEXT NOT NULL,
    value REAL,
    verdict TEXT, -- NULL for a reading that the criteria do not judge
    inspector TEXT NOT NULL,
    recorded_at TEXT NOT NULL,
    PRIMARY KEY (trial_id, stage, item)
) WITHOUT ROWID;

-- Sets one failed result aside, or one trial.
CREATE TABLE lot_concessions (
    id INTEGER PRIMARY KEY,
    lot_id INTEGER NOT NULL REFERENCES lots,
    result_id INTEGER UNIQUE REFERENCES lot_results,
    trial_id INTEGER UNIQUE REFERENCES lot_trials,
    reason TEXT NOT NULL,
    conceded_by TEXT NOT NULL,
    conceded_at TEXT NOT NULL
);

CREATE TABLE lot_photographs (
    id INTEGER PRIMARY KEY,
    result_id INTEGER NOT NULL REFERENCES lot_results,
    name TEXT NOT NULL,
    media_type TEXT NOT NULL,
    sha256 TEXT NOT NULL,
    attached_by TEXT NOT NULL,
    attached_at TEXT NOT NULL,
    image BLOB NOT NULL,
    UNIQUE (result_id, sha256)
);

CREATE TABLE lot_seals (
    lot_id INTEGER PRIMARY KEY REFERENCES lots,
    format INTEGER NOT NULL,
    made_on TEXT NOT NULL, -- closing or migration
    manifest TEXT NOT NULL, -- a line for each table, with the digest of the lot's rows in it
    sha256 TEXT NOT NULL -- of the manifest
);

-- The two functions are panelrig's: see seal.c.
INSERT INTO lot_seals
SELECT id, 1, 'migration', manifest, sha256(manifest)
FROM (SELECT id, seal_manifest_1(id, 'migration') AS manifest FROM lots WHERE decision IS NOT NULL);
