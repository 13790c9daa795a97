// Records the results of the entries in tests/links.json that have only a link. It never changes a recorded one.
import { writeFileSync } from 'node:fs';
import { simulate } from '../../dist/driftlab.js';
import { readJson } from './reports.js';

const lines = [];
for (const entry of readJson('links.json')) {
  if (!entry.runs) {
    const { setup, runs } = await simulate(entry.link);
    entry.setup = setup;
    entry.runs = runs.map(({ method, status, steps, t, maxGlobalError, maxEnergyError, finalState }) => {
      return { method, status, steps, t, maxGlobalError, maxEnergyError, finalState };
    });
  }
  lines.push(JSON.stringify(entry));
}
writeFileSync(new URL('../links.json', import.meta.url), `[\n${lines.join(',\n')}\n]\n`);
