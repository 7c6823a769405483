import { ReadyQueue } from "./ready_queue.ts";

/** For each step, the steps that it waits for. It has no cycle. */
export type Plan = ReadonlyMap<string, readonly string[]>;

/** How to run a {@linkcode Plan}. */
export interface DagOptions {
  concurrency: number;
  /** Once aborted, no further step starts. */
  signal?: AbortSignal;
  run(id: string): Promise<void> | void;
}

/**
 * Runs each step after those it waits for, the one with the longest path ahead of it first.
 * It settles when no step is running, and rejects with the first error that a step threw.
 */
export function runDag(plan: Plan, { concurrency, signal, run }: DagOptions): Promise<void> {
  const children = invert(plan);
  const pathAhead = longestPaths(plan, children);
  const waiting = new Map<string, number>();
  const ready = new ReadyQueue();
  for (const [id, parents] of plan) {
    if (parents.length === 0) ready.push(id, pathAhead.get(id)!);
    else waiting.set(id, parents.length);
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
    for (const child of children.get(id)!) {
      const left = waiting.get(child)! - 1;
      waiting.set(child, left);
      if (left === 0) ready.push(child, pathAhead.get(child)!);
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

/** Works up from the leaves, so that a long chain needs no deep stack. */
function longestPaths(plan: Plan, children: Map<string, string[]>): Map<string, number> {
  const lengths = new Map<string, number>();
  const unmeasured = new Map<string, number>();
  const measured: string[] = [];
  for (const [id, below] of children) {
    lengths.set(id, 0);
    unmeasured.set(id, below.length);
    if (below.length === 0) measured.push(id);
  }
  for (const id of measured) {
    for (const parent of plan.get(id)!) {
      lengths.set(parent, Math.max(lengths.get(parent)!, lengths.get(id)! + 1));
      const left = unmeasured.get(parent)! - 1;
      unmeasured.set(parent, left);
      if (left === 0) measured.push(parent);
    }
  }
  return lengths;
}
