import type { ErrorReport } from "../errors/mod.ts";

/** The types that one kind of worker exchanges with its coordinator. All are JSON-safe. */
export interface Protocol {
  setup: unknown;
  job: unknown;
  result: unknown;
  request: unknown;
  notice: unknown;
}

/** A value, or the error that took its place. */
export type Answer<T> = { value: T } | { error: ErrorReport };

/** The answer to a request. `last` takes back the jobs that the worker has not begun. */
export type Reply = Answer<unknown> & { last?: boolean };

/** What the coordinator posts. A list of jobs travels as JSON, which beats a structured clone. */
export type ToWorker = { memory: SharedArrayBuffer; setup: string; name: string } | string;

/** A notice from the job in hand, or that job's end. */
export type Report<P extends Protocol> = { notice: P["notice"] } | Answer<P["result"]>;

/** What a worker posts, as JSON. Reports ride along, because each message wakes a thread. */
export type FromWorker<P extends Protocol> =
  & { reports: Report<P>[] }
  & ({ kind: "idle" | "reports" | "more" } | { kind: "request"; request: P["request"] });
