import { WorkerPool } from "../scheduler/mod.ts";
import type { NodeProtocol } from "./protocol.ts";

/** The threads that render and run nodes. */
export type Workers = WorkerPool<NodeProtocol>;

/**
 * Starts the first worker, which then loads while the project is parsed. `isolate` takes all
 * permissions away, and needs Deno's `worker-options` feature: without it, Deno ends the process.
 */
export function startWorkers(isolate: boolean): Workers {
  const options: WorkerOptions = {
    type: "module",
    ...isolate && { deno: { permissions: "none" } },
  };
  return new WorkerPool((name) =>
    new Worker(new URL("./worker.ts", import.meta.url), { ...options, name })
  );
}
