// Experiments: own steps, unequal steps, and careless arithmetic.
import { html, nothing, type TemplateResult } from 'lit-html';
import { methodsAtEqualCost } from '#wasm';
import { methodList, setting } from '../core/settings.js';
import type { Participant } from '../core/types.js';
import type { Lab } from '../lab/lab.js';
import { checkbox, refusal, textField } from './fields.js';

function ownStep(lab: Lab, method: Participant, index: number): TemplateResult {
  const changes = (text: string): { methods: string } => ({
    methods: methodList(
      lab.setup.methods.map((other, at) => (at === index ? { ...method, step: text.trim() || null } : other)),
    ),
  });
  const label = `Step of ${method.title}`;
  return textField(lab, { id: `step-${index}`, label, text: method.step ?? '', placeholder: 'h', changes });
}

export function advanced(lab: Lab): TemplateResult {
  const { setup, editor } = lab;
  const optional = (id: string, label: string, placeholder: string): TemplateResult =>
    textField(lab, { id, label, text: setting(setup, id) ?? '', placeholder });
  const equalCost = (): void => editor.edit('own-steps', { methods: methodsAtEqualCost(setup.text) });
  const equalStep = (): void =>
    editor.edit('own-steps', { methods: methodList(setup.methods.map(({ id }) => ({ id, step: null }))) });
  const isActive =
    setup.methods.some(({ step }) => step) || ['jitter', 'sums', 'stage-tol'].some((key) => setting(setup, key));
  return html`<details>
    <summary>Advanced${isActive ? ' (in use)' : ''}</summary>
    ${setup.methods.map((method, index) => ownStep(lab, method, index))}
    <div class="line"><button @click=${equalCost}>Equal cost</button><button @click=${equalStep}>Equal step</button></div>
    ${refusal(lab, 'own-steps')}
    ${optional('jitter', 'Step jitter, 0 to 0.9', '0')}
    ${setting(setup, 'seed') === undefined ? nothing : optional('seed', 'Seed of the jitter', '1')}
    ${optional('stage-tol', 'Stage tolerance', 'round-off')}
    ${checkbox('Compensated sums', setting(setup, 'sums') !== 'plain', (on) => editor.edit('sums', { sums: on ? null : 'plain' }))}
  </details>`;
}
