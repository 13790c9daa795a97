// These controls choose a method's modifier, and the step rule that variable steps follow.
import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import type { Description, Participant, Variant } from '#wasm';
import { withTooltips } from '../components/term.js';
import { methodList, setting } from '../core/settings.js';
import type { Editor } from '../state/editor.js';
import { inputValue, textField } from './fields.js';

/** An option whose value starts with this adds a variant beside the method. The other options replace the method. */
const ADD_VARIANT_PREFIX = '+';

/** A modifier that does not apply can still be chosen, because the error then explains why and offers one that does. */
export function modifierMenu(editor: Editor, setup: Description, method: Participant): TemplateResult {
  const isUnused = ({ id }: Variant): boolean => setup.methods.every((other) => other.id !== id);
  const choose = (event: Event): void => {
    const value = inputValue(event);
    const isAddition = value.startsWith(ADD_VARIANT_PREFIX);
    const methods = setup.methods.flatMap((other) => {
      if (other !== method) return [other];
      return isAddition ? [other, { ...other, id: value.slice(ADD_VARIANT_PREFIX.length) }] : [{ ...other, id: value }];
    });
    editor.edit('methods', { methods: methodList(methods) });
  };
  const replaceOption = (variant: Variant): TemplateResult => {
    const { id, title, objection } = variant;
    return html`<option value=${id} title=${objection ?? nothing}
      .selected=${live(id === method.id)}>${title}${objection ? ' (does not apply)' : ''}</option>`;
  };
  const addable = method.variants.filter((variant) => isUnused(variant) && !variant.objection);
  const addOption = ({ id, title }: Variant): TemplateResult =>
    html`<option value="${ADD_VARIANT_PREFIX}${id}" .selected=${live(false)}>+ ${title}</option>`;
  return html`<select aria-label="Modifier of ${method.title}" title="Variable steps or projection" @change=${choose}>
    <optgroup label="Run it with">${method.variants.map(replaceOption)}</optgroup>
    ${addable.length > 0 ? html`<optgroup label="Add a twin beside it">${addable.map(addOption)}</optgroup>` : nothing}
  </select>`;
}

export function stepRuleField(editor: Editor, setup: Description): TemplateResult | typeof nothing {
  if (setup.ownPace === null) return nothing;
  const field = {
    id: 'pace',
    label: 'Step rule g',
    text: setting(setup, 'pace') ?? '',
    placeholder: 'the problem’s own',
  };
  return html`${textField(editor, field, 'wide')}
    <p class="hint">${setup.ownPace} With variable steps, h is the ${withTooltips('mean step')}.</p>`;
}
