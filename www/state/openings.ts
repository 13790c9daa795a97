// These functions say how a problem or a study begins when it is chosen on the page. Links have defaults of their own.
import problems from '#problems';
import type { Description, ViewEntry } from '#wasm';
import {
  type Changes,
  currentValues,
  FRAMING_KEYS,
  formatNumber,
  LESSON_KEYS,
  OWN_METHOD_KEYS,
  setting,
  textWithChanges,
  withoutKeys,
} from '../core/settings.js';

type Problem = (typeof problems)[number];

/** A study that cannot draw a problem opens on one of these. */
const STAND_INS: Record<string, string> = { area: 'oscillator', portrait: 'henon-heiles' };
/** A scan begins with steps from this many times shorter than the present one. Longer steps would mostly fail. */
const SCAN_SPAN = 16;

export function problemOf(setup: Description): Problem | undefined {
  return problems.find(({ id }) => id === setting(setup, 'problem'));
}

/** Returns the keys of the run that shows a problem's point. */
export function openingOf(problem: string): Changes {
  return problems.find(({ id }) => id === problem)?.opening ?? {};
}

/** Returns the methods, unless they are merely those that the problem opens with. */
export function chosenMethods(setup: Description): string[] | undefined {
  const isOpening = setting(setup, 'methods') === problemOf(setup)?.opening.methods;
  return isOpening ? undefined : [...new Set(setup.methods.map(({ id }) => id))];
}

/** Returns the keys that a view needs to begin well on this setup. */
export function startOfView(setup: Description, view: string = setup.display.view): Changes {
  if (view !== 'scan' || setup.scan.chosen !== 0 || setting(setup, 'scan-range') !== undefined) return {};
  const range = [setup.h / SCAN_SPAN, setup.h].map((end) => formatNumber(end, 2)).join(',');
  // The global error can be scanned only over a short time, where it shows no more than the convergence study does.
  return { 'scan-range': range, error: setting(setup, 'error') ?? (setup.hasEnergy ? 'energy' : null) };
}

export function standIn(setup: Description, { id }: ViewEntry): Problem | undefined {
  return problemOf(setup)?.unsuited.includes(id) ? problems.find((problem) => problem.id === STAND_INS[id]) : undefined;
}

/** Returns the setup that the menu's entry for a view leads to. The default view is not named in it. */
export function viewLink(setup: Description, entry: ViewEntry): string {
  const [view, other] = [entry.isStudy ? entry.id : null, standIn(setup, entry)];
  if (!other) {
    const dropped = withoutKeys([...LESSON_KEYS, ...FRAMING_KEYS, 'move']);
    return textWithChanges(setup, { view, ...dropped, ...startOfView(setup, entry.id) });
  }
  // A split belongs to the problem that is being left.
  const methods = chosenMethods(setup)?.map((id) => id.replace(/\/[^:]*/, ''));
  const own = methods && { methods: [...new Set(methods)].join(','), ...currentValues(setup, OWN_METHOD_KEYS) };
  const changes = { problem: other.id, ...other.opening, ...own, ...currentValues(setup, ['layout']), view };
  return textWithChanges({ settings: [] }, changes);
}
