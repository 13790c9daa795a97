export type Point = [x: number, y: number];

/** Returns a pointer's position within a node in the node's CSS pixels, even if a slide deck has scaled the page. */
export function pointIn(node: HTMLElement, { clientX, clientY }: { clientX: number; clientY: number }): Point {
  const { left, top, width } = node.getBoundingClientRect();
  const scale = node.clientWidth / width;
  return [(clientX - left) * scale, (clientY - top) * scale];
}

/**
 * Returns a click handler that toggles its button's ARIA state. The style sheet selects on that state, so no store is
 * needed.
 */
export function toggleAria(state: 'aria-expanded' | 'aria-pressed'): (event: Event) => void {
  return (event) => {
    const button = event.currentTarget as HTMLElement;
    button.setAttribute(state, String(button.getAttribute(state) !== 'true'));
  };
}

/** A form would act on Enter by itself, but a sandbox blocks forms. */
export function onEnter(act: () => void): (event: KeyboardEvent) => void {
  return ({ key }) => key === 'Enter' && act();
}
