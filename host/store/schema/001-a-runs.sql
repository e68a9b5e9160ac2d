-- Times within a capture are whole picoseconds from its start. Dates are UTC, in ISO 8601.

CREATE TABLE runs (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    uuid TEXT NOT NULL UNIQUE,
    kind TEXT NOT NULL,
    started_at TEXT NOT NULL,
    finished_at TEXT,
    verdict TEXT, -- NULL until the run is over, and so for good if it was interrupted
    planned_cases INTEGER NOT NULL,
    label TEXT,
    bench TEXT NOT NULL,
    emulated INTEGER NOT NULL,
    analyzer TEXT,
    board_id TEXT,
    firmware_build TEXT,
    driver TEXT,
    fault TEXT,
    decision TEXT NOT NULL,
    version TEXT NOT NULL,
    driver_revision TEXT,
    message TEXT, -- why the run could not begin
    arguments TEXT -- of the command that repeats a case, quoted for a shell
);

-- Runs that are evidence for something, and so are never pruned.
CREATE TABLE kept_runs (
    run_id INTEGER NOT NULL REFERENCES runs ON DELETE RESTRICT,
    reason TEXT NOT NULL,
    PRIMARY KEY (run_id, reason)
) WITHOUT ROWID;

CREATE TABLE profiles (
    id INTEGER PRIMARY KEY,
    module TEXT NOT NULL,
    name TEXT NOT NULL,
    controller TEXT NOT NULL,
    sha256 TEXT NOT NULL,
    settings TEXT NOT NULL, -- JSON
    arguments TEXT NOT NULL, -- the module and its --set options, quoted for a shell
    UNIQUE (sha256, settings, arguments)
);

CREATE TABLE pictures (
    id INTEGER PRIMARY KEY,
    sha256 TEXT NOT NULL UNIQUE, -- of the size and the dots
    width INTEGER NOT NULL,
    height INTEGER NOT NULL,
    png BLOB NOT NULL
);

-- Pieces cut from captures: a waveform, or a list of commands. Equal ones are kept once.
CREATE TABLE excerpts (
    id INTEGER PRIMARY KEY,
    sha256 TEXT NOT NULL UNIQUE,
    json TEXT NOT NULL
);

CREATE TABLE cases (
    id INTEGER PRIMARY KEY,
    run_id INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    profile_id INTEGER NOT NULL REFERENCES profiles,
    module TEXT NOT NULL,
    bus TEXT NOT NULL,
    name TEXT NOT NULL,
    verdict TEXT NOT NULL,
    message TEXT,
    capture TEXT, -- relative to the results folder; NULL once it is pruned
    capture_sha256 TEXT,
    sample_period_ps INTEGER,
    uncertainty_ps INTEGER,
    duration_ps INTEGER,
    writes INTEGER,
    reads INTEGER,
    frame_budget_ps INTEGER,
    picture_state TEXT,
    picture_id INTEGER REFERENCES pictures,
    expected_picture_id INTEGER REFERENCES pictures,
    difference_picture_id INTEGER REFERENCES pictures, -- NULL if no dot differs
    differing_dots INTEGER,
    init_id INTEGER REFERENCES excerpts,
    UNIQUE (run_id, module, bus, name)
);

CREATE TABLE measurements (
    case_id INTEGER NOT NULL REFERENCES cases ON DELETE CASCADE,
    position INTEGER NOT NULL,
    symbol TEXT NOT NULL,
    measure TEXT NOT NULL,
    source TEXT NOT NULL,
    min_ps INTEGER,
    max_ps INTEGER,
    worst_ps INTEGER,
    margin_ps INTEGER,
    uncertainty_ps INTEGER NOT NULL,
    count INTEGER NOT NULL,
    at_ps INTEGER,
    verdict TEXT NOT NULL,
    waveform_id INTEGER REFERENCES excerpts,
    PRIMARY KEY (case_id, position)
) WITHOUT ROWID;

CREATE TABLE findings (
    case_id INTEGER NOT NULL REFERENCES cases ON DELETE CASCADE,
    position INTEGER NOT NULL,
    rule TEXT NOT NULL,
    severity TEXT NOT NULL,
    count INTEGER NOT NULL,
    at_ps INTEGER NOT NULL,
    message TEXT NOT NULL,
    commands_id INTEGER REFERENCES excerpts,
    PRIMARY KEY (case_id, position)
) WITHOUT ROWID;

CREATE TABLE frames (
    case_id INTEGER NOT NULL REFERENCES cases ON DELETE CASCADE,
    position INTEGER NOT NULL,
    at_ps INTEGER NOT NULL,
    duration_ps INTEGER NOT NULL,
    bytes INTEGER NOT NULL,
    efficiency REAL,
    is_full INTEGER NOT NULL,
    PRIMARY KEY (case_id, position)
) WITHOUT ROWID;

CREATE TABLE notes (
    case_id INTEGER NOT NULL REFERENCES cases ON DELETE CASCADE,
    -- reason (why it is no pass), unjudged, bench (what it had to do), or evidence (what is left out)
    kind TEXT NOT NULL,
    position INTEGER NOT NULL,
    text TEXT NOT NULL,
    PRIMARY KEY (case_id, kind, position)
) WITHOUT ROWID;
