-- The state of the glass, small updates, and the user's policy. Rows of older runs have NULL here.

ALTER TABLE runs ADD COLUMN strict INTEGER NOT NULL DEFAULT 0;
ALTER TABLE cases ADD COLUMN glass_state TEXT;
ALTER TABLE cases ADD COLUMN glass_cause TEXT;
ALTER TABLE frames ADD COLUMN is_small INTEGER;

-- The whole file that the run was given.
CREATE TABLE waivers (
    run_id INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    position INTEGER NOT NULL,
    symbol TEXT,
    rule TEXT,
    module TEXT,
    bus TEXT,
    case_glob TEXT,
    until TEXT,
    reason TEXT NOT NULL,
    expired INTEGER NOT NULL,
    PRIMARY KEY (run_id, position)
) WITHOUT ROWID;

-- The position of one of the run's waivers. The verdict and the severity stay as they were judged.
ALTER TABLE measurements ADD COLUMN waiver INTEGER;
ALTER TABLE findings ADD COLUMN waiver INTEGER;

CREATE VIEW glass_results AS
SELECT case_results.*, glass_state, glass_cause FROM case_results JOIN cases ON id = case_id;

CREATE VIEW waived_results AS
SELECT case_results.*, waived.symbol, waived.rule, waiver, reason, until
FROM case_results JOIN (
    SELECT case_id, symbol, NULL AS rule, waiver FROM measurements WHERE waiver IS NOT NULL
    UNION ALL SELECT case_id, NULL, rule, waiver FROM findings WHERE waiver IS NOT NULL
) waived USING (case_id) JOIN waivers ON (waivers.run_id, position) = (run, waiver);

CREATE VIEW waiver_results AS
SELECT run_id AS run, position AS waiver, symbol, rule, module, bus, case_glob, until, reason, CASE
    WHEN expired THEN 'expired'
    WHEN EXISTS (SELECT 1 FROM cases c WHERE c.run_id = w.run_id AND (
        EXISTS (SELECT 1 FROM measurements WHERE case_id = c.id AND waiver = w.position)
        OR EXISTS (SELECT 1 FROM findings WHERE case_id = c.id AND waiver = w.position))) THEN 'used'
    ELSE 'unused' END AS state
FROM waivers w;
