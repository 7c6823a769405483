import { ReadyQueue } from "./ready_queue.ts";

/** For each step, the steps that it waits for. It has no cycle. */
export type Plan = ReadonlyMap<string, readonly string[]>;

/** How to run a {@linkcode Plan}. */
export interface DagOptions {
  concurrency: number;
  /** Once aborted, no further step starts. */
  signal?: AbortSignal;
  run(id: string): Promise<void> | void;
  /**
   * Names the step in whose turn a step starts, which is usually itself. One that is part of
   * another adds no depth. Nor does a gate, for which this gives `null`: it passes at once.
   */
  partOf?(id: string): string | null;
}

/**
 * Runs each step after those it waits for. Ready steps start in dbt's order, by depth and then by
 * id, on which projects rely when a model reads a table without `ref`.
 * It settles when no step is running, and rejects with the first error that a step threw.
 */
export function runDag(plan: Plan, options: DagOptions): Promise<void> {
  const { concurrency, signal, run, partOf = (id) => id } = options;
  const children = invert(plan);
  const depths = new Map<string, number>();
  const waiting = new Map<string, number>();
  const ready = new ReadyQueue();
  for (const [id, parents] of plan) {
    if (parents.length === 0) release(id);
    else waiting.set(id, parents.length);
  }

  function release(id: string): void {
    const name = partOf(id);
    ready.push(name === null ? { id, depth: -1, name: id } : { id, depth: depthOf(id), name });
  }

  function depthOf(id: string): number {
    return depths.get(id) ?? 0;
  }

  const { promise, resolve, reject } = Promise.withResolvers<void>();
  const errors: unknown[] = [];
  let running = 0;

  async function step(id: string): Promise<void> {
    try {
      await run(id);
    } catch (error) {
      errors.push(error);
    }
    const below = depthOf(id) + (partOf(id) === id ? 1 : 0);
    for (const child of children.get(id)!) {
      depths.set(child, Math.max(depthOf(child), below));
      const left = waiting.get(child)! - 1;
      waiting.set(child, left);
      if (left === 0) release(child);
    }
  }

  function fill(): void {
    while (running < concurrency && ready.size > 0 && errors.length === 0 && !signal?.aborted) {
      running++;
      step(ready.pop()).then(() => {
        running--;
        fill();
      });
    }
    if (running > 0) return;
    if (errors.length > 0) reject(errors[0]);
    else resolve();
  }

  fill();
  return promise;
}

function invert(plan: Plan): Map<string, string[]> {
  const children = new Map<string, string[]>();
  for (const id of plan.keys()) children.set(id, []);
  for (const [id, parents] of plan) {
    for (const parent of parents) children.get(parent)!.push(id);
  }
  return children;
}
