// The <drift-lab> element: its published surface and its life in a document.
import { loadEngine } from './core/engine.js';
import type { Report } from './core/report.js';
import { Address } from './lab/address.js';
import { Lab } from './lab/lab.js';
import { Promised } from './lab/promised.js';
import { renderMessage } from './lab/shell.js';
import { styleSheet } from './styles/sheet.js';

export type { Report, RunReport } from './core/report.js';

// So that a server-side renderer can import this module.
const Base: typeof HTMLElement = globalThis.HTMLElement ?? class {};

export class DriftLab extends Base {
  static readonly observedAttributes: string[] = ['setup', 'controls'];

  readonly #root = this.attachShadow({ mode: 'open' });
  readonly #report = new Promised<Report>();
  /** Exists while the element is in a document and the engine is loaded. */
  #lab: Lab | undefined;
  /** What the next lab starts with. */
  #text: string | undefined;
  #playing: boolean | undefined;

  /** The setup on show, canonical once it has loaded. Setting it starts that setup. */
  get setup(): string {
    return this.#lab?.setup.text ?? this.#text ?? '';
  }

  set setup(text: string) {
    this.#text = String(text ?? '');
    this.#report.renew();
    this.#lab?.open(this.#text);
  }

  /** The report of the current run. If the setup changes before the end, it waits for the new run. */
  get finished(): Promise<Report> {
    return this.#report.promise;
  }

  play(): void {
    this.#playing = true;
    this.#lab?.setPlaying(true);
  }

  pause(): void {
    this.#playing = false;
    this.#lab?.setPlaying(false);
  }

  /** Goes back to t = 0. */
  reset(): void {
    this.#lab?.reset();
  }

  attributeChangedCallback(name: string, _before: string | null, value: string | null): void {
    if (name === 'setup') this.setup = value ?? '';
    else this.#lab?.render();
  }

  connectedCallback(): void {
    this.#root.adoptedStyleSheets = [styleSheet()];
    // A value assigned before the element was defined hides the accessor.
    if (Object.hasOwn(this, 'setup')) {
      const early = this.setup;
      Reflect.deleteProperty(this, 'setup');
      this.setup = early;
    }
    renderMessage(this.#root, 'Loading Driftlab…', 'status');
    loadEngine().then(
      () => this.#begin(),
      (error: Error) => {
        renderMessage(this.#root, error.message, 'alert');
        this.#report.reject(error);
      },
    );
  }

  disconnectedCallback(): void {
    if (!this.#lab) return;
    this.#text = this.#lab.setup.text;
    this.#lab.dispose();
    this.#lab = undefined;
  }

  #begin(): void {
    if (!this.isConnected || this.#lab) return;
    const address = this.hasAttribute('page') ? new Address() : undefined;
    const text = this.#text ?? address?.read() ?? '';
    this.#lab = new Lab(this, this.#root, this.#report, address, text, this.#playing);
  }
}

declare global {
  interface HTMLElementTagNameMap {
    'drift-lab': DriftLab;
  }
}

if (globalThis.customElements && !customElements.get('drift-lab')) customElements.define('drift-lab', DriftLab);
