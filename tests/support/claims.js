// Checks the claims of a lesson or a gallery entry against the runs that they speak of.
import assert from 'node:assert/strict';
import { simulate } from '../../dist/driftlab.js';
import { falseClaims } from '../../www/lessons/claims.js';

const reports = new Map();

/** The report of a setup, which must have no notices. */
export async function reportOf(setup, samples) {
  const key = `${samples} ${setup}`;
  if (!reports.has(key)) reports.set(key, await simulate(setup, { samples }));
  assert.deepEqual(reports.get(key).notices, []);
  return reports.get(key);
}

/** Why each false claim among these tokens is false. */
export async function claimFaults(tokens) {
  const faults = [];
  for await (const [, why] of falseClaims(tokens, reportOf)) faults.push(why);
  return faults;
}
