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

/** What the coordinator posts. Jobs travel as JSON text, which is faster than a structured clone. */
export type ToWorker = { memory: SharedArrayBuffer; setup: string } | string;

/** What a worker posts, as JSON text. Notices ride along, to save messages. */
export type FromWorker<P extends Protocol> =
  & { notices: P["notice"][] }
  & (
    | { kind: "ready" | "notices" | "more" }
    | { kind: "request"; request: P["request"] }
    | { kind: "done"; answer: Answer<P["result"]> }
  );
