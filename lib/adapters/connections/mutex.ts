/** Lets one holder through at a time, in the order in which they asked. */
export class Mutex {
  #last: Promise<void> = Promise.resolve();

  /** Waits for the turn, which lasts until the result is disposed of. */
  async acquire(): Promise<Disposable> {
    const previous = this.#last;
    const { promise, resolve } = Promise.withResolvers<void>();
    this.#last = promise;
    await previous;
    return { [Symbol.dispose]: resolve };
  }
}
