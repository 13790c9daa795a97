// Dragging the initial values in the scene.
import type { Handle } from '#wasm';
import { pointIn } from './dom.js';
import type { Figure } from './figure.js';

/** In CSS pixels. */
const REACH = 16;

export class Drag {
  #handle: Handle | undefined;
  #moved = false;

  constructor(readonly figure: Figure) {
    const { canvas } = figure;
    canvas.addEventListener('pointerdown', (event) => {
      this.#release();
      this.#handle = this.#handleAt(event);
      if (this.#handle) canvas.setPointerCapture(event.pointerId);
    });
    // A finger scrolls the page, unless it has landed on a handle.
    canvas.addEventListener('touchstart', (event) => this.#handle && event.preventDefault(), { passive: false });
    canvas.addEventListener('pointermove', (event) => this.#move(event));
    canvas.addEventListener('lostpointercapture', () => this.#release());
  }

  get active(): boolean {
    return this.#handle !== undefined;
  }

  #handleAt(event: PointerEvent): Handle | undefined {
    const { lab, picture, canvas } = this.figure;
    return lab.controls === 'none' ? undefined : picture?.handleAt(...pointIn(canvas, event), REACH);
  }

  #move(event: PointerEvent): void {
    const { lab, canvas } = this.figure;
    if (this.#handle) {
      const [q0 = null, p0 = null] = this.#handle.dragged(...pointIn(canvas, event));
      this.#moved = true;
      lab.editor.edit('q0', { q0, p0 });
    } else {
      const near = this.#handleAt(event);
      canvas.classList.toggle('grabbable', near !== undefined);
      near?.free();
    }
  }

  #release(): void {
    this.#handle?.free();
    this.#handle = undefined;
    // The view was held still under the pointer, and now fits the new motion.
    if (this.#moved) this.figure.lab.reset();
    this.#moved = false;
  }
}
