// Which controls each view and each level gets.
import { html, nothing, type TemplateResult } from 'lit-html';
import { type Changes, changedText, setting, typed } from '../core/settings.js';
import type { Lab } from '../lab/lab.js';
import { flipping } from '../views/dom.js';
import { advanced } from './advanced.js';
import { checkbox, dial, keySelect } from './fields.js';
import { methodChoice } from './methods.js';
import { initialValues, parameterDials, problemChoice } from './problem.js';
import { lengthDial, stepDial, stepPresets } from './steps.js';

const ERRORS = [
  { id: 'global', title: 'Global error' },
  { id: 'energy', title: 'Energy error' },
];
const COSTS = [
  { id: 'evaluations', title: 'Evaluations' },
  { id: 'time', title: 'CPU time' },
];

function chartChoice(lab: Lab): TemplateResult {
  const { charts, display, hasClosedForm } = lab.setup;
  const refer = (on: boolean): void => {
    const changes: Changes = on ? { reference: 'on', chart: 'global' } : { reference: null, chart: null };
    lab.editor.edit('reference', changes);
  };
  return html`${charts.length > 1 ? keySelect(lab, 'chart', 'Chart', charts, display.chart) : nothing}
    ${hasClosedForm ? nothing : checkbox('Global error, by a reference', setting(lab.setup, 'reference') === 'on', refer)}`;
}

function accuracyDial(lab: Lab): TemplateResult {
  const value = lab.setup.display.accuracy;
  const text = setting(lab.setup, 'accuracy') ?? typed(value, 2);
  const range = { low: 1e-14, high: 0.1, logarithmic: true };
  return dial(lab, { id: 'accuracy', name: 'accuracy', label: 'Accuracy wanted', text, value, range });
}

function viewChoices(lab: Lab): unknown {
  const { view, error, cost } = lab.setup.display;
  const errorChoice = keySelect(lab, 'error', 'Error', ERRORS, error);
  if (view === 'cost') return [errorChoice, keySelect(lab, 'cost', 'Cost', COSTS, cost), accuracyDial(lab)];
  if (view === 'convergence') return errorChoice;
  return view === 'live' ? chartChoice(lab) : nothing;
}

/** In a narrow element it folds away under a button. */
export function sidebar(lab: Lab): TemplateResult {
  return html`<div class="sidebar">
    <button class="fold" aria-expanded="false" aria-controls="settings" @click=${flipping('aria-expanded')}>Problem, step and methods</button>
    <div id="settings">
      ${problemChoice(lab)} ${parameterDials(lab)} ${stepDial(lab)} ${stepPresets(lab)}
      ${lab.setup.display.view === 'stability' ? nothing : lengthDial(lab)}
      ${methodChoice(lab)} ${viewChoices(lab)} ${initialValues(lab)} ${advanced(lab)}
    </div>
  </div>`;
}

/** The row under an embed with minimal controls. */
export function quickControls(lab: Lab, hasSettings: boolean): TemplateResult {
  const whole = lab.link(changedText(lab.setup, { controls: null, panels: null }));
  return html`<div class="quick">
    ${hasSettings ? [parameterDials(lab), stepDial(lab)] : nothing}
    <a class="whole-page" href=${whole} target="_blank" rel="noopener">Open in Driftlab</a>
  </div>`;
}
