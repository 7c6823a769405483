/** A worker, and whether it has finished loading. */
export interface LoadingWorker {
  worker: Worker;
  isReady: boolean;
}

/**
 * Keeps the workers of one pool for the next, which spares a long-lived caller their loading. All
 * must run the same script with the same permissions. Nothing of a run stays in them.
 */
export class SpareWorkers implements Disposable {
  readonly #spares = new Set<LoadingWorker>();
  #isClosed = false;

  /** Takes over a worker that has no job. */
  keep(spare: LoadingWorker): void {
    if (this.#isClosed) return spare.worker.terminate();
    this.#spares.add(spare);
    spare.worker.onmessage = () => spare.isReady = true;
    spare.worker.onerror = (event) => {
      event.preventDefault();
      this.#spares.delete(spare);
    };
  }

  take(): LoadingWorker | undefined {
    const [spare] = this.#spares;
    this.#spares.delete(spare);
    return spare;
  }

  [Symbol.dispose](): void {
    this.#isClosed = true;
    for (const { worker } of this.#spares) worker.terminate();
    this.#spares.clear();
  }
}
