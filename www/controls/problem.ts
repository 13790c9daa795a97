// The problem: its name, formula, parameters and start.
import { html, nothing, type TemplateResult } from 'lit-html';
import { unsafeHTML } from 'lit-html/directives/unsafe-html.js';
import problems from '#problems';
import { type Changes, setting, typed } from '../core/settings.js';
import type { Choice, Description, Parameter } from '../core/types.js';
import type { Lab } from '../lab/lab.js';
import { dial, labelledSelect, select, textField } from './fields.js';
import { formulaBox, math } from './formula.js';
import { STARTERS } from './starters.js';

function typedFormula(lab: Lab, tex: string): TemplateResult {
  const starter = ([name, settings]: [string, Changes]): TemplateResult =>
    html`<button @click=${() => lab.editor.chooseProblem('custom', settings)}>${name}</button>`;
  const text = setting(lab.setup, 'hamiltonian') ?? '';
  return html`
    ${textField(lab, { id: 'hamiltonian', label: 'H in q and p, or q1, p1, q2…', text, rows: 2 }, 'stacked')}
    ${formulaBox(math(tex, true))}
    <p class="hint">${lab.setup.separable ? 'Separable: every method applies.' : 'Not separable: splitting methods do not apply.'}</p>
    <div class="presets" role="group" aria-label="Starters">${Object.entries(STARTERS).map(starter)}</div>`;
}

export function problemChoice(lab: Lab): TemplateResult {
  const chosen = setting(lab.setup, 'problem') ?? '';
  const builtIn = problems.find(({ id }) => id === chosen)?.formula;
  return html`
    ${labelledSelect('problem', 'Problem', problems, chosen, (id) => lab.editor.chooseProblem(id))}
    ${lab.setup.formula === null ? formulaBox(unsafeHTML(builtIn)) : typedFormula(lab, lab.setup.formula)}`;
}

function parameterDial(lab: Lab, { key, meaning, text, value, slider }: Parameter): TemplateResult {
  const { formula, parameters } = lab.setup;
  if (formula === null) {
    // The eccentricity acts only through the start, which a typed start would override.
    const changes = (given: string): Changes => ({ [key]: given, ...(key === 'e' && { q0: null, p0: null }) });
    const label = html`<var>${key === 'omega' ? 'ω' : key}</var> ${meaning}`;
    return dial(lab, { id: key, name: meaning, label, text, value, range: slider, changes });
  }
  const changes = (given: string): Changes => ({
    params: parameters.map((other) => `${other.key}:${other.key === key ? given : other.text}`).join(','),
  });
  const range = lab.editor.parameters.get(key)?.slider ?? slider;
  return dial(lab, { id: `parameter-${key}`, name: key, label: html`<var>${key}</var>`, text, value, range, changes });
}

function hasOwnStart(setup: Description): boolean {
  return (setting(setup, 'q0') ?? setting(setup, 'p0')) !== undefined;
}

export function parameterDials(lab: Lab): TemplateResult[] {
  const { setup } = lab;
  const dials = setup.parameters.map((parameter) => parameterDial(lab, parameter));
  const isOverridden = setting(setup, 'e') && hasOwnStart(setup);
  const hint = html`<p class="hint">Your initial values set the orbit, until you change <var>e</var>.</p>`;
  return isOverridden ? [...dials, hint] : dials;
}

/** Which two coordinates the scene of a typed Hamiltonian shows. */
function axes(lab: Lab): TemplateResult {
  const dof = lab.setup.start.length / 2;
  const names = lab.setup.start.map((_, entry) => `${entry < dof ? 'q' : 'p'}${(entry % dof) + 1}`);
  const choices = names.map((id): Choice => ({ id, title: id }));
  const [x = '', y = ''] = lab.setup.display.axes.map((entry) => names[entry]);
  const choose = (across: string, up: string): void =>
    lab.editor.edit('axes', { axes: across === up ? `${y},${x}` : `${across},${up}` });
  return html`<div class="field pair"><span>Scene axes</span>
    ${select('across', choices, x, (id) => choose(id, y), 'Horizontal axis')}
    ${select('up', choices, y, (id) => choose(x, id), 'Vertical axis')}
  </div>`;
}

export function initialValues(lab: Lab): TemplateResult {
  const { setup } = lab;
  const [dof, isTyped] = [setup.start.length / 2, setup.formula !== null];
  const field = (id: string, label: string, values: number[]): TemplateResult => {
    const text = setting(setup, id) ?? values.map((value) => typed(value, 17)).join(', ');
    return textField(lab, { id, label: html`<var>${label}</var>(0)`, text, placeholder: 'standard' }, 'wide');
  };
  const restore = (): void => lab.editor.edit('start', { q0: null, p0: null });
  const isMoved = !isTyped && hasOwnStart(setup);
  return html`<details ?open=${isTyped}>
    <summary>Initial values${isMoved ? ' (changed)' : ''}</summary>
    ${field('q0', 'q', setup.start.slice(0, dof))} ${field('p0', 'p', setup.start.slice(dof))}
    ${isTyped && dof > 1 ? axes(lab) : nothing}
    <p class="hint">Rings in the scene can be dragged.</p>
    ${isMoved ? html`<button @click=${restore}>Restore the standard start</button>` : nothing}
  </details>`;
}
