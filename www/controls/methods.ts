// This component lists the methods in the comparison. Each row shows its step, and opens onto its options.

import { html, nothing, type TemplateResult } from 'lit';
import type { Description, Participant } from '#wasm';
import { Component, define } from '../components/component.js';
import { swatch } from '../components/swatch.js';
import { methodList, setting } from '../core/settings.js';
import type { Editor } from '../state/editor.js';
import { checkbox, fieldError, textField } from './fields.js';
import { modifierMenu, stepRuleField } from './modifiers.js';
import './own-method.js';

type Entry = Pick<Participant, 'id' | 'step'>;

/**
 * Methods that were switched off stay listed, so that they are easy to switch on again, until the list exceeds this
 * length.
 */
const MAX_LISTED_METHODS = 8;

/** Returns whether a method of the catalogue is running, with any modifier or none. */
export function isPicked(setup: Description, id: string): boolean {
  return setup.methods.some(({ plain }) => plain.id === id);
}

function setMethods(editor: Editor, methods: Entry[]): void {
  editor.edit('methods', { methods: methodList(methods) });
}

/** Adds or removes a method of the catalogue. Removing it also removes its variants with modifiers. */
export function pickMethod(editor: Editor, setup: Description, id: string, on: boolean): void {
  if (on) switchOn(editor, setup, id);
  else
    setMethods(
      editor,
      setup.methods.filter(({ plain }) => plain.id !== id),
    );
}

function switchOn(editor: Editor, setup: Description, id: string): void {
  const { knownMethods } = editor;
  const methods = [...setup.methods, ...(knownMethods.get(id) ?? [{ id, step: null }])];
  // A method that is switched on again returns to its old position in the list.
  const order = [...knownMethods.keys(), id];
  setMethods(
    editor,
    methods.sort((a, b) => order.indexOf(a.id) - order.indexOf(b.id)),
  );
}

/** The copy gets half the step of the last one, since at the same step it would only repeat the run. */
function duplicate(editor: Editor, { methods }: Description, id: string): void {
  const last = methods.filter((method) => method.id === id).at(-1);
  setMethods(
    editor,
    methods.flatMap((method): Entry[] => (method === last ? [method, { id, step: last.halfStep }] : [method])),
  );
}

function ownStep(editor: Editor, setup: Description, method: Participant): TemplateResult {
  const changes = (text: string): { methods: string } => ({
    methods: methodList(
      setup.methods.map((other) => (other === method ? { ...method, step: text.trim() || null } : other)),
    ),
  });
  const [id, label] = [`step-${setup.methods.indexOf(method)}`, method.adaptive ? 'Its first step' : 'Its own step'];
  return textField(editor, { id, label, text: method.step ?? '', placeholder: 'h', changes });
}

function title({ swatch: lineStyle, title, usual }: Participant): TemplateResult {
  return html`${swatch(lineStyle)}${title} <small title=${usual}>${usual}</small>`;
}

class MethodList extends Component {
  static override properties = { opened: { state: true } };
  /** This is the position in the setup of the method whose options are on show. */
  declare opened: number | undefined;

  #pick(methodId?: string): void {
    this.store('dialogs').open({ kind: 'picker', methodId });
  }

  #options(method: Participant): TemplateResult {
    const [editor, { setup }] = [this.store('editor'), this.store('session')];
    return html`<div class="options" role="group" aria-label="Options of ${method.label}">
      ${ownStep(editor, setup, method)} ${modifierMenu(editor, setup, method)}
      <div class="presets">
        ${method.adaptive ? nothing : html`<button @click=${() => duplicate(editor, setup, method.id)}>Duplicate</button>`}
        <button @click=${() => this.#pick(method.id)}>About ${method.title}</button>
      </div>
    </div>`;
  }

  #row(method: Participant): TemplateResult {
    const [editor, { setup }] = [this.store('editor'), this.store('session')];
    const position = setup.methods.indexOf(method);
    const toggle = (on: boolean): void => {
      this.opened = undefined;
      if (on) switchOn(editor, setup, method.id);
      else
        setMethods(
          editor,
          setup.methods.filter((other) => other !== method),
        );
    };
    const open = (): void => {
      this.opened = this.opened === position ? undefined : position;
    };
    const step = method.adaptive ? 'adaptive' : (method.step ?? setting(setup, 'h') ?? '').replace('pi', 'π');
    const stepButton = html`<button class="own-step" aria-expanded=${this.opened === position}
      aria-label="${step}: step and options of ${method.title}" title="Step and options" @click=${open}>${step}</button>`;
    return html`<li>
      <div class="line">${checkbox(title(method), position >= 0, toggle)} ${position >= 0 ? stepButton : nothing}</div>
      ${position >= 0 && this.opened === position ? this.#options(method) : nothing}
    </li>`;
  }

  override render(): TemplateResult {
    const [editor, { setup }] = [this.use('editor'), this.use('session')];
    const rows = [...editor.knownMethods].flatMap(([id, entries]) => {
      const running = setup.methods.filter((method) => method.id === id);
      return running.length > 0 ? running : entries.slice(0, 1);
    });
    const unused = rows.filter((method) => !setup.methods.includes(method));
    const dropped = unused.slice(0, Math.max(rows.length - MAX_LISTED_METHODS, 0));
    const hasOwn = setup.methods.some(({ pasted }) => pasted);
    const adaptive = new Set(setup.methods.filter((method) => method.adaptive).map(({ plain }) => plain.title));
    const toleranceLabel = adaptive.size > 1 ? 'Tolerance' : `${[...adaptive][0]} tolerance`;
    return html`<div class="methods" role="group" aria-labelledby="methods-label">
      <div class="line"><span id="methods-label">Methods</span><button @click=${() => this.#pick()}>Add methods…</button></div>
      <ul>${rows.filter((method) => !dropped.includes(method)).map((method) => this.#row(method))}</ul>
      ${fieldError(editor, 'methods')} ${hasOwn ? html`<driftlab-own-method></driftlab-own-method>` : nothing}
      ${adaptive.size > 0 ? textField(editor, { id: 'tol', label: toleranceLabel, text: setting(setup, 'tol') ?? '' }) : nothing}
      ${stepRuleField(editor, setup)}
    </div>`;
  }
}

define('driftlab-methods', MethodList);
