// Running other programs from the build and test scripts.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

/** Progress goes to stderr, so that `npm pack --json` stays readable. @param {string} text */
export function announce(text) {
  console.error(`\n== ${text}`);
}

/** @param {string} text @returns {never} */
export function stop(text) {
  console.error(`\n${text}`);
  process.exit(1);
}

/**
 * Runs a program in the project's root and stops the script if it fails.
 * @param {string} program @param {string[]} args @param {Record<string, string>} [env]
 */
export function run(program, args, env = {}) {
  const shell = process.platform === 'win32' && program === 'npm';
  const result = spawnSync(program, args, {
    cwd: root,
    stdio: ['ignore', 2, 2],
    env: { ...process.env, ...env },
    shell,
  });
  if (result.status !== 0)
    stop(`Failed: ${program} ${args.join(' ')}${result.error ? ` (${result.error.message})` : ''}`);
}

/** What a program prints, or undefined if it fails. @param {string} program @param {string[]} args */
export function output(program, args) {
  const result = spawnSync(program, args, { cwd: root, encoding: 'utf8', maxBuffer: Infinity });
  return result.status === 0 ? result.stdout.trim() : undefined;
}

/** Runs a command-line tool from node_modules. @param {string} script @param {string[]} args */
export function runTool(script, args) {
  run(process.execPath, [join(root, 'node_modules', script), ...args]);
}

/** The first of these programs that is on PATH. @param {string[]} names @param {string} platform */
export function findProgram(names, platform = process.platform) {
  const [folders, ending] = [(process.env.PATH ?? '').split(delimiter), platform === 'win32' ? '.exe' : ''];
  return names.flatMap((name) => folders.map((folder) => join(folder, name + ending))).find(existsSync);
}
