// This store owns the element's engine. After a trap its memory cannot be trusted, so it is dropped and another is
// started.
import { type Engine, isWhole, startEngine } from '../core/engine.js';
import { isSetupError } from '../core/errors.js';
import { Store } from '../core/store.js';

export type EngineEvent =
  | { kind: 'stopped' | 'lost'; cause: unknown }
  | { kind: 'incomplete'; cause: unknown; retry(): void }
  | { kind: 'restarted' };

export class Supervisor extends Store<EngineEvent> {
  /** This is undefined while the engine restarts. */
  engine: Engine | undefined;

  #isStarting = false;
  #isWhole: boolean;
  /** All who wait for the whole engine share this promise, so they are served in their order. */
  #upgrade: Promise<Engine> | undefined;

  constructor(engine: Engine) {
    super();
    [this.engine, this.#isWhole] = [engine, isWhole(engine)];
  }

  /**
   * Every call into Rust goes through here, so that a trap is caught. Returns undefined if the engine fails or is
   * restarting.
   */
  call<T>(work: (engine: Engine) => T): T | undefined {
    const { engine } = this;
    try {
      return engine && work(engine);
    } catch (thrown) {
      if (isSetupError(thrown)) throw new Error(thrown.message);
      if (engine === this.engine) this.#restart(thrown);
      return undefined;
    }
  }

  /**
   * Calls `work` once the engine is whole: at once if it is, and else after a download. The objects of the engine before
   * are then lost, so whatever runs starts again.
   */
  withWholeEngine(work: () => void): void {
    if (this.#isWhole) {
      work();
      return;
    }
    const replace = (engine: Engine): void => {
      if (!this.#isWhole) {
        [this.engine, this.#isWhole] = [engine, true];
        this.changed({ kind: 'restarted' });
      }
      work();
    };
    this.#upgrade ??= startEngine().finally(() => {
      this.#upgrade = undefined;
    });
    this.#upgrade.then(replace, (cause) =>
      this.changed({ kind: 'incomplete', cause, retry: () => this.withWholeEngine(work) }),
    );
  }

  #restart(cause: unknown): void {
    console.error(cause);
    this.engine = undefined;
    this.changed({ kind: 'stopped', cause });
    this.ensureEngine();
  }

  /** Starts an engine, if there is none and none is on its way. */
  ensureEngine(): void {
    if (this.engine || this.#isStarting) return;
    this.#isStarting = true;
    const settle = (engine: Engine | undefined, event: EngineEvent): void => {
      [this.engine, this.#isStarting, this.#isWhole] = [engine, false, engine !== undefined && isWhole(engine)];
      this.changed(event);
    };
    startEngine({ mayBePartial: !this.#isWhole }).then(
      (engine) => settle(engine, { kind: 'restarted' }),
      (cause) => settle(undefined, { kind: 'lost', cause }),
    );
  }
}

/**
 * Holds an object that lives in WebAssembly memory, and so must be freed by hand. It frees an object when that is
 * replaced. It only forgets one whose engine has stopped, since calling that engine is unsafe.
 */
export class WasmRef<T extends { free(): void }> {
  #current: { value: T; engine: Engine } | undefined;

  constructor(private readonly supervisor: Supervisor) {}

  get #value(): T | undefined {
    return this.#current?.engine === this.supervisor.engine ? this.#current?.value : undefined;
  }

  /** Calls `work` with the object. Returns undefined if there is none. */
  use<R>(work: (value: T) => R): R | undefined {
    const value = this.#value;
    return value && this.supervisor.call(() => work(value));
  }

  replace(make: (engine: Engine, before: T | undefined) => T | undefined): void {
    this.supervisor.call((engine) => {
      const before = this.#value;
      const value = make(engine, before);
      if (engine !== this.supervisor.engine) return;
      this.#current = value && { value, engine };
      before?.free();
    });
  }

  clear(): void {
    this.replace(() => undefined);
  }
}
