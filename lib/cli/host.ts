import type { Adapter, Confinement } from "../adapters/mod.ts";
import type { ErrorReport } from "../errors/mod.ts";
import type { EventMessage } from "../events/mod.ts";
import type { Env } from "../files/mod.ts";
import type { Manifest } from "../manifest/mod.ts";
import type { Grants } from "../permissions/mod.ts";
import type { SpareWorkers } from "../scheduler/mod.ts";
import type { Output } from "./output/stream.ts";

/** The surroundings of one invocation: the process, a library's caller, or the sandbox. */
export interface Host {
  cwd: string;
  env: Env;
  stdout: Output;
  stderr: Output;
  signal?: AbortSignal;
  /** Until its result is disposed of, Ctrl-C ends the process at once instead of through `signal`. */
  releaseSignals?(): Disposable;
  onEvent?(event: EventMessage): void;
  /** A manifest to use instead of parsing. */
  manifest?: Manifest;
  /** The caller's own adapters, by the `type` that profiles give. */
  adapters?: Record<string, Adapter>;
  /** Asks the user a question. Present only on a terminal. */
  ask?(question: string, options?: { hidden?: boolean }): Promise<string>;
  /** The caller reads `Outcome.result`. */
  wantsResult?: boolean;
  /** Sandboxes every command, as the executable does. */
  alwaysSandbox?: boolean;
  /** Deno's `worker-options` feature is known to be on. */
  isolateTemplates?: boolean;
  /** Lets one command take over the loaded threads of the last. */
  spareWorkers?: SpareWorkers;
  confinement?: Confinement;
  /** What the sandbox holds without a flag. */
  freeGrants?: Grants;
}

/** How an invocation ended, as plain data without secrets. */
export interface Outcome {
  /** 0 for success, 1 when a node failed, and 2 when the command could not do its work. */
  exitCode: 0 | 1 | 2;
  result?: unknown;
  error?: ErrorReport;
  /** SQL may have run, so starting again is for the user to decide. */
  reachedDatabase?: boolean;
}
