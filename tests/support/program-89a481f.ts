// This program was written against the release 89a481f. It reads and builds the published types, and must always compile.
import { type Report, type RunReport, type Samples, type SetupError, simulate, type Verdict } from 'driftlab';
import type { DriftLab } from 'driftlab/element';

const samples: Samples = { t: [0], states: [[1, 0]], observed: null };
const run: RunReport = {
  method: 'cgp2',
  h: 0.1,
  status: 'finished',
  reason: null,
  steps: 1,
  t: 0.1,
  evaluations: 2,
  seconds: 0,
  maxGlobalError: null,
  maxEnergyError: 0,
  energyErrorIsAbsolute: false,
  maxModifiedEnergyError: null,
  lyapunov: null,
  globalVerdict: null,
  energyVerdict: 'bounded',
  globalGrowth: null,
  energyGrowth: null,
  finalState: [1, 0],
  returnError: null,
  warnings: [],
  samples,
};
export const built: Report = { setup: '', runs: [run], notices: [] };
export const error: SetupError = Object.assign(new Error(), {
  key: 'e',
  position: null,
  fixes: [{ label: '', key: 'e', value: '0' }],
});

const report: Report = await simulate('periods=1', { samples: 1, onProgress: (share: number) => share });
const [first] = report.runs;
const marks: Record<Verdict, number> = {
  undecided: 0,
  'round-off': 1,
  bounded: 2,
  growing: 3,
  exponential: 4,
  lost: 5,
};
export const status: 'finished' | 'diverged' | 'unsolved' = first.status;
export const figures: number[] = [first.maxEnergyError, marks[first.energyVerdict ?? 'undecided'], ...first.finalState];

const element: DriftLab = document.createElement('drift-lab');
// @ts-expect-error: a setup is a string
element.setup = first.steps;
export const ending: Promise<Report> = element.finished;
