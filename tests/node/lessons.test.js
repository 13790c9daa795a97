// Every figure in a lesson is what the setup above it computes.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { test } from 'node:test';
import { simulate } from '../../dist/driftlab.js';

const folder = new URL('../../lessons/', import.meta.url);

function holds(claim, value) {
  const [, word, figure] = /^(below |above |about |)(.*)$/.exec(claim);
  if (word === 'below ') return value < Number(figure);
  if (word === 'above ') return value > Number(figure);
  if (word === 'about ') return Math.abs(value / Number(figure) - 1) <= 0.2;
  const digits = figure.replace(/e.*|\./g, '').replace(/^0+/, '').length;
  return Number(value.toPrecision(digits)) === Number(figure);
}

for (const file of readdirSync(folder)) {
  test(`the claims of ${file} hold`, async () => {
    const markdown = readFileSync(new URL(file, folder), 'utf8');
    assert.match(markdown, /^- \[x\] /m, 'it asks for a prediction');
    assert.match(markdown, /\(claim:/, 'it makes a claim');
    let report;
    for (const [, setup, claim, method, field] of markdown.matchAll(
      /```setup\n([^`]*)```|\[([^\]]*)\]\(claim:([\w-]+)\.(\w+)\)/g,
    )) {
      if (setup) {
        report = await simulate(setup.trim().replaceAll('\n', '&'));
        assert.deepEqual(report.notices, []);
      } else {
        const value = report.runs.find((run) => run.method === method)[field];
        assert.ok(value !== null && holds(claim, value), `${method}.${field} is ${value}, not ${claim}`);
      }
    }
  });
}
