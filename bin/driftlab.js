#!/usr/bin/env node
// `npx driftlab`: serves the built page.
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { serve } from './server.js';

const USUAL_PORT = 8080;
const USAGE = `Usage: driftlab [--port NUMBER]

Serves Driftlab on this computer. Without --port it uses $PORT, else ${USUAL_PORT}, else any free port.`;

async function main() {
  const { values } = parseArgs({ options: { port: { type: 'string' }, help: { type: 'boolean', short: 'h' } } });
  if (values.help) return console.log(USAGE);
  const port = values.port ?? (process.env.PORT || undefined);
  if (port !== undefined && !(/^\d+$/.test(port) && Number(port) < 65536)) {
    throw new Error(`The port must be a whole number from 0 to 65535, and is "${port}".`);
  }
  const folder = fileURLToPath(new URL('../dist', import.meta.url));
  const { url } = await (port ? serve(folder, Number(port)) : serve(folder, USUAL_PORT).catch(() => serve(folder, 0)));
  console.log(`Driftlab is running at ${url} (Ctrl+C stops it)`);
}

main().catch((error) => {
  console.error(`${error.message}\n\n${USAGE}`);
  process.exitCode = 1;
});
