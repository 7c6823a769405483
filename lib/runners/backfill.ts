import type { ModelNode } from "../manifest/mod.ts";
import { batchAt } from "./batches.ts";
import type { BackfillStep, Batch, Period } from "./protocol.ts";

/** How a run of a microbatch model stands to the record of an unfinished backfill. */
export type BackfillRole = "begins" | "resumes" | "discards" | "none";

/** Returns a run's own batches with those that a backfill left undone, in order and none twice. */
export function withUnfinished(
  model: ModelNode,
  batches: readonly Batch[],
  unfinished: readonly Period[],
): Batch[] {
  const all = [...batches, ...unfinished.map(({ start, end }) => batchAt(model, start, end))]
    .sort((a, b) => a.start - b.start || b.end - a.end);
  const kept: Batch[] = [];
  // After a change of batch_size, one batch may lie inside another.
  for (const batch of all) if (batch.end > (kept.at(-1)?.end ?? -Infinity)) kept.push(batch);
  return kept;
}

/** Returns what the batch at `index` does to the record, when `done` others have succeeded. */
export function backfillStep(
  role: BackfillRole,
  batches: readonly Batch[],
  index: number,
  done: number,
): BackfillStep | undefined {
  if (role === "none" || role === "discards" && index > 0) return undefined;
  if (role === "discards" || done === batches.length - 1) return { action: "close", periods: [] };
  if (role === "begins" && index === 0) return { action: "open", periods: batches.slice(1) };
  return { action: "tick", periods: [batches[index]] };
}
