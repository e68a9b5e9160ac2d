-- A bench's nights are found without reading those of the whole lab.
CREATE INDEX runs_of_bench ON runs (bench, kind, started_at);

-- A run with a planted fault is no baseline. The run itself stays.
DELETE FROM kept_runs WHERE reason = 'baseline'
    AND run_id IN (SELECT id FROM runs WHERE fault IS NOT NULL);
