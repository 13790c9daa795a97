// `driftlab run` and `driftlab figure`.
import { writeFileSync } from 'node:fs';
import { withProgress } from './progress.js';
import { readArguments, UsageError } from './usage.js';

const ABOUT_SETUP = `SETUP is a setup such as 'problem=kepler&e=0.9&methods=cgp2,rk4', or a whole link. Quote it.
Notices and progress go to standard error. The exit status is 0 on success, 2 for a bad setup or usage, and else 1.`;

const RUN_USAGE = `Usage: driftlab run SETUP [--samples N] [--json | --csv | --latex]

Computes a run or a study, and prints its results.

  --samples N  the trajectory instead: the start and N steps of each method
  --json       the report, as simulate gives it
  --csv        the tables, in full digits
  --latex      the tables, for pdflatex

${ABOUT_SETUP}`;

const FIGURE_USAGE = `Usage: driftlab figure SETUP [--panel NAME] [-o FILE] [--no-setup]

Computes a run or a study, and draws one of its figures as SVG.

  --panel NAME       scene, error or energy; in a study, a number from 1
                     (default: the link's focus, or else the first)
  -o, --output FILE  writes there, and not to standard output
  --no-setup         leaves out the setup under the figure

${ABOUT_SETUP}`;

const FLAG = /** @type {const} */ ({ type: 'boolean' });
const TEXT = /** @type {const} */ ({ type: 'string' });
const HELP = /** @type {const} */ ({ type: 'boolean', short: 'h' });

/** Loaded only when needed, so that serving and --help work without it. @returns {Promise<typeof import('../www/headless/main.js')>} */
const headless = () => import(new URL('../dist/headless.js', import.meta.url).href);

/** @param {string[]} positionals */
function setupOf([setup, extra]) {
  if (setup === undefined) throw new UsageError('A setup is needed.');
  if (extra !== undefined) throw new UsageError(`One setup is needed, and "${extra}" is a second.`);
  return setup;
}

/** @param {string[]} lines */
function warn(lines) {
  for (const line of lines) console.error(line);
}

/** @param {string[]} args */
async function run(args) {
  const options = { json: FLAG, csv: FLAG, latex: FLAG, samples: TEXT, help: HELP };
  const { values, positionals } = readArguments({ args, options, allowPositionals: true });
  if (values.help) return console.log(RUN_USAGE);
  const [format = 'text', other] = /** @type {const} */ (['json', 'csv', 'latex']).filter((name) => values[name]);
  if (other) throw new UsageError(`Choose --${format} or --${other}, and not both.`);
  const [setup, { samples }] = [setupOf(positionals), values];
  if (samples !== undefined && Number.isNaN(Number(samples)))
    throw new UsageError(`--samples takes a whole number, like 1000, and got "${samples}".`);
  const { FORMATS, prepare, prepareTrajectory } = await headless();
  const job = await (samples === undefined ? prepare(setup) : prepareTrajectory(setup, Number(samples)));
  warn(job.setup.notices);
  await withProgress(job.work());
  const results = job.results();
  warn(results.remarks ?? []);
  process.stdout.write(FORMATS[format](results));
}

/** @param {string[]} args */
async function figure(args) {
  const { values, positionals } = readArguments({
    args,
    options: { panel: TEXT, output: { type: 'string', short: 'o' }, 'no-setup': FLAG, help: HELP },
    allowPositionals: true,
  });
  if (values.help) return console.log(FIGURE_USAGE);
  const setup = setupOf(positionals);
  const { PRINT_STYLE, prepare } = await headless();
  const job = await prepare(setup);
  warn(job.setup.notices);
  const draw = job.figure(values.panel);
  await withProgress(job.work());
  const svg = draw({ ...PRINT_STYLE, footer: !values['no-setup'] }).svg();
  if (values.output === undefined || values.output === '-') process.stdout.write(svg);
  else writeFileSync(values.output, svg);
}

export const COMMANDS = new Map([
  ['run', { act: run, usage: RUN_USAGE }],
  ['figure', { act: figure, usage: FIGURE_USAGE }],
]);
