// This file finds out whether the page around an element is dark. Every site switches its theme in a way of its own, so
// the colours themselves are looked at.

/** No event tells of a new style sheet or class, so the colours are read this often. A switch still looks prompt. */
const POLL_INTERVAL_MS = 300;
/** Each channel of a colour runs from 0 to 255, and this is the middle. */
const MIDDLE = 128;

let pixel: CanvasRenderingContext2D | null | undefined;

/** A canvas reads every notation of CSS. Returns undefined for a colour that is mostly transparent. */
function isDarkColour(colour: string): boolean | undefined {
  pixel ??= document.createElement('canvas').getContext('2d', { willReadFrequently: true });
  if (!pixel || !colour) return undefined;
  pixel.clearRect(0, 0, 1, 1);
  pixel.fillStyle = colour;
  pixel.fillRect(0, 0, 1, 1);
  const [red = 0, green = 0, blue = 0, alpha = 0] = pixel.getImageData(0, 0, 1, 1).data;
  return alpha < MIDDLE ? undefined : (red + 2 * green + blue) / 4 < MIDDLE;
}

function parentOf(node: Element): Element | undefined {
  return node.parentElement ?? (node.getRootNode() as Partial<ShadowRoot>).host;
}

/** The nearest background decides. With none, light text shows a dark page, and otherwise the page has no opinion. */
function isHostDark(host: HTMLElement): boolean | undefined {
  for (let node = parentOf(host); node; node = parentOf(node)) {
    const isDark = isDarkColour(getComputedStyle(node).backgroundColor);
    if (isDark !== undefined) return isDark;
  }
  return isDarkColour(getComputedStyle(host).color) === false ? true : undefined;
}

export function watchHostTheme(
  host: HTMLElement,
  listener: (isDark: boolean | undefined) => void,
  signal: AbortSignal,
): void {
  const look = (): void => listener(isHostDark(host));
  const timer = setInterval(() => document.hidden || look(), POLL_INTERVAL_MS);
  signal.addEventListener('abort', () => clearInterval(timer));
  look();
}
