import { didYouMean } from "../../errors/mod.ts";
import { attempt, checkCall, checkFilter } from "./check_filters.ts";
import { type ItemCall, parseItem, splitName } from "./item_calls.ts";
import type { At, Review } from "./review.ts";

/** Checks that what each saved query groups, filters and orders by is well formed and exists. */
export function checkSavedQueries(review: Review): void {
  const elements = review.models.flatMap((model) => [...model.dimensions, ...model.entities]);
  const known = new Set(["metric_time", ...[...elements, ...review.metrics].map((it) => it.name)]);
  for (const query of review.queries) {
    const { metrics, group_by, where, order_by, limit } = query.query_params;
    const at: At = [query, "query_params"];
    checkFilter(review, [...at, "where"], where);
    if (limit !== null && limit < 0) review.error([...at, "limit"], "limit cannot be negative");

    const columns = new Set(
      metrics.map((name) => identityOf({ kind: "Metric", name, entityPath: [], groupBy: [] })),
    );
    for (const [index, text] of group_by.entries()) {
      const itemAt: At = [...at, "group_by", index];
      const call = attempt(review, itemAt, () => parseItem(text));
      if (!call) continue;
      checkCall(review, itemAt, call);
      columns.add(identityOf(call));
      const { name } = splitName(call.name, review.customGrains);
      if (known.has(name)) continue;
      review.error(itemAt, `Cannot find "${name}" to group by`, didYouMean(name, known));
    }
    for (const [index, text] of order_by.entries()) {
      const itemAt: At = [...at, "order_by", index];
      const call = attempt(review, itemAt, () => parseItem(text));
      if (!call || columns.has(identityOf(call))) continue;
      const hint = "Write it as it is in group_by, or as Metric('name').";
      review.error(itemAt, `${text} is not one of the query's metrics or group-bys`, hint);
    }
  }
}

function identityOf({ kind, name, entityPath, grain, datePart, groupBy }: ItemCall): string {
  return JSON.stringify([kind, name, entityPath, grain, datePart, groupBy]);
}
