// The data of a report, as reports/data/ makes it.

export interface Timing {
  symbol: string;
  measure: string;
  source: string;
  min_ns: number | null;
  max_ns: number | null;
  worst_ns: number | null;
  margin_ns: number | null;
  count: number;
  at_s: number | null;
  verdict: string;
  waveform: number | null;
  waiver: string | null;
}

export interface Finding {
  rule: string;
  severity: string;
  count: number;
  at_s: number;
  message: string;
  waiver: string | null;
  commands: { offset_ns: number; text: string }[] | null;
}

export interface Frame {
  at_s: number;
  duration_s: number;
  bytes: number;
  efficiency: number | null;
  full: boolean;
  small: boolean;
}

export interface Place {
  module: string;
  bus: string;
}

export interface Case extends Place {
  id: number;
  case: string;
  verdict: string;
  message: string | null;
  capture: string | null;
  capture_sha256: string | null;
  repeat: string | null;
  sample_period_ns: number | null;
  uncertainty_ns: number | null;
  duration_s: number | null;
  writes: number | null;
  reads: number | null;
  frame_budget_s: number | null;
  glass_state: string | null;
  glass_cause: string | null;
  picture_state: string | null;
  differing_dots: number | null;
  picture: number | null;
  expected_picture: number | null;
  difference_picture: number | null;
  init: string[] | null;
  timing: Timing[];
  findings: Finding[];
  frames: Frame[];
  notes: { kind: string; text: string }[];
}

export interface Profile {
  module: string;
  name: string;
  controller: string;
  sha256: string;
  settings: { name: string; value: number; assumed: boolean; about: string | null }[];
}

export interface Night {
  run: number;
  started_at: string;
  driver_revision: string | null;
}

export interface Onset {
  state: string;
  since: Night | null;
  last_good: Night | null;
  gradual: boolean;
}

/** A failure, or without a verdict a regression. */
export interface Problem extends Change {
  verdict?: string;
}

export interface Change extends Place, Partial<Onset> {
  kind: string;
  case: string | null;
  cases: string[];
  subject: string | null;
  message: string;
  before_ns?: number;
  after_ns?: number;
  diff?: string[];
  before_picture?: number;
  after_picture?: number;
}

export interface Comparison {
  base: { run: number; verdict: string; started_at: string; role: string };
  tolerance_percent: number;
  regressions: Change[];
  improvements: Change[];
  differences: { what: string; before: string; after: string; condition: boolean }[];
}

export interface Waveform {
  to_ps: number;
  bits: Record<string, number>;
  points: [at_ps: number, levels: number, blurred: number][];
}

export interface Waiver {
  symbol: string | null;
  rule: string | null;
  module: string | null;
  bus: string | null;
  case: string | null;
  until: string | null;
  reason: string;
  state: string;
}

export interface Report {
  run: number;
  uuid: string;
  kind: string;
  verdict: string;
  message: string | null;
  label: string | null;
  started_at: string;
  finished_at: string | null;
  planned_cases: number;
  bench: string;
  emulated: boolean;
  analyzer: string | null;
  board_id: string | null;
  firmware_build: string | null;
  driver: string | null;
  driver_revision: string | null;
  fault: string | null;
  decision: string;
  strict: boolean;
  waivers: Waiver[];
  version: string;
  is_baseline: boolean;
  profiles: Profile[];
  cases: Case[];
  comparison: Comparison | null;
  failures: Problem[];
  flips: (Place & { case: string; flips: number; verdicts: (string | null)[] })[];
  trends: {
    runs: { run: number; started_at: string; verdict: string }[];
    margins: (Place & { symbol: string; case: string; margin_ns: (number | null)[] })[];
    frames: (Place & { duration_s: (number | null)[] })[];
  };
  pictures: { id: number; width: number; height: number; png: string }[];
  waveforms: { id: number; shape: Waveform }[];
}

// The rest is worked out in the page.

/** A timing, and the case that it was measured in. */
export interface Reading extends Timing {
  from: Case;
}

export interface Group extends Place {
  anchor: string;
  verdict: string;
  cases: Case[];
  readings: Reading[];
  frameCase: Case | undefined;
  budget_s: number | null;
  regressions: Change[];
}
