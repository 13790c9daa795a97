// This file defines the published interface of <drift-lab>, and what it does as it enters and leaves a document.
import { html, render, type TemplateResult } from 'lit';
import { definePending } from './components/component.js';
import { BuildMismatchError } from './core/build.js';
import { type Engine, isWhole, needsWholeEngine, startEngine } from './core/engine.js';
import { messageOf } from './core/errors.js';
import type { Report } from './core/published.js';
import { changesFromHost } from './core/settings.js';
import { Lab } from './lab/lab.js';
import './lab/shell.js';
import { Deferred } from './core/deferred.js';
import { styleSheet } from './styles/sheet.js';

export type { Report, RunReport } from './core/published.js';

// A server has no HTMLElement, and a server-side renderer must still be able to import this module.
const Base: typeof HTMLElement = globalThis.HTMLElement ?? class {};

export class DriftLab extends Base {
  static readonly observedAttributes: string[] = ['setup', 'controls'];

  readonly #root = this.attachShadow({ mode: 'open' });
  readonly #report = new Deferred<Report>((report) => this.#announce('finish', report));
  /** The lab is created once the element has been in a document and its engine has started. */
  #lab: Lab | undefined;
  /** If the site was upgraded after this script was cached, an element from the newer script replaces the lab. */
  #newerElement: DriftLab | undefined;
  #isStarting = false;
  /** The host may set these two before the lab exists, so they are kept for it. */
  #initialSetup: string | undefined;
  #initiallyPlaying: boolean | undefined;
  /** Calls of `set` and `seek` that come before the lab exists wait here, in their order. */
  #earlyCalls: (() => void)[] = [];

  /** This is the setup on show, in canonical form once it has loaded. Setting it starts that setup. */
  get setup(): string {
    return this.#newerElement?.setup ?? this.#lab?.stores.session.setup.text ?? this.#initialSetup ?? '';
  }

