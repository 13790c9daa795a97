// Python's environments for the checks, the wheel and its test. The page itself needs no Python.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { installSystemPackages } from './setup.js';
import { findProgram, output, run, stop } from './shell.js';

const ADVICE = 'This needs Python 3.10 or later, with its module venv, on PATH. PYTHON may name it instead.';

function findPython() {
  const python = process.env.PYTHON ?? findProgram(['python3', 'python']);
  return python && output(python, ['-c', 'import ensurepip']) !== undefined ? python : undefined;
}

export function ensurePython() {
  if (!findPython()) installSystemPackages(['python3', 'python3-venv'], ADVICE);
  return findPython() ?? stop(ADVICE);
}

/** Makes a virtual environment with these packages, and returns its interpreter. @param {string} folder @param {string[]} packages */
export function environment(folder, packages) {
  const python = join(folder, process.platform === 'win32' ? 'Scripts/python.exe' : 'bin/python');
  if (!existsSync(python)) run(ensurePython(), ['-m', 'venv', folder]);
  run(python, ['-m', 'pip', 'install', '--quiet', '--disable-pip-version-check', ...packages]);
  return python;
}
