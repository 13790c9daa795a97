// The element's one modal dialog.
import { html, nothing, render } from 'lit-html';
import { element } from '../views/dom.js';

export interface DialogContent {
  title: string;
  body(): unknown;
  /** Called when it closes. */
  dispose?(): void;
}

export class Dialog {
  readonly node = element('dialog', { 'aria-labelledby': 'dialog-title' });
  #content: DialogContent | undefined;

  constructor() {
    // Escape closes it without a call to close(). The event comes late, perhaps after another has opened.
    this.node.addEventListener('close', () => this.node.open || this.close());
    this.node.addEventListener('pointerdown', (event) => event.target === this.node && this.close());
  }

  open(content: DialogContent): void {
    this.close();
    if (!this.node.isConnected) return;
    this.#content = content;
    this.render();
    this.node.showModal();
  }

  render(): void {
    const content = this.#content;
    const frame =
      content &&
      html`<div class="line"><h2 id="dialog-title">${content.title}</h2><button @click=${() => this.close()}>Close</button></div>
        <div class="dialog-body">${content.body()}</div>`;
    render(frame ?? nothing, this.node);
  }

  close(): void {
    this.node.close();
    this.#content?.dispose?.();
    this.#content = undefined;
    this.render();
  }
}
