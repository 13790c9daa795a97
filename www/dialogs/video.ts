// This row saves the whole run as a video. The encoder's code is large, so it is downloaded on the first request.
import { html, nothing, type TemplateResult } from 'lit';
import { Component, define } from '../components/component.js';
import { messageOf } from '../core/errors.js';
import { wantedPanels } from '../core/panels.js';
import { setting } from '../core/settings.js';
import { onEnter } from '../dom/events.js';
import { namedFile } from '../export/files.js';

/** The length is limited because the whole file is held in memory. */
const MAX_SECONDS = 60;

class VideoExport extends Component {
  /** This is undefined unless a video is being recorded. */
  #recording: AbortController | undefined;
  #progress = 0;
  #failure = '';

  override connectedCallback(): void {
    super.connectedCallback();
    this.connection.addEventListener('abort', () => this.#recording?.abort());
  }

  async #save(signal: AbortSignal): Promise<void> {
    const [{ setup }, { dark }] = [this.store('session'), this.store('appearance')];
    const seconds = this.querySelector('input')?.valueAsNumber ?? 0;
    const panels = wantedPanels(setup).filter((panel) => panel !== 'table');
    const onProgress = (fraction: number): void => {
      this.#progress = fraction;
      this.requestUpdate();
    };
    onProgress(0);
    const { record } = await import(/* webpackChunkName: "video" */ '../video/record.js');
    const { extension, video } = await record({ setup, panels, dark, seconds, signal, onProgress });
    this.store('dialogs').save(namedFile(setting(setup, 'problem') ?? '', extension, video));
  }

  async #start(): Promise<void> {
    if (this.#recording || !this.querySelector('input')?.reportValidity()) return;
    [this.#recording, this.#failure] = [new AbortController(), ''];
    const { signal } = this.#recording;
    try {
      await this.#save(signal);
    } catch (error) {
      if (!signal.aborted) this.#failure = `The video could not be made: ${messageOf(error).replace(/\.$/, '')}.`;
    }
    this.#recording = undefined;
    this.requestUpdate();
  }

  #cancel(): void {
    this.#recording?.abort();
    // The Cancel button has the focus and is about to be removed, so the focus moves to the other button.
    this.querySelector('button')?.focus();
  }

  override render(): TemplateResult {
    const progressBar = html`<progress aria-label="Progress of the video" value=${this.#progress}></progress>
      <button @click=${this.#cancel}>Cancel</button>`;
    return html`<div class="buttons video-export">
        <button @click=${this.#start}>Download video</button>
        <label>of the whole run, lasting
          <input type="number" required min="1" max=${MAX_SECONDS} value="10" @keydown=${onEnter(() => this.#start())}> seconds</label>
        ${this.#recording ? progressBar : nothing}
      </div>
      ${this.#failure ? html`<p role="alert">${this.#failure}</p>` : nothing}`;
  }
}

define('driftlab-video-export', VideoExport);
