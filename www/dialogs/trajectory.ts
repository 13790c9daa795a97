// This row exports (t, q, p) along the whole run of every method.
import { html, nothing, type TemplateResult } from 'lit';
import type { Table } from '#wasm';
import { Component, define } from '../components/component.js';
import { messageOf } from '../core/errors.js';
import { onEnter } from '../dom/events.js';
import { simulate } from '../driftlab.js';
import { csvFile } from '../export/files.js';
import { trajectoryTable } from '../export/trajectory.js';

/** Each row carries the setup, so more would make a file too large to open. */
const MAX_INTERVALS = 100_000;

class TrajectoryExport extends Component {
  /** This is the scene's table, which supplies the names of the methods and of the state's entries. */
  declare states: Table;
  /** This is undefined unless an export is running. */
  #progress: number | undefined;
  #failure = '';

  #setStatus(progress: number | undefined, failure = ''): void {
    [this.#progress, this.#failure] = [progress, failure];
    this.requestUpdate();
  }

  async #save(): Promise<void> {
    if (this.#progress !== undefined || !this.querySelector('input')?.reportValidity()) return;
    const [{ text }, samples] = [this.store('session').setup, this.querySelector('input')?.valueAsNumber ?? 0];
    this.#setStatus(0);
    try {
      const onProgress = (fraction: number): void => this.#setStatus(fraction);
      const report = await simulate(text, { samples, signal: this.connection, onProgress });
      this.store('dialogs').save(csvFile(trajectoryTable(report, this.states), text));
      this.#setStatus(undefined);
    } catch (error) {
      this.#setStatus(undefined, messageOf(error));
    }
  }

  override render(): TemplateResult {
    return html`<div class="buttons trajectory-export">
        <button @click=${this.#save}>Download trajectory</button>
        <label>(t, q, p) of the whole run as CSV, in
          <input type="number" required min="1" max=${MAX_INTERVALS} value="10000" @keydown=${onEnter(() => this.#save())}> intervals at most</label>
        ${this.#progress === undefined ? nothing : html`<progress aria-label="Progress" value=${this.#progress}></progress>`}
      </div>
      ${this.use('session').setup.ownPace === null ? nothing : html`<p class="hint">Rows are evenly spread over the steps, so with variable steps their times are not.</p>`}
      ${this.#failure ? html`<p role="alert">${this.#failure}</p>` : nothing}`;
  }
}

define('driftlab-trajectory-export', TrajectoryExport);
