// These functions read and change a setup's keys. The values stay text, because only Rust parses them.
import type { Description, Participant } from '#wasm';

/** This maps keys to their new values. A value of null removes the key. */
export type Changes = Record<string, string | null>;

/** One of these keys holds the text of the user's own method. */
export const OWN_METHOD_KEYS = ['tableau', 'update'];

/** These keys set how the element looks and plays, so they are kept when a link inside it is followed. */
export const STYLE_KEYS = ['speed', 'controls', 'panels', 'theme', 'autoplay', 'projector'];

/** These keys choose which part of a figure is shown, so changing them needs no new computation. */
export const FRAMING_KEYS = ['zoom', 'scales', 'focus', 'viewpoint'];

/** These keys show a lesson in place of a view. */
export const LESSON_KEYS = ['lesson', 'lesson-text'];

/** These keys set the start: positions and momenta, or else the whole state of a first-order system. */
export const START_KEYS = ['q0', 'p0', 'y0'];

/** A typed system has its text in one of these keys. */
export const FORMULA_KEYS = ['hamiltonian', 'equations'];

export function setting(setup: Description, key: string): string | undefined {
  return setup.settings.find(([known]) => known === key)?.[1];
}

/** Returns the changes that remove these keys. */
export function withoutKeys(keys: string[]): Changes {
  return Object.fromEntries(keys.map((key) => [key, null]));
}

/** Returns the changes that give these keys the values that they have in this setup. */
export function currentValues(setup: Description, keys: string[]): Changes {
  return Object.fromEntries(keys.map((key) => [key, setting(setup, key) ?? null]));
}

/** Only `%` and `&` are escaped, so that a link stays readable. */
export function textWithChanges(setup: Pick<Description, 'settings'>, changes: Changes): string {
  const entries = Object.entries({ ...Object.fromEntries(setup.settings), ...changes });
  const written = entries.flatMap(([key, value]) =>
    value === null ? [] : `${key}=${value.replace(/[%&]/g, encodeURIComponent)}`,
  );
  return written.join('&');
}

/** Checks the argument of the element's `set`, and writes its values as a link has them. */
export function changesFromHost(given: unknown): Changes {
  if (typeof given !== 'object' || given === null || Array.isArray(given))
    throw new TypeError('set takes an object of keys and values, like set({ e: 0.3 })');
  const written = (key: string, value: unknown): string | null => {
    if (value === null || typeof value === 'string') return value;
    if (typeof value === 'number') return String(value);
    if (typeof value === 'boolean') return value ? 'on' : 'off';
    throw new TypeError(`set: ${key} must be a string, a number, a boolean or null`);
  };
  const keyOf = (key: string): string => encodeURIComponent(key.toLowerCase());
  return Object.fromEntries(Object.entries(given).map(([key, value]) => [keyOf(key), written(key, value)]));
}

/** Writes the value of the `methods` key. */
export function methodList(methods: Pick<Participant, 'id' | 'step'>[]): string {
  return methods.map(({ id, step }) => (step ? `${id}@${step}` : id)).join(',');
}

/** Writes the value of the `params` key. An empty list gives null, which removes the key. */
export function parameterList(entries: Iterable<[name: string, value: string]>): string | null {
  return [...entries].map((entry) => entry.join(':')).join(',') || null;
}

/** Outside this range a number has too many zeros to count, so it is written with an exponent. */
const PLAIN_RANGE = { low: 1e-4, high: 1e6 };

/** Any double survives a round trip through text with this many significant digits. */
export const FULL_DIGITS = 17;

/** Rounds to significant digits, and writes the result as a person would type it: `0.25`, `1e-5` or `2e6`. */
export function formatNumber(value: number, digits: number): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size >= PLAIN_RANGE.high || (size > 0 && size < PLAIN_RANGE.low)
    ? rounded.toExponential().replace('+', '')
    : String(rounded);
}
