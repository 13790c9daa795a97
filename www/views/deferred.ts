// Stands in for a view whose code is fetched on demand.
import { html, nothing, render } from 'lit-html';
import type { Frame } from '../lab/frames.js';
import type { Lab } from '../lab/lab.js';
import { element } from './dom.js';
import type { View } from './view.js';

/** Fetches what a view needs, and returns what makes the view in a given node. */
export type ViewLoader = () => Promise<(node: HTMLElement) => View>;

export class DeferredView implements View {
  readonly node = element('div', { class: 'view document', tabindex: '0', role: 'group', 'aria-label': 'Contents' });
  #view: View | undefined;
  #isDisposed = false;

  constructor(
    readonly lab: Lab,
    load: ViewLoader,
  ) {
    render(html`<p class="waiting" role="status">Loading…</p>`, this.node);
    load().then(
      (create) => {
        if (this.#isDisposed) return;
        this.#view = create(this.node);
        lab.reset();
      },
      (error) => {
        render(nothing, this.node);
        if (!this.#isDisposed) lab.fail(error);
      },
    );
  }

  show(...given: Parameters<View['show']>): void {
    if (this.#view) this.#view.show(...given);
    else this.lab.report.renew();
  }

  redraw(): void {
    this.#view?.redraw();
  }

  frame(frame: Frame): boolean {
    return this.#view?.frame(frame) ?? false;
  }

  toggle(): void {
    this.#view?.toggle?.();
  }

  dispose(): void {
    this.#isDisposed = true;
    this.#view?.dispose();
  }
}
