import type { Adapter, Confinement } from "../adapters/mod.ts";
import type { EventBus } from "../events/mod.ts";
import type { Env } from "../files/mod.ts";
import type { Flags } from "../flags/mod.ts";
import type { Manifest } from "../manifest/mod.ts";
import type { SpareWorkers } from "../scheduler/mod.ts";

/** One run of one command, and all that it may use of its surroundings. */
export interface Invocation {
  id: string;
  /** Milliseconds since the epoch. */
  startedAt: number;
  flags: Flags;
  events: EventBus;
  env: Env;
  cwd: string;
  /** The width of the terminal, when standard output is one. */
  columns?: number;
  signal?: AbortSignal;
  /** Until its result is disposed of, Ctrl-C ends the process at once instead of through `signal`. */
  releaseSignals?(): Disposable;
  /** Used instead of parsing the project. */
  manifest?: Manifest;
  /** Adapters besides the built-in ones, by the `type` that profiles give. */
  adapters?: Record<string, Adapter>;
  /** Asks the user, where there is a terminal. */
  ask?(question: string, options?: { hidden?: boolean }): Promise<string>;
  /** What a database that runs inside this process may reach. */
  confinement?: Confinement;
  /** Takes all permissions from the threads that run templates. Needs Deno's `worker-options`. */
  isolateTemplates?: boolean;
  /** Lets one command take over the loaded threads of the last. */
  spareWorkers?: SpareWorkers;
}

/** How a command ended. What keeps it from running at all is thrown instead. */
export interface CommandOutcome<Result> {
  success: boolean;
  result: Result;
}
