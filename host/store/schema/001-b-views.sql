-- Runs of one series are held against each other. The units of a lot belong to none.
CREATE VIEW run_series AS
SELECT id AS run_id, started_at, CASE kind
    WHEN 'run' THEN json_array(bench, emulated, driver)
    WHEN 'check' THEN json_array((SELECT module || ' ' || bus FROM cases WHERE run_id = runs.id))
    END AS series
FROM runs;

CREATE VIEW baselines AS
SELECT run_id, started_at, series FROM kept_runs JOIN run_series USING (run_id)
WHERE reason = 'baseline';

-- For users' own queries: flat, and in the units of the JSON.
CREATE VIEW case_results AS
SELECT run_id AS run, started_at, kind, coalesce(runs.verdict, 'interrupted') AS run_verdict, label,
    bench, emulated, driver, driver_revision, cases.id AS case_id, module, bus, name AS case_name,
    cases.verdict AS case_verdict, cases.message AS case_message, capture,
    frame_budget_ps / 1e12 AS frame_budget_s
FROM runs JOIN cases ON run_id = runs.id;

CREATE VIEW timing_results AS
SELECT case_results.*, symbol, source, min_ps / 1e3 AS min_ns, max_ps / 1e3 AS max_ns,
    worst_ps / 1e3 AS worst_ns, margin_ps / 1e3 AS margin_ns,
    uncertainty_ps / 1e3 AS uncertainty_ns, count, at_ps / 1e12 AS at_s, verdict
FROM case_results JOIN measurements USING (case_id);

CREATE VIEW finding_results AS
SELECT case_results.*, rule, severity, count, at_ps / 1e12 AS at_s, message
FROM case_results JOIN findings USING (case_id);

CREATE VIEW frame_results AS
SELECT case_results.*, at_ps / 1e12 AS at_s, duration_ps / 1e12 AS duration_s, bytes, efficiency,
    is_full
FROM case_results JOIN frames USING (case_id);
