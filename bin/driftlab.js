#!/usr/bin/env node
// `npx driftlab`: serves the built page, or does one of the commands.
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { COMMANDS } from './commands.js';
import { serve } from './server.js';
import { readArguments, UsageError } from './usage.js';

const USUAL_PORT = 8080;
const USAGE = `Usage: driftlab [--port NUMBER]
       driftlab run SETUP [--samples N] [--json | --csv | --latex]
       driftlab figure SETUP [--panel NAME] [-o FILE]
       driftlab --version

Alone, it serves Driftlab on this computer. Without --port it uses $PORT, else ${USUAL_PORT}, else any free port.
run prints a setup's results, and figure draws a scene or chart as SVG. Each has its own --help.`;

/** @param {string[]} args */
async function servePage(args) {
  const { values, positionals } = readArguments({
    args,
    options: { port: { type: 'string' }, help: { type: 'boolean', short: 'h' }, version: { type: 'boolean' } },
    allowPositionals: true,
  });
  if (values.help) return console.log(USAGE);
  if (values.version) return console.log(createRequire(import.meta.url)('../package.json').version);
  if (positionals.length > 0) throw new UsageError(`The first word may be run or figure, and is "${args[0]}".`);
  const port = values.port ?? (process.env.PORT || undefined);
  if (port !== undefined && !(/^\d+$/.test(port) && Number(port) < 65536)) {
    throw new UsageError(`The port must be a whole number from 0 to 65535, and is "${port}".`);
  }
  const folder = fileURLToPath(new URL('../dist', import.meta.url));
  const { url } = await (port ? serve(folder, Number(port)) : serve(folder, USUAL_PORT).catch(() => serve(folder, 0)));
  console.log(`Driftlab is running at ${url} (Ctrl+C stops it)`);
}

/** It sets the status and does not exit, which would cut short what a pipe has not yet taken. @param {Error} error */
function fail(error) {
  const isUsage = error instanceof UsageError;
  console.error(isUsage ? `${error.message}\n\n${command?.usage ?? USAGE}` : error.message);
  process.exitCode = command && (isUsage || error.name === 'InputError') ? 2 : 1;
}

const args = process.argv.slice(2);
const command = COMMANDS.get(args[0] ?? '');
// A reader such as `head` may leave early.
process.stdout.on('error', (error) => error.code === 'EPIPE' || fail(error));
(command ? command.act(args.slice(1)) : servePage(args)).catch(fail);
