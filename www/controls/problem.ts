// These controls choose the problem, and edit its formula, parameters and initial values.
import { html, nothing, type TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import problems from '#problems';
import type { Description, Dial, StartGroup } from '#wasm';
import { formulaBox } from '../components/formula.js';
import { trustedMarkup } from '../components/markup.js';
import { withTooltips } from '../components/term.js';
import {
  type Changes,
  currentValues,
  FULL_DIGITS,
  formatNumber,
  parameterList,
  START_KEYS,
  setting,
  withoutKeys,
} from '../core/settings.js';
import type { Editor } from '../state/editor.js';
import { problemOf } from '../state/openings.js';
import { type Choice, labelledSelect, select, sliderField, textField } from './fields.js';
import { typedFormula } from './typed-system.js';

/** A longer list of names would not fit in a field's label, so it is shortened to its first and last. */
const MAX_LISTED_NAMES = 3;

function builtInFormula(editor: Editor, setup: Description): TemplateResult {
  const markup = problemOf(setup)?.formula ?? '';
  const edit = (): void =>
    editor.startFrom({
      ...Object.fromEntries(setup.asTyped ?? []),
      ...currentValues(setup, ['methods', 'speed']),
    });
  return html`${formulaBox(guard([markup], () => trustedMarkup(markup)))}
    ${setup.asTyped ? html`<div class="presets"><button @click=${edit}>Edit this H</button></div>` : nothing}`;
}

export function problemChoice(editor: Editor, setup: Description): TemplateResult {
  const chosen = setting(setup, 'problem') ?? '';
  return html`
    ${labelledSelect('problem', 'Problem', problems, chosen, (id) => editor.chooseProblem(id))}
    <p class="hint">${problemOf(setup)?.line}</p>
    ${setup.formula === null ? builtInFormula(editor, setup) : typedFormula(editor, setup, setup.formula)}`;
}

function parameterSlider(
  editor: Editor,
  setup: Description,
  { key, label: name, meaning, text, value, slider }: Dial,
): TemplateResult {
  const { formula, parameters } = setup;
  if (formula === null) {
    // The eccentricity acts only through the initial values. Typed ones would override it, so they are removed.
    const changes = (given: string): Changes => ({ [key]: given, ...(key === 'e' && { q0: null, p0: null }) });
    const label = html`<var>${name}</var> ${withTooltips(meaning)}`;
    return sliderField(editor, { id: key, name: meaning, label, text, value, range: slider, changes });
  }
  const changes = (given: string): Changes => ({
    params: parameterList(parameters.map((other) => [other.key, other.key === key ? given : other.text])),
  });
  const range = editor.sliderOf(key) ?? slider;
  return sliderField(editor, {
    id: `parameter-${key}`,
    name: key,
    label: html`<var>${name}</var>`,
    text,
    value,
    range,
    changes,
  });
}

function hasOwnStart(setup: Description): boolean {
  return START_KEYS.some((key) => setting(setup, key) !== undefined);
}

export function parameterSliders(
  editor: Editor,
  setup: Description,
  isWanted: (key: string) => boolean = () => true,
): TemplateResult[] {
  const sliders = setup.parameters
    .filter(({ key }) => isWanted(key))
    .map((parameter) => parameterSlider(editor, setup, parameter));
  const isOverridden = isWanted('e') && setting(setup, 'e') && hasOwnStart(setup);
  const hint = html`<p class="hint">Your initial values set the orbit, until you change <var>e</var>.</p>`;
  return isOverridden ? [...sliders, hint] : sliders;
}

/** Lets the user choose the two variables that the scene of a typed system shows. */
function axes(editor: Editor, setup: Description): TemplateResult {
  const choices = setup.variables.map(({ name, label }): Choice => ({ id: name, title: label }));
  const [x = '', y = ''] = setup.display.axes.map((entry) => setup.variables[entry]?.name);
  const choose = (across: string, up: string): void =>
    editor.edit('axes', { axes: across === up ? `${y},${x}` : `${across},${up}` });
  return html`<div class="field pair"><span>Scene axes</span>
    ${select('across', choices, x, (id) => choose(id, y), 'Horizontal axis')}
    ${select('up', choices, y, (id) => choose(x, id), 'Vertical axis')}
  </div>`;
}

export function initialValues(editor: Editor, setup: Description): TemplateResult {
  const isTyped = setup.formula !== null;
  const field = ({ key: id, labels, values }: StartGroup): TemplateResult => {
    const names = isTyped ? labels : [id.slice(0, 1)];
    const listed = (names.length > MAX_LISTED_NAMES ? [names[0], '…', names.at(-1)] : names).join(', ');
    const label = names.length > 1 ? html`(<var>${listed}</var>)(0)` : html`<var>${listed}</var>(0)`;
    const text = setting(setup, id) ?? values.map((value) => formatNumber(value, FULL_DIGITS)).join(', ');
    return textField(editor, { id, label, text, placeholder: 'standard' }, 'wide');
  };
  const restore = (): void => editor.edit('start', withoutKeys(START_KEYS));
  const isMoved = !isTyped && hasOwnStart(setup);
  return html`<details ?open=${isTyped}>
    <summary>Initial values${isMoved ? ' (changed)' : ''}</summary>
    ${setup.start.map(field)}
    ${isTyped && setup.variables.length > 2 ? axes(editor, setup) : nothing}
    <p class="hint">Rings in the scene can be dragged.</p>
    ${isMoved ? html`<button @click=${restore}>Restore the standard start</button>` : nothing}
  </details>`;
}
