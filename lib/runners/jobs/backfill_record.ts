import { executeSql, type Relation } from "../../adapters/mod.ts";
import type { NodeScope } from "../../context/mod.ts";
import type { ManifestNode } from "../../manifest/mod.ts";
import { Dict, toList, toStr, type Value } from "../../python/mod.ts";
import { utcTime } from "../batches.ts";
import type { BackfillStep, Jobs } from "../protocol.ts";
import { callBuiltIn, optIn } from "./private_macros.ts";
import { relationTypeOf } from "./run_phase.ts";
import type { Work } from "./work.ts";

const BACKFILL_SQL = "sluice_backfill_sql";

/** Returns what exists of a microbatch model, and what an earlier backfill left undone. */
export function readBackfill(work: Work, node: ManifestNode): Jobs["backfill"][1] {
  const scope = work.macroScope();
  const type = relationTypeOf(scope, node);
  const sqlFor = optIn(scope, BACKFILL_SQL);
  if (!sqlFor) return { type, unfinished: null };
  const record = recordOf(scope, node);
  if (relationTypeOf(scope, record.cached) === null) return { type, unfinished: null };
  const { table } = executeSql(scope.adapterHost, toStr(sqlFor("read", record, [])), {
    fetch: true,
  });
  const unfinished = toList(table).map((row) => {
    const [start, end] = toList(row).map((time) => utcTime(toStr(time)));
    return { start, end };
  });
  return { type, unfinished };
}

/**
 * Has a batch change the record in its own transaction. Without transactions the order still holds:
 * the record is opened before the table is replaced, and a batch is ticked off after its rows.
 */
export function recordBackfill(scope: NodeScope, node: ManifestNode, step: BackfillStep): void {
  const sqlFor = optIn(scope, BACKFILL_SQL);
  if (!sqlFor) return;
  const text = (time: number): string => new Date(time).toISOString().replace("Z", "");
  const periods = step.periods.map(({ start, end }) => [text(start), text(end)]);
  const sql = sqlFor(step.action, recordOf(scope, node), periods);
  const hook = Dict.of({ sql, transaction: true });
  if (step.action === "open") (scope.lookup("pre_hooks") as Value[]).push(hook);
  else (scope.lookup("post_hooks") as Value[]).push(hook);
}

function recordOf(scope: NodeScope, node: ManifestNode): Relation {
  return callBuiltIn(scope, "sluice_backfill_record", [scope.relationOf(node)]) as Relation;
}
