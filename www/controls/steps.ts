// The step and the length of the run.
import { html, nothing, type TemplateResult } from 'lit-html';
import { setting, typed } from '../core/settings.js';
import type { Lab } from '../lab/lab.js';
import { dial, select } from './fields.js';

function inUnit(unit: string): string {
  return unit ? ` (${unit})` : '';
}

export function stepDial(lab: Lab): TemplateResult {
  const { h, timeScale, timeUnit, stepPresets } = lab.setup;
  const isAngle = stepPresets.some((preset) => preset.startsWith('2pi/'));
  return dial(lab, {
    id: 'h',
    name: 'step',
    label: html`<var>h</var> step${inUnit(timeUnit)}`,
    text: setting(lab.setup, 'h') ?? '',
    value: h,
    range: { low: timeScale / 1e4, high: timeScale / 4, logarithmic: true },
    write: (value) => (isAngle ? `2pi/${typed((2 * Math.PI) / value, 2)}` : typed(value, 2)),
  });
}

export function stepPresets(lab: Lab): TemplateResult {
  const button = (h: string): TemplateResult =>
    html`<button aria-pressed=${h === setting(lab.setup, 'h')} @click=${() => lab.editor.edit('h', { h })}>${h.replace('pi', 'π')}</button>`;
  return html`<div class="presets" role="group" aria-label="Usual steps">${lab.setup.stepPresets.map(button)}</div>`;
}

export function lengthDial(lab: Lab): TemplateResult {
  const { length, period, timeScale, timeUnit } = lab.setup;
  const key = setting(lab.setup, 'periods') === undefined ? 't' : 'periods';
  const unit = key === 'periods' ? (period ?? 1) : 1;
  const units = [
    { id: 'periods', title: 'periods' },
    { id: 't', title: 'time' },
  ];
  const convert = (to: string): void =>
    lab.editor.edit('length', { [key]: null, [to]: typed(to === 't' ? length : length / (period ?? 1), 6) });
  const field = {
    id: 'length',
    name: 'length',
    label: `Length${inUnit(timeUnit)}`,
    text: setting(lab.setup, key) ?? '',
    value: length / unit,
    range: { low: timeScale / unit, high: (1e6 * timeScale) / unit, logarithmic: true },
    changes: (text: string) => ({ [key]: text }),
  };
  return dial(lab, field, period === null ? nothing : select('unit', units, key, convert, 'Unit of the length'));
}
