// The JSON of `panelrig check`, with what host/judge/check_page.c adds to it.

interface CheckGlass {
  state: string;
  cause: string | null;
}

interface CheckStep {
  kind: 'frames' | 'findings' | 'timing' | 'end';
  index: number;
  at_s: number;
  glass: CheckGlass;
  picture: number;
}

interface CheckFinding {
  rule: string;
  severity: string;
  count: number;
  at_s: number;
  message: string;
  waiver: string | null;
}

interface CheckTiming {
  symbol: string;
  min_ns: number | null;
  max_ns: number | null;
  worst_ns: number | null;
  margin_ns: number | null;
  count: number;
  at_s: number | null;
  verdict: string;
  source: string;
  waiver: string | null;
}

interface CheckFrame {
  at_s: number;
  duration_s: number;
  bytes: number;
  full: boolean;
  small: boolean;
}

interface Check {
  capture: string;
  module: string;
  bus: string;
  verdict: string;
  main_cause: string;
  version: string;
  emulated: boolean;
  format: string;
  sample_period_ns: number;
  sample_period_inferred: boolean;
  uncertainty_ns: number;
  writes: number;
  reads: number;
  width: number;
  height: number;
  channels: Record<string, string>;
  inverted: string[];
  causes: string[];
  reasons: string[];
  remarks: string[];
  unjudged: string[];
  waived: string[];
  findings: CheckFinding[];
  timing: CheckTiming[];
  frames: CheckFrame[];
  frame_count: number;
  settings: { name: string; value: number; assumed: boolean }[];
  picture: { doubt: string | null };
  steps: CheckStep[];
  pictures: string[];
  expected?: number;
}
