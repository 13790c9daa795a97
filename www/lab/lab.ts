// This class connects one element's stores to the document: its visibility, its keys and, for a whole page, the address
// bar.

import { ContextProvider } from '@lit/context';
import { storesContext } from '../components/component.js';
import { handleShortcut } from '../controls/shortcuts.js';
import type { Engine } from '../core/engine.js';
import { type Changes, textWithChanges } from '../core/settings.js';
import { duration } from '../core/timeline.js';
import { loadDialogs } from '../dialogs/dialog.js';
import { hideUsedKeyFromHost } from '../dom/key-events.js';
import type { Result } from '../state/activities.js';
import { createStores, type Loaders, type Stores } from '../state/stores.js';
import { AddressBar } from './address-bar.js';
import { keepFocusOnLinks } from './focus.js';
import { prepareForPrinting } from './print.js';
import { fitSlide, hideSwipesFromHost } from './slide.js';

const LOADERS: Loaders = {
  dialogs: loadDialogs,
  study: async () => (await import(/* webpackChunkName: "studies" */ '../views/study.js')).StudyRun,
  step: async () => (await import(/* webpackChunkName: "step" */ '../views/step.js')).StepRun,
  lesson: async () => (await import(/* webpackChunkName: "lessons" */ '../lessons/reader.js')).LessonState,
};

export class Lab {
  readonly stores: Stores;
  readonly #addressBar: AddressBar | undefined;
  #connection: AbortController | undefined;

  constructor(
    private readonly host: HTMLElement,
    engine: Engine,
    text: string | undefined,
    private readonly result: Result,
  ) {
    const addressBar = host.hasAttribute('page') ? new AddressBar(engine.opening()) : undefined;
    this.#addressBar = addressBar;
    const link = text ?? addressBar?.read((part) => engine.describe(part)) ?? '';
    this.stores = createStores(engine, engine.describe(link), addressBar !== undefined, result, LOADERS);
    addressBar?.mirror(this.stores.session);
    new ContextProvider(host, { context: storesContext, initialValue: this.stores });
  }

  onSetupChange(listener: (text: string) => void): void {
    const { session } = this.stores;
    let last = session.setup.text;
    session.subscribe(() => {
      if (session.setup.text !== last) listener(session.setup.text);
      last = session.setup.text;
    });
  }

  set(changes: Changes): void {
    const { session, editor, messages } = this.stores;
    let isDone = false;
    session.inOrder(textWithChanges({ settings: [] }, changes), () => {
      isDone = true;
      const errors = editor.setFromHost(changes);
      if (errors.length > 0) messages.alert(errors.map(({ message }) => message).join('. '));
    });
    // While the whole engine downloads, `finished` must not give the report of the run before.
    if (!isDone) this.result.renew();
  }

  seek(t: number): void {
    const { session, activities } = this.stores;
    session.inOrder('', () => activities.activity?.seek?.(Math.min(Math.max(t, 0), duration(session.setup))));
  }

  connect(): void {
    if (this.#connection) return;
    this.#connection = new AbortController();
    const [{ signal }, { player, appearance, session }] = [this.#connection, this.stores];
    player.setConnected(true);
    const watcher = new IntersectionObserver((entries) => player.setInView(entries.at(-1)?.isIntersecting ?? false));
    watcher.observe(this.host);
    signal.addEventListener('abort', () => watcher.disconnect());
    appearance.observeEnvironment(this.host, signal);
    this.#addressBar?.listen(session, signal);
    keepFocusOnLinks(this.host, this.stores, signal);
    prepareForPrinting(this.host, this.stores, signal);
    const keys: GlobalEventHandlers = this.#addressBar ? document : this.host;
    keys.addEventListener('keydown', (event) => handleShortcut(this.stores, event), { signal });
    if (this.#addressBar) return;
    this.host.addEventListener('keydown', hideUsedKeyFromHost, { signal });
    hideSwipesFromHost(this.host, signal);
    fitSlide(this.host, signal);
  }

  /**
   * The run is kept, because the element may only be moving. If it is gone for good, the run is garbage-collected with
   * it.
   */
  disconnect(): void {
    this.#connection?.abort();
    this.#connection = undefined;
    this.stores.player.setConnected(false);
    this.stores.dialogs.close();
  }
}
