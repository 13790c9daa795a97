// This store turns changes in the controls into new setups. It keeps rejected input, so that the user can correct it.

import type { Description, Fix, Participant, SetupError, Slider } from '#wasm';
import {
  type Changes,
  currentValues,
  FORMULA_KEYS,
  formatNumber,
  methodList,
  OWN_METHOD_KEYS,
  START_KEYS,
  setting,
  withoutKeys,
} from '../core/settings.js';
import { Store } from '../core/store.js';
import { FORMULA_FIELD, FormulaMemory } from './formula-memory.js';
import { chosenMethods, openingOf, startOfView } from './openings.js';
import type { Session } from './session.js';

/** Typed text is applied after a pause of this length, so that the run does not restart on every keystroke. */
const DEBOUNCE_MS = 450;
/** These keys are specific to a problem, so they are saved and replaced when the user chooses another. */
const PROBLEM_KEYS = [
  ...FORMULA_KEYS,
  ...START_KEYS,
  'invariant',
  'params',
  'pace',
  'observe',
  'strobe',
  'energy',
  'turns',
  'starts',
  'h',
  't',
  'periods',
  'chart',
  'axes',
  'viewpoint',
  'reference',
  'zoom',
  'scales',
  'caption',
  'sliders',
];

const SCAN_KEYS = ['scan', 'scan-range'];

function problemKeys(setup: Description): string[] {
  return [...PROBLEM_KEYS, ...SCAN_KEYS, ...(setup.formula ? [] : setup.parameters.map(({ key }) => key))];
}

/** This is the id of the one box for the user's own method, whichever key its text goes to. */
export const OWN_METHOD_FIELD = 'tableau';

/** Returns the id of the field that shows a key. */
export function fieldOf(key: string): string {
  if (OWN_METHOD_KEYS.includes(key)) return OWN_METHOD_FIELD;
  return FORMULA_KEYS.includes(key) ? FORMULA_FIELD : key;
}

export class Editor extends Store {
  /** This holds the text of each field that is being typed in, or whose text was rejected. */
  readonly drafts = new Map<string, string>();
  /**
   * This holds each method that has been used since the link was opened, so that one that is switched off can come back
   * as it was.
   */
  readonly knownMethods = new Map<string, Participant[]>();

