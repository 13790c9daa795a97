// The published shape of results. src/run/report.rs writes it.

/** One method's figures, up to its last good step. */
export interface RunReport {
  /** Its name in a link, without a step. */
  method: string;
  h: number;
  /** `diverged`: the state left the finite numbers. `unsolved`: the stage equations could not be solved. */
  status: 'finished' | 'diverged' | 'unsolved';
  /** Why it ended early. */
  reason: string | null;
  steps: number;
  t: number;
  /** Of the vector field, or of the force alone where the method needs no more. */
  evaluations: number;
  /** Spent stepping, without measuring errors or drawing. */
  seconds: number;
  /** The largest Euclidean distance of (q, p) from the exact or reference solution; `null` with neither. */
  maxGlobalError: number | null;
  /** The largest |H − H₀|/|H₀|. */
  maxEnergyError: number;
  /** Whether H₀ is zero, so that the energy error is not divided by it. */
  energyErrorIsAbsolute: boolean;
  /** The fitted exponent of t in the global error's growth. */
  globalGrowth: number | null;
  /** The fitted exponent of t in the energy error's growth. */
  energyGrowth: number | null;
  /** All q, then all p. */
  finalState: number[];
  /** Limits on what the figures mean. */
  warnings: string[];
  /** In a study's report: the setup of this one run. */
  setup?: string;
}

export interface Report {
  /** The canonical string. */
  setup: string;
  runs: RunReport[];
  /** Remarks on the setup, such as keys that were ignored. */
  notices: string[];
}

/** What a bad setup rejects with. */
export interface SetupError extends Error {
  /** The key at fault. */
  key: string;
  /** In a formula, the character at fault, counted from 0. */
  position: number | null;
}
