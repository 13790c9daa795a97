// These functions put the keyboard's focus where the user will want it next.
import type { Stores } from '../state/stores.js';

/** A view that has to be downloaded may take this many frames to appear. */
const MAX_FRAMES = 600;

/** Focuses Play, or in a document its scrolling box. Returns whether the view has either yet. */
export function focusView(root: ParentNode): boolean {
  const target = root.querySelector<HTMLElement>('.transport button') ?? root.querySelector<HTMLElement>('.document');
  target?.focus({ preventScroll: true });
  return target !== null;
}

/** A link inside a view goes away with that view, and the focus would fall back to the top of the page. */
export function keepFocusOnLinks(host: HTMLElement, { session }: Stores, signal: AbortSignal): void {
  const root = host.shadowRoot;
  const restore = (frames: number): void => {
    const isLost = document.activeElement === document.body;
    if (root && isLost && frames > 0 && !focusView(root)) requestAnimationFrame(() => restore(frames - 1));
  };
  session.subscribe(({ kind }) => {
    if (kind === 'followed' && root?.activeElement) requestAnimationFrame(() => restore(MAX_FRAMES));
  }, signal);
}
