import { type QueryResult, Warehouse } from "../adapters/mod.ts";
import { limitHint } from "../flags/mod.ts";
import { runContext } from "../runners/mod.ts";
import type { Invocation } from "./invocation.ts";
import { requireDatabaseAccess, type Target } from "./workspace.ts";

/** Runs SQL as it stands, on a connection of its own that the log calls `name`. */
export async function queryDirectly(
  { flags, events, env, confinement, signal }: Invocation,
  target: Target,
  name: string,
  sql: string,
): Promise<QueryResult> {
  requireDatabaseAccess(target);
  const limits = { maxRows: flags.limits.fetched_rows, maxRowsHint: limitHint("fetched_rows") };
  const run = runContext(env, events);
  await using warehouse = new Warehouse(target.configured, events, { ...limits, confinement, run });
  const cancel = (): void => void warehouse.cancelAll();
  signal?.addEventListener("abort", cancel);
  try {
    return await warehouse.withSession(name, (session) => session.query(sql));
  } finally {
    signal?.removeEventListener("abort", cancel);
  }
}
