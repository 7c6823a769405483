import type { QueryResult } from "../../adapters/mod.ts";
import { didYouMean, SluiceError } from "../../errors/mod.ts";
import type { Manifest, SavedQuery } from "../../manifest/mod.ts";
import { type Data, untag } from "../../python/mod.ts";
import {
  compileQuery,
  listMetrics,
  type MetricQuery,
  type MetricSummary,
  queryOf,
  SemanticLayer,
  sqlDialectFor,
} from "../../semantic/mod.ts";
import {
  type CommandOutcome,
  type Invocation,
  loadManifest,
  openWorkspace,
  queryDirectly,
  type Workspace,
} from "../../workspace/mod.ts";
import { formatRows } from "../format_rows.ts";

/** The result of `metrics query`. With `--compile` it has no rows. */
export interface MetricRows {
  sql: string;
  columns: string[];
  /** Numbers are JavaScript's, and dates ISO 8601 text. */
  rows: Data[][] | null;
}

/** Prints each metric with what it can be grouped by. */
export async function metricsList(
  invocation: Invocation,
): Promise<CommandOutcome<MetricSummary[]>> {
  const { flags, events } = invocation;
  const manifest = await loadManifest(await openWorkspace(invocation));
  const metrics = listMetrics(new SemanticLayer(manifest));
  const blocks = metrics.map(({ name, type, label, group_by }) =>
    `${name} (${type}): ${label}\n  group by: ${group_by.join(", ")}`
  );
  const msg = flags.output === "json"
    ? JSON.stringify(metrics, null, 2)
    : blocks.join("\n") || "This project has no metrics";
  events.emit({ name: "PrintEvent", data: { msg } });
  return { success: true, result: metrics };
}

/** Prints the rows of a metric query, or with `--compile` its SQL. */
export async function metricsQuery(invocation: Invocation): Promise<CommandOutcome<MetricRows>> {
  const { flags, events } = invocation;
  if (flags.metrics.length === 0 && flags.saved_query === null) {
    const hint = "Pass --metrics NAME,… or --saved-query NAME.";
    throw new SluiceError("Usage", "There is nothing to query", { hint });
  }
  const workspace = await openWorkspace(invocation);
  const manifest = await loadManifest(workspace);
  const dialect = sqlDialectFor(workspace.settings.dialect);
  const query = queryFrom(invocation, manifest);
  const { sql, columns } = compileQuery(new SemanticLayer(manifest), dialect, query);
  if (flags.compile) {
    events.emit({ name: "PrintEvent", data: { msg: sql } });
    return { success: true, result: { sql, columns, rows: null } };
  }
  const { rows } = await fetchRows(workspace, sql);
  const msg = formatRows(columns, rows, flags.output ?? "table", flags.raw);
  events.emit({ name: "PrintEvent", data: { msg } });
  return { success: true, result: { sql, columns, rows: rows.map((row) => row.map(untag)) } };
}

/** Returns the saved query that `--saved-query` names. */
export function savedQueryNamed({ saved_queries }: Manifest, name: string): SavedQuery {
  const queries = Object.values(saved_queries);
  const found = queries.find((query) => query.name === name);
  if (found) return found;
  const names = queries.map((query) => query.name);
  throw new SluiceError("Runtime", `Cannot find saved query "${name}"`, {
    hint: didYouMean(name, names) ?? `This project has: ${names.join(", ") || "none"}.`,
  });
}

/** Flags narrow a saved query: they add conditions, and replace its order and limit. */
function queryFrom({ flags }: Invocation, manifest: Manifest): MetricQuery {
  const { where, saved_query: name } = flags;
  const [metrics, groupBy, orderBy] = [flags.metrics, flags.group_by, flags.order_by].map(itemsIn);
  const limit = flags.limit !== null && flags.limit < 0 ? null : flags.limit;
  if (name === null) return { metrics, groupBy, where, orderBy, limit };
  if (groupBy.length > 0) {
    const hint = "A saved query has its own. To group differently, pass --metrics instead.";
    throw new SluiceError("Usage", "--group-by cannot be used with --saved-query", { hint });
  }
  const saved = queryOf(savedQueryNamed(manifest, name));
  return {
    ...saved,
    where: [...saved.where ?? [], ...where],
    orderBy: orderBy.length > 0 ? orderBy : saved.orderBy,
    limit: flags.limit === null ? saved.limit : limit,
  };
}

/** Splits at the commas that are not inside a call such as `TimeDimension('a', 'day')`. */
function itemsIn(values: readonly string[]): string[] {
  return values.flatMap((value) => value.split(/,(?![^(]*\))/)).map((it) => it.trim()).filter(
    Boolean,
  );
}

async function fetchRows(workspace: Workspace, sql: string): Promise<QueryResult> {
  try {
    return await queryDirectly(workspace.invocation, workspace, "metrics", sql);
  } catch (error) {
    if (!(error instanceof SluiceError)) throw error;
    throw error.within({ hint: "Check that the models are built. --compile shows the SQL." });
  }
}
