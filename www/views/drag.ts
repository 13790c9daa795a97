// This class lets the user drag the initial values in the scene.
import type { Handle, Picture } from '#wasm';
import type { Changes } from '../core/settings.js';
import { pointIn } from '../dom/events.js';
import type { Activity } from '../state/activities.js';
import type { Appearance } from '../state/appearance.js';
import type { Editor } from '../state/editor.js';
import type { WasmRef } from '../state/supervisor.js';

/** A press within this many CSS pixels of a handle grabs it, which is wide enough for a finger. */
const HIT_RADIUS = 16;

export interface DragListener {
  isAllowed(): boolean;
  moved(start: Changes): void;
  dropped(): void;
}

/** Makes a drag edit the setup's initial values. */
export function editingTheStart(
  run: Activity & { isDragging: boolean },
  editor: Editor,
  appearance: Appearance,
): DragListener {
  return {
    isAllowed: () => appearance.controls !== 'none',
    moved: (start) => {
      run.isDragging = true;
      editor.edit('q0', start);
    },
    // The axes were fixed during the drag, so the run restarts to fit them to the new motion.
    dropped: () => {
      run.isDragging = false;
      run.show(true);
    },
  };
}

export class Drag {
  #isHeld = false;
  #hasMoved = false;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly picture: WasmRef<Picture>,
    /** This holds the handle under the pointer, if there is one. */
    private readonly handle: WasmRef<Handle>,
    private readonly listener: DragListener,
  ) {
    canvas.addEventListener('pointerdown', (event) => {
      this.#isHeld = this.#find(event);
      if (this.#isHeld) canvas.setPointerCapture(event.pointerId);
    });
    // A finger scrolls the page, unless it has landed on a handle.
    canvas.addEventListener('touchstart', (event) => this.#isHeld && event.preventDefault(), { passive: false });
    canvas.addEventListener('pointermove', (event) => this.#move(event));
    canvas.addEventListener('pointerleave', () => this.#isHeld || this.handle.clear());
    canvas.addEventListener('lostpointercapture', () => this.#release());
  }

  get isHeld(): boolean {
    return this.#isHeld;
  }

  #find(event: PointerEvent): boolean {
    const near = (picture: Picture): Handle | undefined => picture.handleAt(...pointIn(this.canvas, event), HIT_RADIUS);
    this.handle.replace(() => (this.listener.isAllowed() ? this.picture.use(near) : undefined));
    return this.handle.use(() => true) ?? false;
  }

  #move(event: PointerEvent): void {
    if (!this.#isHeld) return void this.canvas.classList.toggle('grabbable', this.#find(event));
    const entries = this.handle.use((handle) => handle.dragged(...pointIn(this.canvas, event))) ?? [];
    this.#hasMoved = true;
    if (entries.length > 0) this.listener.moved(Object.fromEntries(entries.map((entry) => entry.split('='))));
  }

  #release(): void {
    this.handle.clear();
    if (this.#hasMoved) this.listener.dropped();
    this.#isHeld = this.#hasMoved = false;
  }
}
