// This file checks a lesson's claims against the runs that they speak of. It is plain JavaScript, because the tests
// import it uncompiled.
import { walkTokens } from 'marked';
import { isSetup } from './parse.js';
import { readSetupBlock, withChanges } from './setup-block.js';

/** @typedef {import('marked').MarkedToken} Token */
/** @typedef {(setup: string, samples?: number) => Promise<import('../core/published.js').Report>} Simulate */

const CLAIM = /^claim:([\w:/-]+)\.(\w+)(?:\?(.+))?$/;
/** A claim that begins with “about” may be off by this fraction. */
const ABOUT = 0.2;

/** @param {string} claim @param {unknown} value */
function holds(claim, value) {
  if (typeof value !== 'number') return value === claim;
  const [, word, figure = ''] = /^(below |above |about |)(.*)$/.exec(claim) ?? [];
  if (word === 'below ') return value < Number(figure);
  if (word === 'above ') return value > Number(figure);
  if (word === 'about ') return Math.abs(value / Number(figure) - 1) <= ABOUT;
  const digits = figure.replace(/e.*|\D/g, '').replace(/^0+/, '').length;
  return Number(value.toPrecision(Math.min(Math.max(digits, 1), 17))) === Number(figure);
}

/**
 * Returns what is wrong with one claim, or nothing. `observed` is the last value of the key `observe`.
 * @param {import('marked').Tokens.Link} link @param {string | undefined} setup @param {Simulate} simulate
 */
async function faultOf({ href, title, text }, setup, simulate) {
  const [, method, field = '', changes] = CLAIM.exec(href) ?? [];
  if (!method) return 'a claim is written like (claim:rk4.maxEnergyError)';
  if (setup === undefined) return 'the lesson has no setup to check it on';
  const { runs } = await simulate(changes ? withChanges(setup, changes) : setup, field === 'observed' ? 1 : undefined);
  const run = runs.find((one) => one.method === method) ?? runs[Number(method) - 1];
  if (!run) return `its setup runs ${runs.map((one) => one.method).join(', ')}, and not ${method}`;
  const value = field === 'observed' ? run.samples?.observed?.at(-1) : Reflect.get(run, field);
  if (value === undefined) return `a run has no field called ${field}`;
  const shown = typeof value === 'number' ? Number(value.toPrecision(4)) : value;
  return holds(title ?? text, value) ? undefined : `${method}.${field} is ${shown}, and not ${title ?? text}`;
}

/**
 * Yields each claim that is false or misspelt, with the reason. A claim is about the setup above it, or else the first.
 * @param {Token[]} tokens @param {Simulate} simulate
 * @returns {AsyncGenerator<[import('marked').Token, string]>}
 */
export async function* falseClaims(tokens, simulate) {
  let block = tokens.find(isSetup);
  for (const token of tokens) {
    if (isSetup(token)) block = token;
    /** @type {Token[]} */
    const inner = [];
    walkTokens([token], (one) => void inner.push(/** @type {Token} */ (one)));
    for (const one of inner) {
      if (one.type === 'text' && !one.tokens && one.text.includes('(claim:'))
        yield [one, 'a claim is written like [0.1](claim:rk4.maxEnergyError), with no space between its brackets'];
      if (one.type !== 'link' || !one.href.startsWith('claim:')) continue;
      const setup = block && readSetupBlock(block.text).setup;
      const fault = await faultOf(one, setup, simulate).catch((error) => String(error.message));
      if (fault) yield [one, fault];
    }
  }
}
