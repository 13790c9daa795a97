// The bar across the top: views, lessons and sharing.
import { html, nothing, type TemplateResult } from 'lit-html';
import { copyButton } from '../controls/copy.js';
import { setupLink } from '../controls/link.js';
import { changed } from '../core/settings.js';
import type { Choice } from '../core/types.js';
import { openDialog } from '../dialogs/open.js';
import type { Lab } from './lab.js';

export const VIEWS: Choice[] = [
  { id: 'live', title: 'Live' },
  { id: 'paper', title: 'Paper' },
  { id: 'convergence', title: 'Convergence' },
  { id: 'cost', title: 'Cost' },
  { id: 'area', title: 'Area' },
  { id: 'stability', title: 'Stability' },
];

export function viewText(lab: Lab, view: string): string {
  return changed(lab.setup, { view: view === 'live' ? null : view, lesson: null }).text;
}

export function header(lab: Lab): TemplateResult {
  const { view, lesson } = lab.setup.display;
  const isPage = lab.address !== undefined;
  const tab = ({ id, title }: Choice): TemplateResult =>
    setupLink(lab, { view: id === 'live' ? null : id, lesson: null }, title, lesson === null && id === view);
  return html`<div class="header" role=${isPage ? 'banner' : nothing}>
    ${isPage ? html`<h1 class="brand">Driftlab</h1>` : html`<span class="brand">Driftlab</span>`}
    <div class="tabs" role=${isPage ? 'navigation' : 'group'} aria-label="Views">
      ${VIEWS.map(tab)} ${setupLink(lab, { lesson: 'index' }, 'Lessons', lesson !== null)}
    </div>
    <div class="actions">
      ${copyButton(
        'Copy link',
        () => lab.link(),
        () => openDialog(lab, 'share'),
      )}
      <button class="primary" @click=${() => openDialog(lab, 'share')}>Share</button>
      <button @click=${() => openDialog(lab, 'options')}>Options</button>
    </div>
  </div>`;
}
