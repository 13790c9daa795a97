// The sidebar has all the controls that the view uses.
import { html, nothing, type TemplateResult } from 'lit';
import { formatNumber, setting } from '../core/settings.js';
import type { Editor } from '../state/editor.js';
import type { Supervisor } from '../state/supervisor.js';
import { advanced } from './advanced.js';
import { chartChoice } from './charts.js';
import { checkbox, keySelect, sliderField, textField } from './fields.js';
import './methods.js';
import type { Description } from '#wasm';
import { Component, define } from '../components/component.js';
import { portraitControls } from './portrait.js';
import { initialValues, parameterSliders, problemChoice } from './problem.js';
import { scanChoice } from './scan.js';
import { speedSelect } from './speed.js';
import { lengthSlider, stepSlider } from './steps.js';

const ERRORS = [
  { id: 'global', title: 'Global error' },
  { id: 'energy', title: 'Energy error' },
];
const COSTS = [
  { id: 'evaluations', title: 'Evaluations' },
  { id: 'time', title: 'CPU time' },
];

/** The slider runs from just above round-off to an error that is plain to see. */
const ACCURACY_RANGE = { low: 1e-14, high: 0.1, logarithmic: true };

function layoutChoice(editor: Editor, { display }: Description): TemplateResult {
  const set = (on: boolean): void => editor.edit('layout', { layout: on ? 'split' : null });
  return checkbox('One scene for each method', display.layout === 'split', set);
}

/** The speed is included (`hasSpeed`) in a narrow element, which has no space for it beside the timeline. */
function presentation(editor: Editor, setup: Description, supervisor: Supervisor, hasSpeed: boolean): TemplateResult {
  const caption = { id: 'caption', label: 'Caption', text: setup.display.caption ?? '', placeholder: 'your own line' };
  return html`<details>
    <summary>Pictures and caption</summary>
    ${layoutChoice(editor, setup)} ${chartChoice(editor, setup, supervisor)} ${textField(editor, caption, 'wide')}
    ${hasSpeed ? html`<div class="field wide"><label for="speed">Speed</label>${speedSelect(editor, setup)}</div>` : nothing}
  </details>`;
}

function accuracySlider(editor: Editor, setup: Description): TemplateResult {
  const value = setup.display.accuracy;
  const text = setting(setup, 'accuracy') ?? formatNumber(value, 2);

  return sliderField(editor, {
    id: 'accuracy',
    name: 'accuracy',
    label: 'Error allowed, like 1e-6 or 1%',
    text,
    value,
    range: ACCURACY_RANGE,
  });
}

class Sidebar extends Component {
  override render(): TemplateResult {
    const [editor, { setup, view }] = [this.use('editor'), this.use('session')];
    const [groups, { error, cost }] = [view?.controls ?? [], setup.display];
    return html`<div class="sidebar" role="group" aria-label="Settings">
      <div id="settings">
        ${problemChoice(editor, setup)} ${parameterSliders(editor, setup)}
        ${stepSlider(editor, setup)}
        ${groups.includes('length') ? lengthSlider(editor, setup) : nothing}
        ${groups.includes('portrait') ? portraitControls(editor, setup) : nothing}
        <driftlab-methods></driftlab-methods>
        ${groups.includes('scan') ? scanChoice(editor, setup) : nothing}
        ${groups.includes('error') ? keySelect(editor, 'error', 'Error', ERRORS, error) : nothing}
        ${groups.includes('cost') ? [keySelect(editor, 'cost', 'Cost', COSTS, cost), accuracySlider(editor, setup)] : nothing}
        ${groups.includes('chart') ? presentation(editor, setup, this.store('supervisor'), this.use('appearance').isNarrow) : nothing}
        ${initialValues(editor, setup)} ${advanced(editor, setup, this.store('supervisor'))}
      </div>
    </div>`;
  }
}

define('driftlab-sidebar', Sidebar);
