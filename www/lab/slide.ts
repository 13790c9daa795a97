// This file makes the element behave on a slide. It fits into the slide, keeps its own swipes from the deck, and gives
// up the focus when the deck moves on.

/** The element is unusable below this height in CSS pixels, so on a crowded slide it overflows instead. */
const MIN_HEIGHT = 300;
/** layout.css reads the available height from this custom property. */
const HEIGHT_PROPERTY = '--driftlab-room';
/** A swipe on these parts drags or scrolls them, so it must not also change the slide. */
const TOUCH_TARGETS = '.figure, input, textarea, dialog, .scroller, .document, .sidebar, .dials';

/**
 * Measures how far down the content reaches. The slide's own height would not do, since some themes make it as tall as
 * the deck.
 */
function contentHeight(slide: HTMLElement): number {
  const bottoms = [...slide.children].map((child) => {
    const { position, marginBottom } = getComputedStyle(child);
    const isInFlow = child instanceof HTMLElement && child.offsetParent === slide && position !== 'absolute';
    return isInFlow ? child.offsetTop + child.offsetHeight + parseFloat(marginBottom) : 0;
  });
  return Math.max(...bottoms) + parseFloat(getComputedStyle(slide).paddingBottom);
}

/** With `?print-pdf` the deck centres each slide only once, which may be before the element has its height. */
function raiseOnPrintedPage(slide: HTMLElement): void {
  const page = slide.closest('.pdf-page');
  const centred = page ? Math.max((page.clientHeight - contentHeight(slide)) / 2, 0) : Infinity;
  if (centred < slide.offsetTop) slide.style.top = `${centred}px`;
}

/** On a reveal.js slide, this limits an element with no height of its own to the height that is left. */
export function fitSlide(host: HTMLElement, signal: AbortSignal): void {
  const slide = host.closest<HTMLElement>('.reveal .slides section');
  if (!slide) return;
  let height = 0;
  const fit = (): void => {
    if (signal.aborted || host.offsetHeight === 0) return;
    host.style.removeProperty(HEIGHT_PROPERTY);
    const deck = parseFloat(getComputedStyle(slide).getPropertyValue('--slide-height'));
    const excess = contentHeight(slide) - (deck || (slide.closest('.slides')?.clientHeight ?? Infinity));
    const natural = host.offsetHeight;
    if (excess > 0) host.style.setProperty(HEIGHT_PROPERTY, `${Math.max(natural - excess, MIN_HEIGHT)}px`);
    if (host.offsetHeight === natural) host.style.removeProperty(HEIGHT_PROPERTY);
    // The deck centred the slide before the element had its height. A resize event makes it centre the slide again.
    if (host.offsetHeight !== height) dispatchEvent(new Event('resize'));
    height = host.offsetHeight;
    raiseOnPrintedPage(slide);
  };
  const watcher = new ResizeObserver(() => requestAnimationFrame(fit));
  for (const node of [slide, ...slide.children, host]) watcher.observe(node);
  // The deck only makes a past slide transparent, so a focused button on it would go on taking the space bar.
  const leaving = new MutationObserver(() => {
    const focused = host.shadowRoot?.activeElement;
    if (focused instanceof HTMLElement && host.closest('section:is(.past, .future)')) focused.blur();
  });
  for (const node of [slide, slide.parentElement ?? slide]) leaving.observe(node, { attributeFilter: ['class'] });
  signal.addEventListener('abort', () => {
    watcher.disconnect();
    leaving.disconnect();
    host.style.removeProperty(HEIGHT_PROPERTY);
  });
}

/** Stops swipes from reaching the host's scripts. The default is not prevented, so the browser still scrolls. */
export function hideSwipesFromHost(host: HTMLElement, signal: AbortSignal): void {
  const keep = (event: Event): void => {
    const [target] = event.composedPath();
    const isFinger = !(event instanceof PointerEvent) || event.pointerType === 'touch';
    if (isFinger && target instanceof Element && target.closest(TOUCH_TARGETS)) event.stopPropagation();
  };
  for (const type of ['touchstart', 'touchmove', 'touchend', 'pointerdown', 'pointermove', 'pointerup'])
    host.addEventListener(type, keep, { passive: true, signal });
}
