// Lints the project's Python, and checks the package's types.
import { join } from 'node:path';
import { environment } from './python.js';
import { root, run } from './shell.js';

const CONFIG = 'python/pyproject.toml';

const python = environment(join(root, 'build/python'), ['--requirement', 'python/requirements-check.txt']);
const ruff = ['--no-cache', '--config', CONFIG, 'python', 'bench', 'scripts'];
run(python, ['-m', 'ruff', 'check', ...ruff]);
run(python, ['-m', 'ruff', 'format', '--check', ...ruff]);
run(python, ['-m', 'mypy', '--config-file', CONFIG, '--cache-dir', 'build/mypy', 'python/driftlab']);
