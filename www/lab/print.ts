// While the browser prints, a printout takes the place of each element's view. The browser takes its picture as soon as
// `beforeprint` returns, so here alone the work is done in one piece.
import { render } from 'lit';
import { countdown } from '../state/printout.js';
import type { Stores } from '../state/stores.js';
import { PAGE_WIDTH, printoutTemplate } from '../views/printout.js';

/** All elements of a page together compute for this long at most, which is about as long as people wait for a preview. */
const MAX_SECONDS = 10;

const labs = new Map<HTMLElement, Stores>();

function addPrintout(host: HTMLElement, stores: Stores, seconds: number): void {
  const { activities, session, supervisor, messages } = stores;
  const printout = activities.activity?.printout?.(seconds);
  if (!printout) return;
  const isFramed = session.isPage && window.parent !== window;
  const isBoxed = (isFramed || host.closest('.reveal') !== null) && host.clientHeight > 0;
  // A frame usually shrinks to the width of the paper, while a slide is printed as it is.
  const width = isFramed ? Math.min(host.clientWidth, PAGE_WIDTH) : host.clientWidth;
  const box = isBoxed ? { width, height: host.clientHeight } : undefined;
  const node = document.createElement('div');
  node.className = `lab printout ${box ? 'boxed' : ''}`;
  node.classList.toggle('unbroken', !box && activities.activity?.kind === 'live');
  if (box) node.style.height = `${box.height}px`;
  const { caption } = session.setup.display;
  const sheet = { supervisor, caption, messages: [...messages.alerts, ...messages.notices], box };
  render(printoutTemplate(printout, sheet), node);
  host.shadowRoot?.append(node);
}

function removePrintouts(): void {
  for (const host of labs.keys()) host.shadowRoot?.querySelector('.printout')?.remove();
}

function addPrintouts(): void {
  removePrintouts();
  const left = countdown(MAX_SECONDS);
  // Each element gets an equal share of the time that is left, so that one long run does not starve those after it.
  let waiting = labs.size;
  for (const [host, stores] of labs) addPrintout(host, stores, left() / waiting--);
}

export function prepareForPrinting(host: HTMLElement, stores: Stores, signal: AbortSignal): void {
  labs.set(host, stores);
  signal.addEventListener('abort', () => labs.delete(host));
  // A listener that is added again is not doubled.
  addEventListener('beforeprint', addPrintouts);
  addEventListener('afterprint', removePrintouts);
}
