// This store works out the theme, the size of type and the level of controls from the setup and the element's size.
import type { ControlLevel } from '#wasm';
import { Store } from '../core/store.js';
import { watchHostTheme } from '../dom/host-theme.js';
import { watchScale } from '../dom/scale.js';
import type { Session } from './session.js';

/** Projector mode enlarges type and lines by this factor, so that they can be read across a room. */
const PROJECTOR_ZOOM = 1.45;
/** An element narrower than this, in CSS pixels, has no space for the settings beside the pictures. */
const MIN_WIDE_WIDTH = 860;
/** The settings are wider in large type, so projector mode multiplies that minimum by this factor. */
const PROJECTOR_WIDTH_FACTOR = 1.25;
/** Large type does not fit into a smaller element, so projector mode is ignored there. */
const MIN_PROJECTOR_SIZE = { width: 700, height: 480 };
/** In an element shorter than this, the style sheet cuts down the text to leave the height to the pictures. */
const MIN_TALL_HEIGHT = 470;
/** A canvas follows the host's magnification only up to this factor, since its memory grows with the square of it. */
const MAX_CANVAS_SCALE = 4;
const LEVELS: ControlLevel[] = ['full', 'minimal', 'none'];

export class Appearance extends Store {
  readonly #darkScheme = matchMedia('(prefers-color-scheme: dark)');
  /** Chromium drops the `change` event if `matches` is read just before it, so that is read once. */
  #isDeviceDark = false;
  #isHostDark: boolean | undefined;
  #size = { width: Infinity, height: Infinity };
  #scale = 1;
  #wantsSettings = false;
  #controlsOverride: ControlLevel | undefined;

  constructor(private readonly session: Session) {
    super();
    session.subscribe(() => this.changed());
  }

  get dark(): boolean {
    const { theme } = this.session.setup.display;
    return theme === 'auto' ? (this.#isHostDark ?? this.#isDeviceDark) : theme === 'dark';
  }

  get projector(): boolean {
    const { width, height } = this.#size;
    return (
      this.session.setup.display.projector && width >= MIN_PROJECTOR_SIZE.width && height >= MIN_PROJECTOR_SIZE.height
    );
  }

  get isNarrow(): boolean {
    return this.#size.width < MIN_WIDE_WIDTH * (this.projector ? PROJECTOR_WIDTH_FACTOR : 1);
  }

  get isShort(): boolean {
    return this.#size.height < MIN_TALL_HEIGHT * this.zoom;
  }

  /** The settings go behind a button whenever the pictures need all the space. */
  get collapsesSettings(): boolean {
    return this.isNarrow || this.projector || this.session.setup.display.focus !== null;
  }

  get showsSettings(): boolean {
    return !this.collapsesSettings || this.#wantsSettings;
  }

  toggleSettings(): void {
    this.#wantsSettings = !this.#wantsSettings;
    this.changed();
  }

  get zoom(): number {
    return this.projector ? PROJECTOR_ZOOM : 1;
  }

  /** This is the number of device pixels for each CSS pixel of the element. */
  get density(): number {
    return devicePixelRatio * Math.min(this.#scale, MAX_CANVAS_SCALE);
  }

  get controls(): ControlLevel {
    return this.#controlsOverride ?? this.session.setup.display.controls;
  }

  /** The element's `controls` attribute overrides the setup's key. */
  overrideControls(attribute: string | null): void {
    this.#controlsOverride = LEVELS.find((level) => level === attribute?.trim().toLowerCase());
    this.changed();
  }

  observeEnvironment(host: HTMLElement, signal: AbortSignal): void {
    const measure = (): void => {
      const before = [this.isNarrow, this.isShort, this.projector].join();
      // A hidden element has no size, so it keeps the last one that was measured.
      if (host.clientWidth > 0) this.#size = { width: host.clientWidth, height: host.clientHeight };
      if (before !== [this.isNarrow, this.isShort, this.projector].join()) this.changed();
    };
    const watcher = new ResizeObserver(measure);
    watcher.observe(host);
    signal.addEventListener('abort', () => watcher.disconnect());
    measure();
    const rescale = (scale: number): void => {
      if (scale === this.#scale) return;
      this.#scale = scale;
      this.changed();
    };
    watchScale(host, rescale, signal);
    const followDevice = ({ matches }: { matches: boolean }): void => {
      this.#isDeviceDark = matches;
      this.changed();
    };
    this.#darkScheme.addEventListener('change', followDevice, { signal });
    followDevice(this.#darkScheme);
    const followHost = (isDark: boolean | undefined): void => {
      if (isDark === this.#isHostDark) return;
      this.#isHostDark = isDark;
      this.changed();
    };
    if (!this.session.isPage) watchHostTheme(host, followHost, signal);
    // Zooming, or a move to another screen, changes the pixel density.
    addEventListener('resize', () => this.changed(), { signal });
  }
}
