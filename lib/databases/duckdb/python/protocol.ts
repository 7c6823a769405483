import type { ResultColumn } from "../../../adapters/mod.ts";
import type { Data } from "../../../python/mod.ts";
import type { ModelJob } from "../model_job.ts";

/** How a Python model failed. */
export interface ModelFailure {
  /** The exception's class and text. */
  message: string;
  /** The lines of the job's code on the way to it, outermost first. */
  lines: number[];
  /** The calls in the user's other modules, innermost first. */
  calls: string[];
  missingModule: string | null;
}

/** What each request takes and gives. The methods in script/ have the same names. */
export interface Requests {
  start: [
    { modulePaths: string[]; variables: Record<string, string> },
    { executable: string; version: string | null },
  ];
  open: [{ location: string; options: Record<string, string> }, null];
  connect: [{ session: number; settings: string[] }, null];
  /** If it is `counted`, the result is the number of rows that the statement wrote. */
  run: [
    { session: number; sql: string; bindings: Data; count: number },
    { columns: ResultColumn[]; rows: Data[][]; counted: boolean },
  ];
  fetch: [{ session: number; count: number }, Data[][]];
  in_transaction: [{ session: number }, boolean];
  model: [{ session: number } & Omit<ModelJob, "ownLines">, ModelFailure | null];
  close: [{ session: number }, null];
}

/** What the script sends. The reply with the id 0 says that it is listening. */
export type Message =
  | { printed: string }
  | { id: number; result: unknown }
  | { id: number; error: string };
