// An element has one modal dialog, which shows whatever the `dialogs` store asks for.
import { html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { Component, define } from '../components/component.js';

let allDialogs: typeof import('./all.js') | undefined;

/** The `dialogs` store waits for this download before it opens a dialog. */
export async function loadDialogs(): Promise<void> {
  allDialogs = await import(/* webpackChunkName: "dialogs" */ './all.js');
}

class Dialog extends Component {
  override render(): TemplateResult {
    const dialogs = this.use('dialogs');
    const { unsureFile } = dialogs;
    const content = dialogs.current && allDialogs?.dialogContent(dialogs.current);
    // The browser closes the dialog on Escape. Its `close` event comes late, so it is ignored if another dialog has
    // opened since.
    const closed = (event: Event): unknown => (event.target as HTMLDialogElement).open || dialogs.close();
    const pressed = (event: Event): unknown => event.target === event.currentTarget && dialogs.close();
    const frame =
      content &&
      html`<div class="line"><h2 id="dialog-title">${content.title}</h2><button @click=${() => dialogs.close()}>Close</button></div>
        <div class="dialog-body">
          ${unsureFile ? keyed(unsureFile, html`<driftlab-way-out .file=${unsureFile}></driftlab-way-out>`) : nothing}
          ${keyed(dialogs.current, content.body)}
        </div>`;
    return html`<dialog aria-labelledby="dialog-title" @close=${closed} @pointerdown=${pressed}>${frame ?? nothing}</dialog>`;
  }

  override updated(): void {
    const node = this.querySelector('dialog');
    if (!this.store('dialogs').current) node?.close();
    else if (!node?.open) node?.showModal();
  }
}

define('driftlab-dialog', Dialog);
