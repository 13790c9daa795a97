// Where a sandbox may have dropped a download, this shows the file itself, to be copied or saved by hand.
import { html, nothing, type TemplateResult } from 'lit';
import { Component, define } from '../components/component.js';
import { copyButton, copyField } from '../components/copy.js';

/** A text box with more characters than this takes seconds to lay out, so it is shown only if copying is denied. */
const MAX_CHARACTERS_SHOWN = 200_000;

class WayOut extends Component {
  static override properties = { content: { state: true } };
  declare file: File;
  declare content: TemplateResult | undefined;

  override connectedCallback(): void {
    super.connectedCallback();
    if (/^(video\/|image\/png)/.test(this.file.type)) this.#showMedia();
    else void this.#showText();
  }

  #showMedia(): void {
    const address = URL.createObjectURL(this.file);
    this.connection.addEventListener('abort', () => URL.revokeObjectURL(address));
    const { name, type } = this.file;
    this.content = html`<p>Save it from its own menu, with a right click or a long press.</p>
      ${type === 'image/png' ? html`<img src=${address} alt=${name}>` : html`<video src=${address} controls></video>`}`;
  }

  async #showText(): Promise<void> {
    const text = await this.file.text();
    const showField = (): void => {
      this.content = copyField(this.file.name, text, 4);
    };
    if (text.length <= MAX_CHARACTERS_SHOWN) showField();
    else this.content = html`<p>${copyButton(`Copy the text of ${this.file.name}`, () => text, showField)}</p>`;
  }

  override render(): TemplateResult {
    return html`<div class="way-out">
      <p role="status">If no file arrived, this site blocks downloads from Driftlab. Take it from here instead.</p>
      ${this.content ?? nothing}
    </div>`;
  }

  override firstUpdated(): void {
    this.firstElementChild?.scrollIntoView({ block: 'nearest' });
  }
}

define('driftlab-way-out', WayOut);
