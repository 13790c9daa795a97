// A canvas that shows one of Rust's pictures, at any size and pixel density.
import type { Picture } from '#wasm';
import type { Style } from '../core/types.js';
import { openDialog } from '../dialogs/open.js';
import type { Lab } from '../lab/lab.js';
import { element } from './dom.js';
import { Readout } from './readout.js';

/** The caller frees the picture. */
export type PictureSource = (style: Style) => Picture | undefined;

/** Smaller than this, a figure is hidden or collapsed. */
const LEAST_SIZE = 40;

export class Figure {
  readonly node = element('div', { class: 'figure' });
  readonly canvas = element('canvas', { role: 'img', tabindex: '0' });
  picture: Picture | undefined;
  /** Whether what is on the canvas is out of date. */
  stale = true;

  readonly #readout: Readout;
  readonly #watcher: ResizeObserver;
  #size = { width: 0, height: 0 };

  constructor(
    readonly lab: Lab,
    name: string,
    readonly source: PictureSource,
  ) {
    const button = element('button', { class: 'quiet export', 'aria-label': `Data and export: ${name}` });
    button.textContent = 'Data';
    button.onclick = () => openDialog(lab, 'figure', { source, ...this.#size });
    this.canvas.setAttribute('aria-label', name);
    this.#readout = new Readout(lab, this.canvas, () => this.picture?.spots() ?? []);
    this.node.append(this.canvas, this.#readout.node, button);
    this.#watcher = new ResizeObserver(([entry]) => {
      this.#size = { width: entry?.contentRect.width ?? 0, height: entry?.contentRect.height ?? 0 };
      this.stale = true;
      lab.wake();
    });
    this.#watcher.observe(this.node);
  }

  draw(draft = false): void {
    this.stale = false;
    if (Math.min(this.#size.width, this.#size.height) < LEAST_SIZE) return;
    const picture = this.source({ ...this.#size, ...this.lab.look, print: false, draft });
    this.picture?.free();
    this.picture = picture;
    picture?.paint(this.canvas, devicePixelRatio);
    this.#readout.refresh();
  }

  /** Updates the text that stands for the picture. */
  summarise(): void {
    if (this.picture) this.canvas.setAttribute('aria-label', this.picture.summary());
  }

  dispose(): void {
    this.#watcher.disconnect();
    this.picture?.free();
    this.picture = undefined;
  }
}
