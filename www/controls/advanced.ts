// The Advanced section lets the user match the methods' costs, jitter the steps, and turn off careful arithmetic.
import { html, nothing, type TemplateResult } from 'lit';
import type { Description } from '#wasm';
import { definitionOf } from '../components/term.js';
import { methodList, setting } from '../core/settings.js';
import type { Editor } from '../state/editor.js';
import type { Supervisor } from '../state/supervisor.js';
import { checkbox, fieldError, textField } from './fields.js';
import { stepPresets } from './steps.js';

export function advanced(editor: Editor, setup: Description, supervisor: Supervisor): TemplateResult {
  const optional = (id: string, label: string, placeholder: string): TemplateResult =>
    textField(editor, { id, label, text: setting(setup, id) ?? '', placeholder });
  const equalCost = (): void => {
    const methods = supervisor.call((engine) => engine.methodsAtEqualCost(setup.text));
    if (methods) editor.edit('own-steps', { methods });
  };
  const equalStep = (): void =>
    editor.edit('own-steps', { methods: methodList(setup.methods.map(({ id }) => ({ id, step: null }))) });
  const isLive = setup.display.view === 'live';
  const reverse = (on: boolean): void => editor.edit('reverse', { reverse: on ? 'on' : null });
  const isActive = (isLive && setup.reverse) || ['jitter', 'sums', 'stage-tol'].some((key) => setting(setup, key));
  return html`<details>
    <summary>Advanced${isActive ? ' (in use)' : ''}</summary>
    ${isLive ? checkbox('There and back', setup.reverse, reverse) : nothing}
    ${stepPresets(editor, setup)}
    
    <div class="line"><button title=${definitionOf('equal cost') ?? nothing} @click=${equalCost}>Equal cost</button><button @click=${equalStep}>Equal step</button></div>
    ${fieldError(editor, 'own-steps')}
    ${optional('jitter', 'Step jitter, 0 to 0.9', '0')}
    ${setting(setup, 'seed') === undefined ? nothing : optional('seed', 'Seed of the jitter', '1')}
    ${optional('stage-tol', 'Stage tolerance', 'round-off')}
    ${checkbox('Compensated sums', setting(setup, 'sums') !== 'plain', (on) => editor.edit('sums', { sums: on ? null : 'plain' }))}
  </details>`;
}
