// This store starts the activity that the setup asks for: a live run, a study or a lesson. It also recovers when that
// fails.

import type { Deferred } from '../core/deferred.js';
import { downloadFailure, messageOf } from '../core/errors.js';
import type { Report } from '../core/published.js';
import { Store } from '../core/store.js';
import { LiveRun } from './live-run.js';
import type { Messages } from './messages.js';
import type { Player } from './player.js';
import type { Printout } from './printout.js';
import type { Session } from './session.js';
import type { EngineEvent, Supervisor } from './supervisor.js';

/** This is the promise that the element publishes as `finished`. */
export type Result = Deferred<Report>;

export interface ActivityContext {
  supervisor: Supervisor;
  session: Session;
  player: Player;
  messages: Messages;
  result: Result;
}

export interface Activity {
  /** The shell chooses the component that shows the activity by its kind. */
  readonly kind: 'live' | 'study' | 'step' | 'lesson';
  /**
   * Takes on the session's setup. Unless `restart` is true, the computation goes on if only display keys have changed.
   */
  show(restart: boolean): void;
  toggle?(): void;
  step?(): void;
  stepBack?(): void;
  seek?(t: number): void;
  /** Computes toward the end for this long at most, and returns what to print. A lesson prints as it stands. */
  printout?(seconds: number): Printout;
  dispose?(): void;
}

type ActivityClass = new (context: ActivityContext) => Activity;

/** Studies and lessons are not part of the first view, so their code is downloaded on demand. */
export type ActivityLoaders = Record<'study' | 'step' | 'lesson', () => Promise<ActivityClass>>;

export class Activities extends Store {
  activity: Activity | undefined;
  isLoading = false;
  /** This names the view or lesson that is running or downloading. The activity is replaced only when it changes. */
  #viewKey = '';
  /** If the engine fails on this setup again, it is not retried automatically, since that could loop for ever. */
  #lastCrashedSetup: string | undefined;
  #hasFailed = false;

  constructor(
    private readonly context: ActivityContext,
    private readonly loaders: ActivityLoaders,
  ) {
    super();
    context.session.subscribe(({ kind }) => this.#show(kind !== 'edited'));
    context.supervisor.subscribe((event) => this.#recover(event));
    this.#show(true);
  }

  /** Goes back to the start. */
  reset(): void {
    this.#show(true);
  }

  #show(restart: boolean): void {
    const { session, supervisor, messages } = this.context;
    const viewKey = session.view?.id ?? `lesson ${session.setup.display.lesson}`;
    if (this.#hasFailed) messages.clearRetryAlert();
    this.#hasFailed = false;
    supervisor.ensureEngine();
    if (viewKey === this.#viewKey) {
      this.activity?.show(restart);
      return;
    }
    this.#disposeActivity();
    this.#viewKey = viewKey;
    this.context.result.renew();
    if (session.view?.isStudy === false) this.#begin(LiveRun);
    else if (session.view?.id === 'step') this.#load('step');
    else this.#load(session.view ? 'study' : 'lesson');
  }

  #load(name: keyof ActivityLoaders): void {
    const viewKey = this.#viewKey;
    this.isLoading = true;
    this.changed();
    const isWanted = (): boolean => this.#viewKey === viewKey && this.isLoading;
    this.loaders[name]().then(
      (kind) => isWanted() && this.#begin(kind),
      (error) => isWanted() && this.#fail(downloadFailure('This view', error), error),
    );
  }

  #begin(kind: ActivityClass): void {
    this.isLoading = false;
    this.activity = new kind(this.context);
    this.activity.show(true);
    this.changed();
  }

  #disposeActivity(): void {
    this.activity?.dispose?.();
    [this.activity, this.isLoading, this.#viewKey] = [undefined, false, ''];
    this.changed();
  }

  #fail(message: string, cause: unknown): void {
    this.#disposeActivity();
    this.#hasFailed = true;
    this.context.messages.alert(message, () => this.reset());
    this.context.result.reject(new Error(message, { cause }));
  }

  #recover(event: EngineEvent): void {
    const { session, messages } = this.context;
    if (event.kind === 'restarted') {
      if (!this.#hasFailed) this.reset();
      return;
    }
    if (event.kind === 'incomplete') {
      messages.alert(downloadFailure('This part of Driftlab', event.cause), event.retry);
      this.context.result.reject(new Error(messageOf(event.cause), { cause: event.cause }));
      return;
    }
    const cause = messageOf(event.cause);
    if (event.kind === 'lost') {
      this.#fail(`The engine could not be restarted (${cause}).`, event.cause);
    } else if (this.#lastCrashedSetup === session.setup.text) {
      const message = `The engine has failed twice on this setup (${cause}). That is a fault in Driftlab. Other settings should still work.`;
      this.#fail(message, event.cause);
    } else {
      this.#lastCrashedSetup = session.setup.text;
      messages.alert(`The engine met an internal error (${cause}) and has been restarted. Your setup is kept.`);
    }
  }
}
