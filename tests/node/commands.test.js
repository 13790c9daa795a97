// `driftlab run` and `driftlab figure`.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { after, test } from 'node:test';
import { simulate } from '../../dist/driftlab.js';
import { COMMAND, driftlab } from '../support/command.js';

const SETUP = 'problem=kepler&e=0.6&methods=cgp2,rk4&h=2pi/100&periods=3';
const scratch = mkdtempSync(join(tmpdir(), 'driftlab-'));
after(() => rmSync(scratch, { recursive: true }));

const untimed = (report) => ({ ...report, runs: report.runs.map((run) => ({ ...run, seconds: 0 })) });
const start = (...args) => spawn(process.execPath, [COMMAND, ...args]);

test('run takes a whole link, and prints what simulate gives', async () => {
  const link = `https://example.org/driftlab/#${SETUP}&reverse=on&colour=red`;
  const { status, stdout, stderr } = await driftlab('run', link, '--json');
  assert.equal(status, 0);
  assert.deepEqual(untimed(JSON.parse(stdout)), untimed(await simulate(link)));
  assert.match(stderr, /colour/);
});

test("the host's keys in a link change nothing", async () => {
  for (const end of [`?h=0.5&token=abc#${SETUP}`, `?token=abc&${SETUP}`]) {
    const { stdout, stderr } = await driftlab('run', `https://example.org/driftlab-offline.html${end}`, '--json');
    assert.equal(JSON.parse(stdout).setup, (await simulate(SETUP)).setup);
    assert.doesNotMatch(stderr, /token/);
  }
});

test('run prints a table, or CSV in full digits', async () => {
  assert.match((await driftlab('run', SETUP)).stdout, /^method +max global error.*\ncGP\(2\) .* 300 /m);
  const [head, , second] = (await driftlab('run', SETUP, '--csv')).stdout.split('\r\n').map((line) => line.split(','));
  const { runs } = await simulate(SETUP);
  assert.equal(Number(second[head.indexOf('max energy error')]), runs[1].maxEnergyError);
});

test('figure writes the panel to standard output, or to a file', async () => {
  const [file, focused] = [join(scratch, 'energy.svg'), `${SETUP}&focus=energy`];
  assert.equal((await driftlab('figure', focused, '--panel', 'energy', '-o', file)).stdout, '');
  assert.equal(readFileSync(file, 'utf8'), (await driftlab('figure', focused)).stdout);
  assert.match(readFileSync(file, 'utf8'), /e=0\.6[\s\S]*Relative energy error[\s\S]*RK4/);
  const { stdout } = await driftlab('figure', SETUP, '--no-setup');
  assert.match(stdout, /Kepler.*t = 3/);
  assert.doesNotMatch(stdout, /e=0\.6/);
});

test('a study gives its runs, its tables and its figures by number', async () => {
  const study = `${SETUP}&view=convergence`;
  const { runs, tables } = JSON.parse((await driftlab('run', study, '--json')).stdout);
  assert.equal(runs.at(-1).maxGlobalError, (await simulate(runs.at(-1).setup)).runs[0].maxGlobalError);
  const lines = (await driftlab('run', study, '--csv')).stdout.trim().split('\r\n');
  assert.equal(lines.length, 1 + tables.flatMap(({ rows }) => rows).length);
  const [, title] = /^Figure 1: (.*)/m.exec((await driftlab('run', study)).stdout);
  assert.ok((await driftlab('figure', study, '--panel', '1')).stdout.includes(title));
});

test('the status tells a mistake from success and from any other failure', async () => {
  for (const [args, expected, message] of [
    [['run', 'e=2'], 2, /^e = “2” cannot be used/],
    [['run', 'lesson=index'], 2, /^lesson: /],
    [['run', 'view=portrait&problem=solar-system', '--latex'], 2, /^view: .*degrees of freedom/],
    [['run'], 2, /setup is needed[\s\S]*Usage: driftlab run/],
    [['run', SETUP, '--json', '--csv'], 2, /not both/],
    [['run', SETUP, '--jsno'], 2, /--jsno/],
    [['walk'], 1, /"walk"/],
    [['figure', SETUP, '--panel', 'table'], 2, /scene, error or energy/],
    [['figure', `${SETUP}&view=convergence`, '--panel', '99'], 2, /no figure 99. It has:\n {2}1 /],
    [['figure', SETUP, '-o', join(scratch, 'missing/figure.svg')], 1, /missing/],
  ]) {
    const { status, stdout, stderr } = await driftlab(...args);
    assert.deepEqual([status, stdout], [expected, ''], args.join(' '));
    assert.match(stderr, message);
  }
  for (const name of ['run', 'figure']) {
    const { status, stdout } = await driftlab(name, '--help');
    assert.ok(status === 0 && stdout.startsWith(`Usage: driftlab ${name} SETUP`));
  }
});

test('a long run reports its progress', async (context) => {
  const child = start('run', 'periods=1e7');
  context.after(() => child.kill());
  assert.match(String(await once(child.stderr, 'data')), /^Computing: \d+%/);
});

test('a pipe gets all of a large figure, and may also close early', async () => {
  const large = ['figure', 'problem=henon-heiles&chart=section&t=20000&h=0.2', '--panel', 'error'];
  const { stdout } = await driftlab(...large);
  assert.ok(stdout.length > 2 ** 18 && stdout.trim().endsWith('</svg>'), `${stdout.length} characters`);
  const child = start(...large);
  child.stdout.destroy();
  const [complaint, [status]] = await Promise.all([text(child.stderr), once(child, 'exit')]);
  assert.equal(status, 0, complaint);
});

test('run --samples gives the trajectory, which for the oscillator is a circle', async () => {
  const setup = 'problem=oscillator&q0=1&p0=0&methods=irk8,cgp4&h=0.05&t=10';
  const { stdout, stderr } = await driftlab('run', setup, '--samples', '20', '--csv');
  const [heading, ...rows] = stdout
    .trim()
    .split('\r\n')
    .map((line) => line.split(','));
  assert.deepEqual([heading.slice(0, 2), rows.length, stderr], [['method', 't'], 2 * 21, '']);
  for (const [, t, q, p] of rows) assert.ok(Math.hypot(q - Math.cos(t), Number(p) + Math.sin(t)) < 1e-12);
  const report = JSON.parse((await driftlab('run', setup, '--samples', '20', '--json')).stdout);
  assert.deepEqual(untimed(report), untimed(await simulate(setup, { samples: 20 })));
  assert.match((await driftlab('run', setup, '--samples', '500')).stderr, /irk8 took only 200 steps/);
  for (const [text, count] of [
    [setup, '0'],
    [setup, '2.5'],
    [setup, 'many'],
    ['view=cost', '5'],
  ]) {
    const refused = await driftlab('run', text, '--samples', count);
    assert.deepEqual([refused.status, refused.stdout], [2, '']);
    assert.match(refused.stderr, /samples/);
  }
});

test('a figure holds no character that XML forbids', async () => {
  const { stdout } = await driftlab('figure', 'periods=1&caption=a%EF%BF%BFb%EF%BF%BEc%01d');
  assert.match(stdout, /a\ufffdb\ufffdc/);
  assert.doesNotMatch(stdout, /[\ufffe\uffff]|(?![\t\n\r])\p{Cc}/u);
});
