import { reportOf, SluiceError } from "../errors/mod.ts";
import { Mailbox } from "./mailbox.ts";
import type { Answer, FromWorker, Protocol, ToWorker } from "./messages.ts";

/** The coordinator's side of one job. */
export interface JobHandlers<P extends Protocol> {
  /** Called when a worker takes the job. */
  start?(threadName: string): void;
  request(request: P["request"]): unknown;
  /** What this throws fails the job: at its next request, or in place of its result. */
  notice(notice: P["notice"]): void;
}

/** A job with the promise that it settles. */
export interface Assignment<P extends Protocol> {
  job: P["job"];
  handlers: JobHandlers<P>;
  resolve(result: P["result"]): void;
  reject(error: unknown): void;
}

/** `waiting` is blocked on a request that takes a while, such as a query. */
export type ThreadState = "starting" | "idle" | "computing" | "waiting" | "stopped";

/** One worker thread, which runs one job at a time. */
export class WorkerThread<P extends Protocol> {
  state: ThreadState = "starting";
  /** At how many of the pool's checks the current job has been found computing. */
  busyChecks = 0;
  readonly #worker: Worker;
  readonly #changed: () => void;
  #mailbox?: Mailbox;
  #assignment?: Assignment<P>;
  #noticeError?: Answer<never>;

  constructor(readonly name: string, worker: Worker, changed: (crash?: SluiceError) => void) {
    this.#worker = worker;
    this.#changed = changed;
    worker.onmessage = ({ data }) => this.#receive(JSON.parse(data));
    worker.onerror = (event) => {
      // Otherwise the error is thrown again in the coordinator, and ends the process.
      event.preventDefault();
      const neverStarted = this.state === "starting";
      const crash = new SluiceError("Internal", `A worker thread crashed: ${event.message}`, {
        hint: "Run `sluice retry`. If it happens again, report it with the output of --debug.",
      });
      this.stop(crash);
      changed(neverStarted ? crash : undefined);
    };
  }

  assign(assignment: Assignment<P>, setup: string): void {
    this.state = "computing";
    this.busyChecks = 0;
    this.#assignment = assignment;
    this.#noticeError = undefined;
    if (!this.#mailbox) {
      this.#mailbox = new Mailbox();
      this.#post({ memory: this.#mailbox.memory, setup });
    }
    this.#post(JSON.stringify(assignment.job));
    assignment.handlers.start?.(this.name);
  }

  /** Ends the thread wherever it is, and fails its job with `reason`. */
  stop(reason: SluiceError): void {
    this.state = "stopped";
    this.#worker.terminate();
    this.#assignment?.reject(reason);
    this.#assignment = undefined;
  }

  #post(message: ToWorker): void {
    this.#worker.postMessage(message);
  }

  #receive(message: FromWorker<P>): void {
    if (this.state === "stopped") return;
    for (const notice of message.notices) {
      try {
        this.#assignment?.handlers.notice(notice);
      } catch (error) {
        this.#noticeError ??= { error: reportOf(error) };
      }
    }
    switch (message.kind) {
      case "request":
        return this.#answer(message.request);
      case "more":
        return this.#mailbox!.sendNextPart();
      case "done":
        this.#finish(this.#noticeError ?? message.answer);
        return this.#enter("idle");
      case "ready":
        return this.#enter("idle");
    }
  }

  #answer(request: P["request"]): void {
    const fail = (error: unknown): void => this.#reply({ error: reportOf(error) });
    if (this.#noticeError) return this.#reply(this.#noticeError);
    try {
      const reply = this.#assignment!.handlers.request(request);
      if (!(reply instanceof Promise)) return this.#reply({ value: reply });
      reply.then((value) => this.#reply({ value })).catch(fail);
      this.#enter("waiting");
    } catch (error) {
      fail(error);
    }
  }

  #reply(answer: Answer<unknown>): void {
    if (this.state === "stopped") return;
    this.state = "computing";
    this.#mailbox!.send(JSON.stringify(answer));
  }

  #finish(answer: Answer<P["result"]>): void {
    const { resolve, reject } = this.#assignment!;
    this.#assignment = undefined;
    if ("error" in answer) reject(SluiceError.from(answer.error));
    else resolve(answer.value);
  }

  #enter(state: ThreadState): void {
    this.state = state;
    this.#changed();
  }
}
