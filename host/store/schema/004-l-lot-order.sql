-- A merged lot takes its place among the closed ones, which moves those after it. The seal leaves
-- that place out, and it is all that may change.
DROP TRIGGER closed_lot_stays;
CREATE TRIGGER closed_lot_stays BEFORE UPDATE OF
    id, name, name_key, supplier, supplier_key, part, part_name, module, bus, settings, size,
    standard, level, code_letter, plan_source, classes_source, conditions, uses_bench,
    opened_as_rehearsal, resubmits, opened_at, opened_by, closed_at, closed_by, decision,
    closing_note, rules, reliability_source
ON lots WHEN old.decision IS NOT NULL
BEGIN SELECT raise(ABORT, 'a closed lot cannot be changed'); END;
