/** This is a promise that is settled from outside, and can be renewed for the next run. */
export class Deferred<T> {
  promise!: Promise<T>;
  #settle: { resolve(value: T): void; reject(error: unknown): void } | undefined;

  constructor(private readonly onResolved?: (value: T) => void) {
    this.renew();
  }

  /**
   * Starts a new promise, unless the present one is pending. A caller who waits across a restart thus gets the new
   * result.
   */
  renew(): void {
    if (this.#settle) return;
    this.promise = new Promise((resolve, reject) => {
      this.#settle = { resolve, reject };
    });
    // The page shows the failure itself, so a rejection that nobody awaits must not be logged as unhandled.
    this.promise.catch(() => {});
  }

  resolve(value: T): void {
    if (this.#settle) this.onResolved?.(value);
    this.#settle?.resolve(value);
    this.#settle = undefined;
  }

  reject(error: unknown): void {
    this.#settle?.reject(error);
    this.#settle = undefined;
  }
}
