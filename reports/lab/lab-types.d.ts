// The data of the lab's page, as lab.c makes it.
import type { Night, Problem } from '../html/types.js';

export interface Cell {
  night: string;
  state: string;
  run?: number;
  runs?: number;
  driver_revision?: string | null;
}

export interface BenchProblem extends Problem {
  run: number;
  driver: string | null;
  fault: string | null;
}

export interface Bench {
  bench: string;
  emulated: boolean;
  state: string;
  verdict: string;
  message: string | null;
  last_run: Night | null;
  problems: BenchProblem[];
  nights: Cell[];
}

export interface Lab {
  made_at: string;
  max_age_hours: number;
  verdict: string;
  nights: string[];
  benches: Bench[];
  modules_not_run: string[];
}
