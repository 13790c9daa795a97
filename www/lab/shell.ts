// The element's layout: header, messages, controls and the view.
import { html, nothing, render, type TemplateResult } from 'lit-html';
import { quickControls, sidebar } from '../controls/sidebar.js';
import { header, VIEWS } from './header.js';
import type { Lab } from './lab.js';

export function renderMessage(root: ShadowRoot, text: string, role: 'status' | 'alert'): void {
  render(html`<div class="lab auto"><p class="waiting" role=${role}>${text}</p></div>`, root);
}

function messages(lab: Lab): TemplateResult | typeof nothing {
  if (lab.alerts.length + lab.notices.length === 0) return nothing;
  const dismiss = (): void => {
    lab.alerts = lab.notices = [];
    lab.render();
  };
  return html`<div class="messages">
    <div>
      ${lab.alerts.map((text) => html`<p class="error" role="alert">${text}</p>`)}
      ${lab.notices.map((text) => html`<p role="status">${text}</p>`)}
    </div>
    <button @click=${dismiss}>Dismiss</button>
  </div>`;
}

export function renderShell(lab: Lab): void {
  const { controls, address } = lab;
  const { view, lesson, projector } = lab.setup.display;
  const hasSettings = lesson === null && view !== 'paper';
  const title = lesson === null ? VIEWS.find(({ id }) => id === view)?.title : 'Lessons';
  if (address) document.title = `${title} · Driftlab`;
  const classes = ['lab', lab.look.dark ? 'dark' : 'light', projector ? 'projector' : '', `controls-${controls}`];
  const content = html`<div class=${classes.join(' ')}>
    ${controls === 'full' ? header(lab) : nothing}
    <div class="content" role=${address ? 'main' : nothing}>
      ${address && controls !== 'full' ? html`<h1 class="unseen">Driftlab</h1>` : nothing}
      ${messages(lab)}
      <div class="body">
        ${controls === 'full' && hasSettings ? sidebar(lab) : nothing}
        ${lab.view?.node}
      </div>
      ${controls === 'minimal' ? quickControls(lab, hasSettings) : nothing}
    </div>
    ${lab.dialog.node}
  </div>`;
  render(content, lab.root);
}
