// This store holds the current setup, and has the methods that replace it.
import type { Description, ViewEntry } from '#wasm';
import { needsWholeEngine } from '../core/engine.js';
import { type Changes, currentValues, STYLE_KEYS, setting, textWithChanges } from '../core/settings.js';
import { Store } from '../core/store.js';
import { publicUrls } from '../core/urls.js';
import type { Supervisor } from './supervisor.js';

/**
 * A setup is `opened` from outside, `followed` through a link inside the element, or `edited` with a control. Only an
 * edit lets the current run go on; the other two restart it.
 */
export type SetupChange =
  | { kind: 'opened' | 'followed' }
  | { kind: 'edited'; field: string; before: Description; isUndo?: true; isAmendment?: true };

export class Session extends Store<SetupChange> {
  readonly views: ViewEntry[];
  /** A link that arrives while the engine restarts waits here, because it cannot be parsed yet. */
  #pendingLink: string | undefined;
  #turn = 0;
  #hasAskedForWholeEngine = false;

  constructor(
    private readonly supervisor: Supervisor,
    /** This is the last setup that could be used. */
    public setup: Description,
    /** This is true if the element is the whole page, and false if it is embedded. */
    readonly isPage: boolean,
  ) {
    super();
    this.views = supervisor.call((engine) => engine.views()) ?? [];
    supervisor.subscribe(
      ({ kind }) => kind === 'restarted' && this.#pendingLink !== undefined && this.open(this.#pendingLink),
    );
  }

  /** This is undefined in the gallery and in a lesson. */
  get view(): ViewEntry | undefined {
    const { view, lesson } = this.setup.display;
    return lesson === null ? this.views.find(({ id }) => id === view) : undefined;
  }

  /** Parses a text, and keeps whatever part of it is valid. Returns undefined if the engine fails. */
  describe(text: string): Description | undefined {
    return this.supervisor.call((engine) => engine.describe(text));
  }

  /** Returns `equations` or `hamiltonian`, whichever is the key for a typed system's text. */
  formulaKey(text: string): string {
    return this.supervisor.call((engine) => engine.formulaKey(text)) ?? 'hamiltonian';
  }

  with(changes: Changes, setup: Description = this.setup): Description | undefined {
    return this.describe(textWithChanges(setup, changes));
  }

  /**
   * This is the setup to share. It leaves out projector mode, which suits only the room that it was turned on in. A
   * lesson that is being written is shared for reading.
   */
  get shared(): Description {
    const { projector, lesson } = this.setup.display;
    const changes = { ...(projector && { projector: null }), ...(lesson === 'write' && { lesson: 'own' }) };
    return (Object.keys(changes).length > 0 && this.with(changes)) || this.setup;
  }

  /** This is false in a document that carries the standalone script, since no page there opens links. */
  get hasLinks(): boolean {
    return this.isPage || publicUrls !== null || document.querySelector('drift-lab[page]') !== null;
  }

  /** Returns the permalink of a setup. It leaves out the host's query, which may hold this visitor's token. */
  link(text: string = this.shared.text): string {
    const page = (!this.isPage && publicUrls?.page) || location.href.replace(/[?#].*/, '');
    return `${page}#${text}`;
  }

  /** This is the query that the host site has put in the page's URL, such as `?token=…`. */
  get hostQuery(): string {
    return this.isPage ? location.search : '';
  }

  /** Returns the link with the host's query, which this visitor may need to open it in another tab. */
  ownLink(text?: string): string {
    return this.link(text).replace('#', () => `${this.hostQuery}#`);
  }

  open(text: string): void {
    this.whenReadable(text, () => {
      this.#pendingLink = this.supervisor.engine ? undefined : text;
      this.supervisor.ensureEngine();
      this.#setSetup(this.describe(text), { kind: 'opened' });
    });
  }

  /** Calls `work` once the engine can read this text, unless the setup has changed or another text has come meanwhile. */
  whenReadable(text: string, work: () => void): void {
    const turn = ++this.#turn;
    if (needsWholeEngine(text)) this.inOrder(text, () => turn === this.#turn && work());
    else work();
  }

  /** Calls `work` once the engine can read this text, and after every earlier request that still waits for it. */
  inOrder(text: string, work: () => void): void {
    this.#hasAskedForWholeEngine ||= needsWholeEngine(text);
    if (this.#hasAskedForWholeEngine) this.supervisor.withWholeEngine(work);
    else work();
  }

  /** Opens a link inside the element. It starts like any other link, but keeps the present style keys. */
  follow(text: string): void {
    this.whenReadable(text, () => this.#follow(text));
  }

  #follow(text: string): void {
    const target = this.describe(text);
    const kept = Object.entries(currentValues(this.setup, STYLE_KEYS));
    // A key that the target sets itself, such as the panels of a gallery experiment, overrides the present style.
    const style = Object.fromEntries(kept.filter(([key]) => !target || setting(target, key) === undefined));
    this.#setSetup(target && this.with(style, target), { kind: 'followed' });
  }

  /** Takes on a setup that the user made with this field. */
  commit(setup: Description | undefined, field: string): void {
    this.#setSetup(setup, { kind: 'edited', field, before: this.setup });
  }

  /** Changes the place that playback has reached. The link follows, but it is no step to undo or to go back from. */
  amend(changes: Changes): void {
    const field = Object.keys(changes).join();
    this.#setSetup(this.with(changes), { kind: 'edited', field, before: this.setup, isAmendment: true });
  }

  /** Goes to a setup from the undo history. It counts as an edit, so a run that both setups share goes on. */
  restore(setup: Description): void {
    this.#setSetup(setup, { kind: 'edited', field: setup.text, before: this.setup, isUndo: true });
  }

  #setSetup(setup: Description | undefined, change: SetupChange): void {
    if (!setup) return;
    this.setup = setup;
    this.#turn++;
    this.changed(change);
  }
}