  readonly #rejected = new Map<string, { changes: Changes; error: SetupError }>();
  readonly #settingsByProblem = new Map<string, Changes>();
  /** The methods are remembered for each problem, because their own step sizes suit no other problem. */
  readonly #methodsByProblem = new Map<string, Participant[]>();
  /** The user's full choice of methods is kept while the problem rules some of them out, so that they can come back. */
  #requestedMethods: string[] | undefined;
  /** The length in periods is kept while the initial values have no period, so that it can come back. */
  #suspendedPeriods: string | undefined;
  /** The text of the user's own method is kept while that method is switched off. */
  #lastOwnMethod: Changes = {};
  #formula: FormulaMemory;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly session: Session) {
    super();
    this.#formula = this.#newMemory();
    this.#remember(session.setup);
    session.subscribe((cause) => {
      if (cause.kind !== 'edited') this.#reset();
      else if (cause.isUndo) {
        this.#discardPending();
        this.#formula.resetChoices(session.setup);
      }
      this.#remember(session.setup);
      this.changed();
    });
  }

  errorAt(field: string): SetupError | undefined {
    return this.#rejected.get(field)?.error;
  }

  /** Returns the slider range of a typed formula's parameter. The range only widens, so the slider does not jump. */
  sliderOf(name: string): Slider | undefined {
    return this.#formula.parameters.get(name)?.slider;
  }

  /** Returns the changes that put a text from the box of the typed system into the key that reads its form. */
  formulaChanges(text: string): Changes {
    return { ...withoutKeys(FORMULA_KEYS), [this.session.formulaKey(text)]: text };
  }

  type(field: string, text: string, changes: Changes): void {
    this.drafts.set(field, text);
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#apply(field, changes), DEBOUNCE_MS);
  }

  /** Applies a finished change. If it is rejected, the run goes on and the field shows why. */
  edit(field: string, changes: Changes, draft?: string): void {
    clearTimeout(this.#timer);
    if (draft !== undefined) this.drafts.set(field, draft);
    if (this.#apply(field, changes) || draft === undefined) this.drafts.delete(field);
    this.changed();
  }

  /** Tries a field's rejected text again, with the reading that the user chose for an ambiguity in it. */
  fix(field: string, { key, value }: Fix): void {
    const changes = { ...this.#rejected.get(field)?.changes };
    if (key === 'params' && field === FORMULA_FIELD) this.#formula.applyParamsFix(value);
    else changes[key] = value;
    this.edit(field, changes, fieldOf(key) === field ? value : this.drafts.get(field));
  }

  /** Applies the reading that the user chose for an ambiguity in the link that was opened. */
  fixLink({ key, value }: Fix): void {
    const { setup } = this.session;
    const next = this.session.with({ [key]: value }, { ...setup, settings: setup.given });
    this.session.commit(next, key);
    this.#formula.adopt(this.session.setup);
  }

  /** Applies the changes of a host page exactly as they are given. Returns the errors that prevent that. */
  setFromHost(changes: Changes): SetupError[] {
    // A run has one length, so either of its keys replaces the other.
    const length = changes.t || changes.periods ? withoutKeys(['t', 'periods']) : {};
    const next = this.session.with({ ...length, ...changes });
    if (next?.errors.length !== 0) return next?.errors ?? [];
    this.#discardPending();
    this.#formula.adopt(next);
    this.session.commit(next, Object.keys(changes).join());
    return [];
  }

  /**
   * Clears the errors that came from clicks, such as adding a ninth method. Only typed text can be corrected, so only
   * its errors stay.
   */
  clearClickErrors(): void {
    for (const field of this.#rejected.keys()) if (!this.drafts.has(field)) this.#rejected.delete(field);
    this.changed();
  }

  #apply(field: string, changes: Changes): boolean {
    this.#rejected.delete(field);
    this.clearClickErrors();
    // This change may make an earlier rejected one valid, as when new initial values suit a new formula. So they are
    // tried together first.
    const earlier: Changes = Object.assign({}, ...[...this.#rejected.values()].map((rejected) => rejected.changes));
    let next = this.#attempt({ ...earlier, ...changes });
    if (next?.errors.length === 0) {
      for (const accepted of this.#rejected.keys()) this.drafts.delete(accepted);
      this.#rejected.clear();
    } else if (this.#rejected.size > 0) {
      next = this.#attempt(changes);
    }
    if (!next) return false;
    const [error] = next.errors;
    if (error) {
      this.#rejected.set(field, { changes, error });
      this.changed();
    } else {
      if ('methods' in changes) this.#requestedMethods = undefined;
      if ('t' in changes || 'periods' in changes) this.#suspendedPeriods = undefined;
      this.#formula.accept(field, changes, next);
      // Parsing the canonical text again drops the notices about keys that this change has made irrelevant.
      this.session.commit(this.session.describe(next.text), field);
    }
    return !error;
  }

  /** Makes the changes, and adapts the keys that depended on the old values. */
  #attempt(wanted: Changes): Description | undefined {
    const { setup } = this.session;
    const changes = { ...this.#formula.withDependentKeys(wanted) };
    // The zoom is stored in the units of the axes, so it is reset when the chart, the axes or the unit of time changes.
    const changesUnit = 't' in changes && 'periods' in changes;
    if (['chart', 'observe', 'axes'].some((key) => key in changes) || changesUnit) changes.zoom ??= null;
    if (changes.methods && !OWN_METHOD_KEYS.some((key) => key in changes)) Object.assign(changes, this.#lastOwnMethod);
    // A link leaves the key out where it is on by default, which an edit of the system may change.
    if (setup.hasReference && !('reference' in changes)) changes.reference = 'on';
    const next = this.session.with(changes);
    if (!next) return undefined;
    const outdated = next.errors.map(({ key }) => key).filter((key) => !(key in wanted));
    const repairs = withoutKeys(outdated.filter((key) => [...START_KEYS, 'axes', 'chart', 'sliders'].includes(key)));
    if (outdated.includes('scan')) Object.assign(repairs, withoutKeys(SCAN_KEYS));
    if (outdated.includes('periods') && next.period === null) {
      this.#suspendedPeriods = setting(setup, 'periods');
      // An orbit that is about to escape has a huge period. The period is capped at the time scale, or the run would
      // become huge too.
      const length = (setup.length / (setup.period ?? 1)) * Math.min(setup.period ?? Infinity, next.timeScale);
      Object.assign(repairs, { periods: null, t: formatNumber(length, 4) });
    } else if (this.#suspendedPeriods !== undefined && next.period !== null && !('t' in changes)) {
      Object.assign(repairs, { periods: this.#suspendedPeriods, t: null });
    }
    return Object.keys(repairs).length > 0 ? this.session.with({ ...changes, ...repairs }) : next;
  }

  /**
   * Switches to a problem, with the settings that it last had, or else its opening. Methods that the user chose stay.
   * One that does not apply is left out until a problem suits it again.
   */
  chooseProblem(problem: string): void {
    this.session.whenReadable(problem, () => this.#switchTo(problem));
  }

  #switchTo(problem: string, given?: Changes): void {
    const { setup } = this.session;
    const { methods: usual, ...opening } = openingOf(problem);
    const settings = given ?? this.#settingsByProblem.get(problem) ?? opening;
    const chosen = this.#requestedMethods ?? chosenMethods(setup);
    const ids = chosen ?? (given ? undefined : usual?.split(',')) ?? setup.methods.map(({ id }) => id);
    const asLastUsed = (id: string): Pick<Participant, 'id' | 'step'>[] => {
      const entries = this.#methodsByProblem.get(problem)?.filter((method) => method.id === id);
      return entries?.length ? entries : [{ id, step: null }];
    };
    const methods = methodList(ids.flatMap(asLastUsed));
    // The methods of another problem's opening would clutter the list.
    if (!chosen) this.knownMethods.clear();
    [this.#requestedMethods, this.#suspendedPeriods] = [chosen, undefined];
    const speed = setting(setup, 'speed') === 'max' ? 'max' : null;
    this.#discardTyping();
    const own = ids.some((id) => this.knownMethods.get(id)?.[0]?.pasted) ? this.#lastOwnMethod : {};
    const changes = { ...withoutKeys(problemKeys(setup)), ...own, problem, methods, speed, ...settings };
    const plain = this.session.with(changes);
    if (!plain) return;
    // The headline needs the global error, so a problem that is opened for the first time gets its reference.
    const needsReference = !plain.hasClosedForm && !('reference' in settings);
    const next = this.session.with({ ...changes, ...(needsReference && { reference: 'on' }), ...startOfView(plain) });
    this.session.commit(next, problem);
  }

  /** Switches to a typed system with these settings, for the user to edit. */
  startFrom(settings: Changes): void {
    this.session.whenReadable('custom', () => {
      this.#switchTo('custom', settings);
      this.#formula.adopt(this.session.setup);
    });
  }

  #newMemory(): FormulaMemory {
    const memory = new FormulaMemory(this.session);
    memory.adopt(this.session.setup);
    return memory;
  }

  #remember(setup: Description): void {
    this.#settingsByProblem.set(setting(setup, 'problem') ?? '', currentValues(setup, problemKeys(setup)));
    this.#methodsByProblem.set(setting(setup, 'problem') ?? '', setup.methods);
    if (setup.methods.some(({ pasted }) => pasted)) this.#lastOwnMethod = currentValues(setup, OWN_METHOD_KEYS);
    for (const { id, plain } of setup.methods) {
      if (!this.knownMethods.has(id)) this.#insertKnownMethod(id, plain.id, setup);
      const entries = setup.methods.filter((method) => method.id === id);
      this.knownMethods.set(id, entries);
    }
    this.#formula.remember(setup);
  }

  /** Puts a method with a new modifier after the other variants of that method, and drops those that no longer run. */
  #insertKnownMethod(id: string, plainId: string, setup: Description): void {
    const rows = [...this.knownMethods];
    const isVariant = rows.map(([, [method]]) => method?.plain.id === plainId);
    this.knownMethods.clear();
    rows.forEach(([known, entries], index) => {
      if (!isVariant[index] || setup.methods.some((method) => method.id === known))
        this.knownMethods.set(known, entries);
      if (index === isVariant.lastIndexOf(true)) this.knownMethods.set(id, []);
    });
  }

  /** Forgets the editing history, which means nothing once another link is opened. */
  #reset(): void {
    this.#discardPending();
    this.knownMethods.clear();
    this.#formula = this.#newMemory();
  }

  #discardPending(): void {
    this.#discardTyping();
    this.#requestedMethods = this.#suspendedPeriods = undefined;
  }

  #discardTyping(): void {
    clearTimeout(this.#timer);
    this.drafts.clear();
    this.#rejected.clear();
  }
}
