// The data of a certificate, as host/jobs/lot/document.c makes it.

export interface Test {
  module: string;
  bus: string;
  name: string;
  verdict: string;
  message: string | null;
  capture_sha256: string | null;
}

export interface Result {
  item: string;
  class: string;
  verdict: string;
  value: number | null;
  finding: string | null;
  note: string | null;
  run: number | null;
  retest_reason: string | null;
  inspector: string;
  recorded_at: string;
  origin: string;
  current: boolean;
  counts: boolean;
  conceded: boolean;
  evidence_sha256?: string | null;
  tests?: Test[];
}

export interface Unit {
  position: number;
  serial: string;
  state: string;
  silent: boolean;
  results: Result[];
}

/** The critical class has no AQL and no severity. */
export interface ClassPlan {
  aql?: string;
  severity?: string;
  ordered?: boolean;
  why?: string;
  sample_size: number;
  accept: number;
  reject: number;
  inspected: number;
  defectives: number;
  conceded: number;
  outcome: string;
}

export interface KnownGood {
  run: number;
  serial: string | null;
  waiver: string | null;
  waived_by: string | null;
  started_at: string;
  verdict: string;
  bench: string;
  emulated: boolean;
  analyzer: string;
  board_id: string;
  firmware_build: string;
  evidence_sha256: string | null;
  tests: Test[];
}

export interface Time {
  symbol: string | null;
  limit_ns: number | null;
  value_ns: number;
  fails_ns: number | null;
  swept: boolean;
}

export interface Axis {
  name: string;
  limit_ns: number | null;
  values_ns: number[];
}

export interface Shmoo {
  x: Axis;
  y: Axis;
  rows: string[];
}

/** One figure over the units of one lot. */
export interface Figures {
  lot: string;
  supplier: string;
  module: string;
  name: string;
  units: (Time & Shmoo)[];
}

export interface Item {
  item: string;
  about: string;
  source: string;
  class: string;
  is_reading: boolean;
  unit: string;
  min: number | null;
  max: number | null;
  required: boolean;
  drift_over: number | null;
  drift_under: number | null;
}

export interface Requirement {
  name: string;
  kind: 'check' | 'reading' | 'trial' | 'other';
  about: string;
  source: string;
  untestable: string | null;
  units: number;
  failed: number;
  status: string;
}

export interface Concession {
  serial: string;
  item: string;
  reason: string;
  conceded_by: string;
  conceded_at: string;
}

export interface Photograph {
  serial: string;
  item: string;
  name: string;
  media_type: string;
  sha256: string;
  attached_by: string;
  image: string;
}

export interface TrialResult {
  item: string;
  unit: string;
  is_reading: boolean;
  before: number | null;
  after: number | null;
  verdict: string | null;
}

export interface Trial {
  test: string;
  serial: string;
  state: string;
  conceded: boolean;
  results: TrialResult[];
}

export interface Seal {
  sha256: string;
  made_on: string;
  provisional: boolean;
  intact: boolean;
  problems: string[];
}

export interface Lot {
  lot: string;
  supplier: string;
  part: string;
  part_name: string;
  settings: string;
  size: number;
  standard: string;
  level: string;
  code_letter: string;
  plan_source: string;
  classes_source: string;
  conditions: string | null;
  rehearsal: boolean;
  resubmits: string | null;
  opened_at: string;
  opened_by: string;
  closed_at: string | null;
  closed_by: string | null;
  decision: string | null;
  closing_note: string | null;
  outcome: string;
  to_test: number;
  unsettled: number;
  classes: Record<string, ClassPlan>;
  units: Unit[];
  known_good: KnownGood[];
  figures: Figures[];
  not_tested: string[];
  checklist: Item[];
  bench_suspicion: string | null;
  rules: number;
  headline: string;
  has_concession: boolean;
  silent_units: number;
  reliability_source: string | null;
  trials_failed: number;
  trials_unfinished: number;
  trials: Trial[];
  concessions: Concession[];
  photographs: Photograph[];
  requirements: Requirement[];
  seal: Seal | null;
}
