// This job is `driftlab run --samples`.
import type { Description } from '#wasm';
import type { Engine } from '../core/engine.js';
import { PRINT_STYLE } from '../core/print-style.js';
import { trajectoryTable } from '../export/trajectory.js';
import { asInputError, type Job, SLICE_SECONDS } from './job.js';

export function trajectoryJob(engine: Engine, setup: Description, samples: number): Omit<Job, 'figure'> {
  const simulation = new engine.Simulation(setup.text, samples);
  return {
    setup,
    *work() {
      try {
        while (!simulation.advance(SLICE_SECONDS)) yield simulation.progress();
      } catch (thrown) {
        // The number of samples is checked once the run has been prepared.
        throw asInputError(thrown);
      }
    },
    results() {
      const report = simulation.report();
      if (!report) throw new Error('The run has not been computed.');
      const states = new engine.Live(setup.text).picture('scene', PRINT_STYLE, false).table();
      const remarks = report.runs.flatMap(({ method, steps, reason }) => [
        ...(reason ? [`${method} ended early: ${reason}`] : []),
        ...(steps < samples ? [`${method} took only ${steps} steps, so it has ${steps + 1} samples.`] : []),
      ]);
      return {
        report: { ...report, notices: setup.notices },
        sections: [{ sentences: [], tables: [trajectoryTable(report, states)] }],
        remarks,
      };
    },
  };
}
