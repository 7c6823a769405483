import { SluiceError } from "../../errors/mod.ts";
import type { Reply, Request } from "./messages.ts";
// Puts the worker in the module graph, so that `deno pack` transpiles it.
import type {} from "./worker.ts";

/** The thread that runs PGlite. It takes one request at a time. */
export class Engine {
  readonly #worker = new Worker(import.meta.resolve("./worker.ts"), { type: "module" });
  #pending?: PromiseWithResolvers<Reply>;
  #failure?: SluiceError;

  constructor() {
    this.#worker.onmessage = ({ data }: MessageEvent<Reply>) => this.#pending?.resolve(data);
    this.#worker.onerror = (event) => {
      event.preventDefault();
      this.stop(`PGlite crashed: ${event.message}`);
    };
  }

  get stopped(): boolean {
    return this.#failure !== undefined;
  }

  ask(request: Request): Promise<Reply> {
    if (this.#failure) return Promise.reject(this.#failure);
    this.#pending = Promise.withResolvers();
    this.#worker.postMessage(request);
    return this.#pending.promise;
  }

  /** Ends the thread. A database in a folder recovers from its log when it is next opened. */
  stop(reason: string): void {
    this.#failure ??= new SluiceError("Database", reason);
    this.#worker.terminate();
    this.#pending?.reject(this.#failure);
  }
}
