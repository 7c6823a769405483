import { type SpareWorkers, WorkerPool } from "../scheduler/mod.ts";
import type { NodeProtocol } from "./protocol.ts";
// Puts the worker in the module graph, so that `deno pack` transpiles it.
import type {} from "./worker.ts";

/** The threads that render and run nodes. */
export type Workers = WorkerPool<NodeProtocol>;

/**
 * Starts the first worker, which then loads while the project is parsed. `isolateTemplates` takes all
 * permissions away, and needs Deno's `worker-options` feature: without it, Deno ends the process.
 */
export function startWorkers(
  { isolateTemplates, spareWorkers }: { isolateTemplates?: boolean; spareWorkers?: SpareWorkers },
): Workers {
  const options: WorkerOptions = {
    type: "module",
    ...isolateTemplates && { deno: { permissions: "none" } },
  };
  return new WorkerPool(
    (name) => new Worker(import.meta.resolve("./worker.ts"), { ...options, name }),
    spareWorkers,
  );
}
