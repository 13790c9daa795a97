// The catalogue of methods by family, with a card for each.
import { html, nothing, type TemplateResult } from 'lit-html';
import { methods } from '#wasm';
import { checkbox, inputValue } from '../controls/fields.js';
import { formulaBox, math } from '../controls/formula.js';
import { isUsed, switchMethod } from '../controls/methods.js';
import { swatch } from '../controls/swatch.js';
import type { Card, MethodEntry } from '../core/types.js';
import type { Lab } from '../lab/lab.js';
import type { DialogContent } from './dialog.js';

function properties(card: Card): [string, boolean | null][] {
  return [
    ['symplectic', card.symplectic],
    ['G-symplectic', card.gSymplectic || null],
    ['symmetric', card.symmetric],
    ['energy-preserving', card.energyPreserving],
    ['A-stable', card.aStable],
  ];
}

function matches({ id, title, family, card }: MethodEntry, query: string): boolean {
  const held = properties(card).flatMap(([name, holds]) => (holds ? name : []));
  return [id, title, family, `order ${card.order}`, ...held]
    .join('\n')
    .toLowerCase()
    .includes(query.trim().toLowerCase());
}

function methodCard(lab: Lab, { id, title, card, tex, objection, swatch: pen }: MethodEntry): TemplateResult {
  const property = ([name, holds]: [string, boolean | null]): unknown =>
    holds === null ? nothing : html`<li class=${holds ? 'holds' : 'fails'}>${holds ? name : `not ${name}`}</li>`;
  return html`<div class="card">
    <h3>${swatch(lab, pen)}${title} <code>${id}</code></h3>
    <ul class="properties"><li class="holds">order ${card.order}</li>${properties(card).map(property)}</ul>
    ${objection ? html`<p class="error">It does not apply here: ${objection}.</p>` : nothing}
    <p>${card.expect}</p>
    ${formulaBox(math(tex, true))}
    <dl><dt>Cost</dt><dd>${card.cost}</dd><dt>Source</dt><dd>${card.source}</dd></dl>
  </div>`;
}

export function pickerDialog(lab: Lab, first?: string): DialogContent {
  const catalogue: MethodEntry[] = methods(lab.setup.text);
  let shown = first ?? lab.setup.methods[0]?.id;
  let query = '';
  const show = (id: string): void => {
    shown = id;
    lab.dialog.render();
  };
  const search = (event: Event): void => {
    query = inputValue(event);
    lab.dialog.render();
  };
  const entry = ({ id, title, objection }: MethodEntry): TemplateResult =>
    html`<li class="${id === shown ? 'shown' : ''} ${objection ? 'barred' : ''}" @focusin=${() => show(id)} @pointermove=${() => id === shown || show(id)}>
      ${checkbox(title, isUsed(lab, id), (on) => switchMethod(lab, id, on))}
    </li>`;
  const body = (): TemplateResult => {
    const found = catalogue.filter((method) => matches(method, query));
    const family = (name: string): TemplateResult =>
      html`<fieldset><legend>${name}</legend><ul>${found.filter((method) => method.family === name).map(entry)}</ul></fieldset>`;
    const card = catalogue.find(({ id }) => id === shown);
    return html`<div class="picker">
      <div class="families">
        <input type="text" aria-label="Filter the methods" placeholder="Filter: a name, symplectic, order 4…" @input=${search}>
        ${[...new Set(found.map((method) => method.family))].map(family)}
        ${found.length === 0 ? html`<p>No method matches.</p>` : nothing}
      </div>
      <div class="aside">${lab.editor.errorAt('methods') ? html`<p class="error" role="alert">${lab.editor.errorAt('methods')?.message}</p>` : nothing}
        ${card ? methodCard(lab, card) : nothing}</div>
    </div>`;
  };
  return { title: 'Methods', body };
}
