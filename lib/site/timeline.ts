import { executionPlan, type Graph, memberOf } from "../graph/mod.ts";
import type { Manifest, RunRecord } from "../manifest/mod.ts";
import type { RunStep, SiteRun } from "./site_data.ts";

/** Returns when and on which thread each node of a run ran. */
export function runOf({ results, args, startedAt }: RunRecord): Omit<SiteRun, "criticalPath"> {
  const counts: SiteRun["counts"] = {};
  const timed: RunStep[] = [];
  for (const { unique_id: id, thread_id: thread, status, timing = [] } of results) {
    counts[status] = (counts[status] ?? 0) + 1;
    const times = timing.flatMap((it) => [it.started_at, it.completed_at])
      .map((time) => Date.parse(time ?? "")).filter(Number.isFinite);
    if (times.length === 0) continue;
    timed.push({ id, thread, status, start: Math.min(...times), end: Math.max(...times) });
  }
  timed.sort((a, b) => a.start - b.start);
  const seconds = (time: number): number => (time - timed[0].start) / 1000;
  return {
    command: String(args.which),
    startedAt: startedAt === undefined ? undefined : new Date(startedAt).toISOString(),
    counts,
    steps: timed.map((step) => ({ ...step, start: seconds(step.start), end: seconds(step.end) })),
  };
}

/**
 * Returns the chain of steps that took longest, where each had to wait for the one before it. No
 * number of threads would have finished the run sooner than that chain.
 */
export function criticalPath(
  { command, steps }: Pick<SiteRun, "command" | "steps">,
  manifest: Manifest,
  graph: Graph,
): string[] {
  const durations = new Map(
    steps.filter(({ id }) => memberOf(manifest, id) && !id.startsWith("operation."))
      .map(({ id, start, end }) => [id, end - start]),
  );
  const ran = new Set(durations.keys());
  const plan = executionPlan(manifest, graph, ran, { testsBlock: command === "build" });
  const chains = new Map<string, { seconds: number; previous?: string }>();
  const longest = (ids: Iterable<string>): string | undefined => {
    let best: string | undefined;
    for (const id of ids) {
      if (best === undefined || chains.get(id)!.seconds >= chains.get(best)!.seconds) best = id;
    }
    return best;
  };
  for (const [id, waitsFor] of plan) {
    const previous = longest(waitsFor);
    const before = previous === undefined ? 0 : chains.get(previous)!.seconds;
    chains.set(id, { seconds: before + (durations.get(id) ?? 0), previous });
  }
  const path: string[] = [];
  for (let id = longest(plan.keys()); id !== undefined; id = chains.get(id)!.previous) {
    if (ran.has(id)) path.push(id);
  }
  return path.reverse();
}
