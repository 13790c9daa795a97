// The methods in the comparison.
import { html, nothing, type TemplateResult } from 'lit-html';
import { methodList, setting } from '../core/settings.js';
import type { Card, Participant } from '../core/types.js';
import { openDialog } from '../dialogs/open.js';
import type { Lab } from '../lab/lab.js';
import { checkbox, refusal, textField } from './fields.js';
import { swatch } from './swatch.js';

/** Methods that were switched off stay listed while the list is no longer than this. */
const LONGEST_LIST = 8;

export function isUsed(lab: Lab, id: string): boolean {
  return lab.setup.methods.some((method) => method.id === id);
}

export function switchMethod(lab: Lab, id: string, on: boolean): void {
  const { roster } = lab.editor;
  const added = on ? (roster.get(id) ?? [{ id, step: null }]) : [];
  const methods = [...lab.setup.methods.filter((method) => method.id !== id), ...added];
  // One that comes back takes its old place.
  const order = [...roster.keys(), id];
  methods.sort((a, b) => order.indexOf(a.id) - order.indexOf(b.id));
  lab.editor.edit('methods', { methods: methodList(methods) });
}

function verdict({ order, symplectic, symmetric }: Card): string {
  const not = (holds: boolean): string => (holds ? '' : 'not ');
  return `Order ${order}${order === 8 ? ' or more' : ''}, ${not(symplectic)}symplectic, ${not(symmetric)}symmetric.`;
}

function tableau(lab: Lab, { card }: Participant): TemplateResult {
  const text = setting(lab.setup, 'tableau') ?? '';
  return html`${textField(lab, { id: 'tableau', label: 'Butcher tableau: the rows of A, then b', text, rows: 4 }, 'stacked')}
    <p class="hint" role="status">${verdict(card)}</p>`;
}

export function methodChoice(lab: Lab): TemplateResult {
  const known = [...lab.editor.roster.values()].flatMap((entries) => entries.slice(0, 1));
  const idle = known.filter(({ id }) => !isUsed(lab, id));
  const dropped = idle.slice(0, Math.max(known.length - LONGEST_LIST, 0));
  const row = (method: Participant): TemplateResult => html`<li>
    ${checkbox(html`${swatch(lab, method.swatch)}${method.title}`, isUsed(lab, method.id), (on) => switchMethod(lab, method.id, on))}
    <button class="quiet" aria-label="order ${method.card.order}: about ${method.title}"
      @click=${() => openDialog(lab, 'picker', method.id)}>order ${method.card.order}</button>
  </li>`;
  const custom = lab.setup.methods.find(({ id }) => id === 'custom');
  return html`<div class="methods" role="group" aria-labelledby="methods-label">
    <div class="line"><span id="methods-label">Methods</span><button @click=${() => openDialog(lab, 'picker')}>Add methods…</button></div>
    <ul>${known.filter((method) => !dropped.includes(method)).map(row)}</ul>
    ${refusal(lab, 'methods')} ${custom ? tableau(lab, custom) : nothing}
    ${isUsed(lab, 'dopri5') ? textField(lab, { id: 'tol', label: 'dopri5 tolerance', text: setting(lab.setup, 'tol') ?? '' }) : nothing}
  </div>`;
}
