// Appearance, shortcuts and credit.
import { html, nothing, type TemplateResult } from 'lit-html';
import { checkbox, keySelect } from '../controls/fields.js';
import { fileAddress } from '../core/files.js';
import type { Choice } from '../core/types.js';
import type { Lab } from '../lab/lab.js';
import { SHORTCUTS } from '../lab/shortcuts.js';
import type { DialogContent } from './dialog.js';

export const THEMES: Choice[] = [
  { id: 'auto', title: 'As the device' },
  { id: 'light', title: 'Light' },
  { id: 'dark', title: 'Dark' },
];

export function offlineOffer(): TemplateResult | typeof nothing {
  const address = fileAddress('driftlab-offline.html');
  return address
    ? html`<p><a href=${address} download>Download Driftlab as one file</a> to use it offline, or to upload it to a course site.</p>`
    : nothing;
}

export function optionsDialog(lab: Lab): DialogContent {
  const project = (on: boolean): void => lab.editor.edit('projector', { projector: on ? 'on' : null });
  const body = (): TemplateResult => html`<div class="narrow">
    ${keySelect(lab, 'theme', 'Theme', THEMES, lab.setup.display.theme)}
    ${checkbox('Projector mode: large type and thick lines', lab.setup.display.projector, project)}
    <h3>Keyboard shortcuts</h3>
    <dl>
      ${SHORTCUTS.map(({ label, meaning }) => html`<dt><kbd>${label}</kbd></dt><dd>${meaning}</dd>`)}
      <dt><kbd>Arrows</kbd></dt><dd>On a chart, read along a curve or change curve</dd>
      <dt><kbd>Enter</kbd></dt><dd>On a point of a study, open that run</dd>
    </dl>
    <h3>About</h3>
    <p>Driftlab compares time integrators for Hamiltonian systems. It starts from a paper by Qureshi, Hussain and Shabbir on the
      continuous Galerkin–Petrov method. Everything is computed in this browser.</p>
    ${offlineOffer()}
  </div>`;
  return { title: 'Options', body };
}