  set setup(text: string) {
    [this.#initialSetup, this.#earlyCalls] = [String(text ?? ''), []];
    if (this.#newerElement) this.#newerElement.setup = this.#initialSetup;
    this.#report.renew();
    this.#lab?.stores.session.open(this.#initialSetup);
    if (this.isConnected) void this.#start();
  }

  /** Resolves to the report of the current run. If the setup changes before the end, it waits for the new run. */
  get finished(): Promise<Report> {
    return this.#newerElement?.finished ?? this.#report.promise;
  }

  play(): void {
    this.#initiallyPlaying = true;
    this.#newerElement?.play();
    this.#lab?.stores.player.setPlaying(true);
  }

  pause(): void {
    this.#initiallyPlaying = false;
    this.#newerElement?.pause();
    this.#lab?.stores.player.setPlaying(false);
  }

  /** Goes back to t = 0. */
  reset(): void {
    this.#newerElement?.reset();
    this.#lab?.stores.activities.reset();
  }

  /** Changes these keys and keeps the rest; `null` removes a key. A bad value is shown as an error, and changes nothing. */
  set(changes: Record<string, string | number | boolean | null>): void {
    const texts = changesFromHost(changes);
    if (this.#newerElement) this.#newerElement.set(texts);
    else if (this.#lab) this.#lab.set(texts);
    else this.#earlyCalls.push(() => this.set(texts));
  }

  /** Takes the live view to this time, or to the nearer end of the run. */
  seek(t: number): void {
    if (typeof t !== 'number' || Number.isNaN(t)) throw new TypeError(`seek takes a time, like seek(10), and got ${t}`);
    if (this.#newerElement) this.#newerElement.seek(t);
    else if (this.#lab) this.#lab.seek(t);
    else this.#earlyCalls.push(() => this.seek(t));
  }

  /** The event waits until the stores are at rest, since a listener may call the element. */
  #announce(type: 'setupchange' | 'finish', detail: unknown): void {
    queueMicrotask(() => this.dispatchEvent(new CustomEvent(type, { detail, bubbles: true })));
  }

  attributeChangedCallback(name: string, _before: string | null, value: string | null): void {
    if (name === 'setup') this.setup = value ?? '';
    else if (!this.#newerElement) this.#lab?.stores.appearance.overrideControls(value);
    else if (value === null) this.#newerElement.removeAttribute(name);
    else this.#newerElement.setAttribute(name, value);
  }

  connectedCallback(): void {
    this.#root.adoptedStyleSheets = [styleSheet()];
    // A value that was assigned before the element was defined is an own property, which would hide the accessor.
    if (Object.hasOwn(this, 'setup')) {
      const early = this.setup;
      Reflect.deleteProperty(this, 'setup');
      this.setup = early;
    }
    this.#lab?.connect();
    void this.#start();
  }

  disconnectedCallback(): void {
    this.#lab?.disconnect();
  }

  async #start(): Promise<void> {
    if (this.#lab || this.#newerElement || this.#isStarting) return;
    const show = (content: unknown): unknown => render(content, this.#root);
    this.#isStarting = true;
    this.#report.renew();
    show(html`<div class="lab auto"><p class="waiting" role="status">Loading Driftlab…</p></div>`);
    try {
      show(
        await this.#startEngine().then(
          (engine) => this.#open(engine),
          (error) => this.#delegateToNewerBuild(error),
        ),
      );
      for (const call of this.#earlyCalls.splice(0)) call();
    } catch (error) {
      show(html`<div class="lab auto"><div class="waiting">
        <p role="alert">${messageOf(error)}</p><button @click=${() => this.#start()}>Try again</button>
      </div></div>`);
      this.#report.reject(error);
    }
    this.#isStarting = false;
  }

  /** The setup may change while the smaller module is on its way. */
  async #startEngine(): Promise<Engine> {
    const needsWhole = (): boolean =>
      needsWholeEngine(this.#initialSetup ?? (this.hasAttribute('page') ? location.href : ''));
    const engine = await startEngine({ mayBePartial: !needsWhole() });
    return needsWhole() && !isWhole(engine) ? startEngine() : engine;
  }

  #open(engine: Engine): TemplateResult {
    definePending();
    this.#lab = new Lab(this, engine, this.#initialSetup, this.#report);
    this.#lab.stores.appearance.overrideControls(this.getAttribute('controls'));
    if (this.#initiallyPlaying !== undefined) this.#lab.stores.player.setPlaying(this.#initiallyPlaying);
    this.#lab.onSetupChange((text) => this.#announce('setupchange', text));
    if (this.isConnected) this.#lab.connect();
    return html`<driftlab-shell></driftlab-shell>`;
  }

  /**
   * Loads the newer script and creates its element. Only the published interface is used, since every later build keeps
   * that.
   */
  async #delegateToNewerBuild(error: unknown): Promise<DriftLab> {
    if (!(error instanceof BuildMismatchError)) throw error;
    const newer = await error.script<{ DriftLab: typeof DriftLab }>('element.js');
    const name = `drift-lab-${error.build}`;
    if (!customElements.get(name)) customElements.define(name, class extends newer.DriftLab {});
    const element = document.createElement(name) as DriftLab;
    for (const { name, value } of this.attributes)
      if (['page', 'controls'].includes(name)) element.setAttribute(name, value);
    element.style.height = '100%';
    if (this.#initialSetup !== undefined) element.setup = this.#initialSetup;
    if (this.#initiallyPlaying !== undefined) element[this.#initiallyPlaying ? 'play' : 'pause']();
    element.finished.catch((cause) => this.#report.reject(cause));
    element.addEventListener('setupchange', (event) => this.#announce('setupchange', (event as CustomEvent).detail));
    element.addEventListener('finish', (event) => {
      this.#report.renew();
      this.#report.resolve((event as CustomEvent).detail);
    });
    this.#newerElement = element;
    return element;
  }
}

declare global {
  interface HTMLElementTagNameMap {
    'drift-lab': DriftLab;
  }
}

if (globalThis.customElements && !customElements.get('drift-lab')) customElements.define('drift-lab', DriftLab);
