import { didYouMean } from "../errors/mod.ts";
import type { Metric, SavedQuery } from "../manifest/mod.ts";
import { combine } from "./combine.ts";
import { newCompilation } from "./compute_metric.ts";
import { isFiner } from "./grains.ts";
import { isStandardTime, type Item, itemsWith } from "./item.ts";
import { refusal } from "./refusal.ts";
import { callOf, resolveFilter, resolveItem } from "./resolve_item.ts";
import type { SemanticLayer } from "./semantic_layer.ts";
import type { SqlDialect } from "./sql_dialect.ts";
import { Steps } from "./steps.ts";

/** A question to the semantic layer. Items are names such as `customer__region`, or calls. */
export interface MetricQuery {
  metrics: readonly string[];
  groupBy?: readonly string[];
  /** SQL conditions, which may call `Dimension()` and its kin between double braces. */
  where?: readonly string[];
  /** A leading `-` sorts downwards. */
  orderBy?: readonly string[];
  limit?: number | null;
}

/** The SQL that answers a query. */
export interface CompiledQuery {
  sql: string;
  /** The group-bys, then the metrics. A database may cut a long name short in its result. */
  columns: string[];
}

/** Returns the query that a saved query holds. */
export function queryOf({ query_params: params }: SavedQuery): MetricQuery {
  return {
    metrics: params.metrics,
    groupBy: params.group_by,
    where: params.where?.where_filters.map((filter) => filter.where_sql_template),
    orderBy: params.order_by,
    limit: params.limit,
  };
}

/** Writes the SQL for a query, or refuses one that it cannot answer correctly. */
export function compileQuery(
  layer: SemanticLayer,
  dialect: SqlDialect,
  query: MetricQuery,
): CompiledQuery {
  const metrics = [...new Set(query.metrics.map((name) => layer.metric(name)))];
  if (metrics.length === 0) throw refusal("A query needs at least one metric");
  const steps = new Steps(dialect);
  const compilation = newCompilation(layer, steps);
  const resolve = (text: string) => resolveItem(layer, metrics, callOf(text));
  const items = itemsWith((query.groupBy ?? []).map(resolve));
  const clash = metrics.find(({ name }) => items.some(({ column }) => column === name));
  if (clash) throw refusal(`"${clash.name}" names both a metric and a group-by of this query`);

  const where_filters = (query.where ?? []).map((text) => ({ where_sql_template: text }));
  const conditions = resolveFilter(compilation, metrics, { where_filters });
  const figures = new Map(
    metrics.map((metric) => [metric.name, compilation.compute(metric, { items, conditions })]),
  );
  const asked = (query.orderBy ?? []).map((text) => sortKey(text, metrics, items, resolve));
  // The remaining group-bys break ties, so that a limit keeps the same rows on every run.
  const ties = items.filter(({ column }) => !asked.some((key) => key.column === column));
  const sql = steps.finish({
    columns: [
      ...items.map((item) => shown(item, steps.name(item.column))),
      ...metrics.map(({ name }) => steps.name(name)),
    ],
    from: combine(steps, items, figures),
    orderBy: [
      ...asked.map(({ column, descending }) => `${steps.name(column)}${descending ? " desc" : ""}`),
      ...steps.names(ties),
    ].map((key) => `${key} nulls last`),
    limit: query.limit,
  });
  return { sql, columns: [...items.map((it) => it.column), ...metrics.map((it) => it.name)] };
}

/** Truncating gives a timestamp, in Postgres even one with a zone. A day or longer is a date. */
function shown(item: Item, name: string): string {
  const isDate = isStandardTime(item) && !isFiner(item.time!.grain, "day");
  return isDate ? `cast(${name} as date) as ${name}` : name;
}

function sortKey(
  text: string,
  metrics: readonly Metric[],
  items: readonly Item[],
  resolve: (text: string) => Item,
): { column: string; descending: boolean } {
  const written = text.trim().replace(/^-/, "");
  const call = callOf(written);
  const descending = call.descending ?? written !== text.trim();
  const columns = [...items.map((it) => it.column), ...metrics.map((it) => it.name)];
  const isPlain = call.groupBy.length === 0 && !call.grain && !call.datePart;
  if (isPlain && columns.includes(call.name)) return { column: call.name, descending };

  const refuse = () =>
    refusal(
      `Cannot order by "${written}", which is not a metric or a group-by of this query`,
      didYouMean(written, columns) ?? `Valid choices: ${columns.join(", ")}.`,
    );
  if (call.kind === "any" && !call.name.includes("__") && call.name !== "metric_time") {
    throw refuse();
  }
  const wanted = resolve(written);
  // A time without a grain stands for that time at whichever grain it is grouped by.
  const hasNoGrain = isPlain && wanted.name.endsWith(call.name);
  const found = items.find(({ column }) => column === wanted.column) ??
    items.find(({ name }) => hasNoGrain && name === wanted.name);
  if (!found) throw refuse();
  return { column: found.column, descending };
}
