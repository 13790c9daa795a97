// Every claim in a lesson is what the setup above it computes, and so is every line in the gallery.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { test } from 'node:test';
import { isPrediction, isSetup, markupFaults, parse } from '../../www/lessons/parse.js';
import { readSetupBlock, withChanges } from '../../www/lessons/setup-block.js';
import { claimFaults, reportOf } from '../support/claims.js';

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');
const faultsOf = (line, setup) => claimFaults(parse(`${line}\n\n\`\`\`setup\n${setup}\n\`\`\``));

const course = JSON.parse(read('lessons/course.json'));
const names = course.parts.flatMap(({ lessons }) => lessons);

test('the course has every lesson once, and every released name still leads to one', () => {
  const files = readdirSync(new URL('../../lessons/', import.meta.url)).filter((file) => file.endsWith('.md'));
  assert.deepEqual(names.map((name) => `${name}.md`).sort(), files.sort());
  const released = `euler drift growth symmetry exact eccentricity parasitism round-off unequal-steps argon variable-steps
    projection modified-energy galerkin-drift there-and-back chaos resonance find-the-bug invariants constraints
    wisdom-holman what-is-cgp`;
  for (const name of released.split(/\s+/)) assert.ok(names.includes(course.formerNames[name] ?? name), name);
});

for (const name of names) {
  test(`the claims of the lesson ${name} hold`, async () => {
    const markdown = read(`lessons/${name}.md`);
    const tokens = parse(markdown);
    assert.ok(tokens.some(isPrediction), 'it asks for a prediction');
    assert.match(markdown, /\(claim:/, 'it makes a claim');
    for (const { setup, alternatives } of tokens.filter(isSetup).map(({ text }) => readSetupBlock(text))) {
      await reportOf(setup);
      for (const { changes } of alternatives) await reportOf(withChanges(setup, changes));
    }
    assert.deepEqual([...markupFaults(tokens), ...(await claimFaults(tokens))], []);
  });
}

const experiments = JSON.parse(read('gallery/experiments.json')).flatMap((group) => group.experiments);

for (const { title, line, setup } of experiments) {
  test(`the gallery's line for “${title}” holds`, async () => {
    assert.match(line, /\(claim:/, 'it makes a claim');
    assert.match(setup, /&panels=/, 'it names its panels, or it would get those of the run before');
    assert.deepEqual(await faultsOf(line, setup), []);
  });
}

test('a false or misspelt claim is caught', async () => {
  const setup = 'problem=oscillator&methods=euler&h=0.5&t=0.5';
  // One step of Euler's method multiplies q² + p² by 1 + h².
  const observed = 'claim:euler.observed?q0=1&p0=0&observe=q^2+p^2';
  const holding = `[0.25](claim:euler.maxEnergyError), [less](claim:1.maxEnergyError?h=0.25 '0.129'), [1.25](${observed})`;
  assert.deepEqual(await faultsOf(holding, setup), []);
  for (const text of [
    '[0.26](claim:euler.maxEnergyError)',
    '[bounded](claim:euler.energyVerdict)',
    '[1](claim:euler)',
    '[0.25] (claim:euler.maxEnergyError)',
    '[0.25](claim:rk4.maxEnergyError)',
    `[1.00](${observed})`,
    '[1.25](claim:euler.observed)',
  ])
    assert.equal((await faultsOf(text, setup)).length, 1, text);
});
