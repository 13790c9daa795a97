// One element's state: the setup on show, and the view that shows it.
import { fileAddress } from '../core/files.js';
import type { Report } from '../core/report.js';
import { changed, describe, keeping, STYLE_KEYS } from '../core/settings.js';
import type { ControlLevel, Description, Style } from '../core/types.js';
import { Dialog } from '../dialogs/dialog.js';
import { createView, type View, viewKind } from '../views/view.js';
import type { Address } from './address.js';
import { Editor } from './editor.js';
import { dropFrames, type Frame, type FrameClient, wantFrame } from './frames.js';
import type { Promised } from './promised.js';
import { renderShell } from './shell.js';
import { handleShortcut } from './shortcuts.js';

const PROJECTOR_ZOOM = 1.45;
const LEVELS: ControlLevel[] = ['full', 'minimal', 'none'];

export class Lab implements FrameClient {
  /** The last good setup. */
  setup: Description;
  view: View | undefined;
  playing = true;
  /** Whether any of the element is on screen. */
  inView = false;
  /** What was wrong with the link, or has failed since. */
  alerts: string[] = [];
  notices: string[] = [];
  readonly editor = new Editor(this);
  readonly dialog = new Dialog();

  readonly #lifetime = new AbortController();
  readonly #darkScheme = matchMedia('(prefers-color-scheme: dark)');
  readonly #watcher = new IntersectionObserver((entries) => {
    this.inView = entries.at(-1)?.isIntersecting ?? false;
    this.wake();
  });
  #viewKind = '';

  constructor(
    readonly host: HTMLElement,
    readonly root: ShadowRoot,
    readonly report: Promised<Report>,
    readonly address: Address | undefined,
    text: string,
    playing: boolean | undefined,
  ) {
    const { signal } = this.#lifetime;
    this.setup = describe(text);
    this.#begin(this.setup, playing);
    this.#watcher.observe(host);
    this.#darkScheme.addEventListener('change', () => this.render(), { signal });
    // Zooming, or a move to another screen, changes the pixel density.
    addEventListener('resize', () => this.view?.redraw(), { signal });
    address?.listen((link) => this.open(link), signal);
    const keys: GlobalEventHandlers = address ? document : host;
    keys.addEventListener('keydown', (event) => handleShortcut(this, event), { signal });
  }

  get controls(): ControlLevel {
    const asked = this.host.getAttribute('controls')?.trim().toLowerCase();
    return LEVELS.find((level) => level === asked) ?? this.setup.display.controls;
  }

  get look(): Pick<Style, 'dark' | 'zoom'> {
    const { theme, projector } = this.setup.display;
    return {
      dark: theme === 'auto' ? this.#darkScheme.matches : theme === 'dark',
      zoom: projector ? PROJECTOR_ZOOM : 1,
    };
  }

  /** The permalink of a setup. */
  link(text: string = this.setup.text): string {
    const page = (!this.address && fileAddress('index.html')) || location.href.replace(/[?#].*/, '');
    return `${page}#${text}`;
  }

  /** Starts whatever can be used of a link. */
  open(text: string): void {
    this.#begin(describe(text), undefined);
  }

  #begin(setup: Description, playing: boolean | undefined): void {
    const isStill = viewKind(setup) === 'live' && matchMedia('(prefers-reduced-motion: reduce)').matches;
    this.playing = playing ?? (setup.display.autoplay && !isStill);
    this.editor.forget();
    this.dialog.close();
    // A bad link stays in the address bar, where it can be mended.
    if (setup.errors.length === 0) this.address?.replace(setup.text);
    this.#show(setup, true);
  }

  /** Takes on a setup that the user made with this field. */
  commit(setup: Description, field: string): void {
    if (setup.text !== this.setup.text) this.address?.record(setup.text, field);
    this.#show(setup, false);
  }

  /** Goes to another view or run, which plays as a link would, in the present style. */
  follow(text: string): void {
    const setup = changed(describe(text), keeping(this.setup, STYLE_KEYS));
    this.address?.record(setup.text, setup.text);
    this.#begin(setup, undefined);
  }

  #show(setup: Description, afresh: boolean): void {
    this.setup = setup;
    this.alerts = setup.errors.map((error) => error.message);
    this.notices = setup.notices;
    this.editor.remember(setup);
    if (viewKind(setup) !== this.#viewKind) {
      this.view?.dispose();
      this.#viewKind = viewKind(setup);
      this.view = createView(this);
    }
    this.guarded(() => this.view?.show(setup, afresh));
    this.render();
  }

  setPlaying(playing: boolean): void {
    this.playing = playing;
    this.render();
  }

  reset(): void {
    this.guarded(() => this.view?.show(this.setup, true));
    this.render();
  }

  render(): void {
    if (this.#lifetime.signal.aborted) return;
    renderShell(this);
    this.dialog.render();
    this.view?.redraw();
  }

  /** Asks for an animation frame. */
  wake(): void {
    if (this.inView && !this.#lifetime.signal.aborted) wantFrame(this);
  }

  frame(frame: Frame): boolean {
    return this.inView && (this.guarded(() => this.view?.frame(frame)) ?? false);
  }

  /** Runs work whose failure should become a message. */
  guarded<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      this.fail(error);
      return undefined;
    }
  }

  fail(error: unknown): void {
    const cause = (error as Partial<Error> | undefined)?.message ?? String(error);
    this.alerts = [`Driftlab could not go on: ${cause}`];
    this.report.reject(error);
    renderShell(this);
  }

  dispose(): void {
    this.#lifetime.abort();
    this.#watcher.disconnect();
    dropFrames(this);
    this.editor.forget();
    this.dialog.close();
    this.view?.dispose();
    this.view = undefined;
  }
}
