import type { Aggregation, Measure } from "../manifest/mod.ts";
import { VALUE } from "./compilation.ts";
import type { Item } from "./item.ts";
import { refusal } from "./refusal.ts";
import type { SqlDialect } from "./sql_dialect.ts";
import type { Steps } from "./steps.ts";

/** A count is a sum, so that it is null where there are no rows, as in MetricFlow. */
const AGGREGATIONS: Record<Aggregation, (measure: Measure, dialect: SqlDialect) => string> = {
  sum: () => `sum(${VALUE})`,
  min: () => `min(${VALUE})`,
  max: () => `max(${VALUE})`,
  average: () => `avg(${VALUE})`,
  count: () => `sum(case when ${VALUE} is not null then 1 else 0 end)`,
  count_distinct: () => `count(distinct ${VALUE})`,
  sum_boolean: () => `sum(case when ${VALUE} then 1 else 0 end)`,
  median: percentile,
  percentile,
};

/** Adds the step that aggregates a measure's rows by `items`. */
export function aggregate(
  steps: Steps,
  measure: Measure,
  items: readonly Item[],
  rows: { from: string; where: string[] },
): string {
  const groupBy = steps.names(items);
  const value = AGGREGATIONS[measure.agg](measure, steps.dialect);
  return steps.add(measure.name, {
    ...rows,
    columns: [...groupBy, `${value} as ${VALUE}`],
    groupBy,
  });
}

function percentile({ name, agg_params: params }: Measure, dialect: SqlDialect): string {
  const fraction = params?.percentile ?? 0.5;
  const discrete = params?.use_discrete_percentile ?? false;
  const approximate = params?.use_approximate_percentile ?? false;
  const sql = dialect.percentile(VALUE, fraction, { discrete, approximate });
  if (sql !== undefined) return sql;
  const kind = `${approximate ? "an approximate" : "an exact"} ${
    discrete ? "discrete" : "continuous"
  }`;
  throw refusal(
    `The measure "${name}" is ${kind} percentile, which ${dialect.name} does not support`,
    "Change its agg_params.",
  );
}
