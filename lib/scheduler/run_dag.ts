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
 * Runs each step after those it waits for, in dbt's order, on which projects rely when a model reads
 * a table without `ref`. Steps join a line as they become ready, and those that do so together join
 * by depth, then by id. It settles when no step is running, and rejects with the first error thrown.
 */
export function runDag(plan: Plan, options: DagOptions): Promise<void> {
  const { concurrency, signal, run, partOf = (id) => id } = options;
  const children = invert(plan);
  const waiting = new Map(Array.from(plan, ([id, parents]) => [id, parents.length]));
  const depths = new Map<string, number>();
  const depthOf = (id: string): number => depths.get(id) ?? 0;
  const line: string[] = [];
  let next = 0;

  const { promise, resolve, reject } = Promise.withResolvers<void>();
  const errors: unknown[] = [];
  let running = 0;

  function join(ids: string[]): void {
    const places = ids.map((id) => ({ id, depth: depthOf(id), name: partOf(id) ?? id }));
    places.sort((a, b) => a.depth - b.depth || (a.name < b.name ? -1 : 1));
    for (const { id } of places) line.push(id);
  }

  /** Returns the steps that waited for this one alone. */
  function release(id: string): string[] {
    const below = depthOf(id) + (partOf(id) === id ? 1 : 0);
    return children.get(id)!.filter((child) => {
      depths.set(child, Math.max(depthOf(child), below));
      waiting.set(child, waiting.get(child)! - 1);
      return waiting.get(child) === 0;
    });
  }

  async function turn(first: string): Promise<void> {
    const steps = [first];
    const ready: string[] = [];
    for (const id of steps) {
      if (signal?.aborted || errors.length > 0) return;
      await run(id);
      for (const child of release(id)) {
        const whole = partOf(child);
        (whole === null || whole === partOf(first) ? steps : ready).push(child);
      }
    }
    join(ready);
  }

  function fill(): void {
    while (running < concurrency && next < line.length && errors.length === 0 && !signal?.aborted) {
      running++;
      turn(line[next++]).catch((error) => errors.push(error)).then(() => {
        running--;
        fill();
      });
    }
    if (running > 0) return;
    if (errors.length > 0) reject(errors[0]);
    else resolve();
  }

  join([...plan.keys()].filter((id) => waiting.get(id) === 0));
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
