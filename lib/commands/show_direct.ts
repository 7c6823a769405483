import { Warehouse } from "../adapters/mod.ts";
import { projectTree } from "../config/mod.ts";
import { limitHint } from "../flags/mod.ts";
import { requireAccess } from "../permissions/mod.ts";
import { tableFromResult } from "../tables/mod.ts";
import type { RunResults } from "./graph_run.ts";
import type { CommandOutcome, Invocation } from "./invocation.ts";
import { previewOf } from "./previews.ts";
import { openTarget } from "./workspace.ts";

/** Runs the SQL of `show --inline-direct` as it stands, without parsing the project. */
export async function showDirect(invocation: Invocation): Promise<CommandOutcome<RunResults>> {
  const { flags, events, confinement, signal, startedAt } = invocation;
  const { configured, profile } = await openTarget(invocation, projectTree(flags, events));
  requireAccess(configured.permissions, `to connect to ${profile.output.type}`);
  const limits = { maxRows: flags.limits.fetched_rows, maxRowsHint: limitHint("fetched_rows") };
  await using warehouse = new Warehouse(configured, events, { ...limits, confinement });
  const cancel = (): void => void warehouse.cancelAll();
  signal?.addEventListener("abort", cancel);
  const session = warehouse.session("show");
  try {
    const { columns, rows } = await session.query(flags.inline_direct!);
    const limit = flags.limit !== null && flags.limit >= 0 ? flags.limit : Infinity;
    const table = { columns: columns.map(({ name }) => name), rows: rows.slice(0, limit) };
    const data = {
      preview: previewOf((print) => tableFromResult(table, print), flags.output),
      node_name: "direct-query",
      unique_id: "direct-query",
      is_inline: true,
      output_format: flags.output ?? "text",
      quiet: flags.quiet,
    };
    events.emit({ name: "ShowNode", data });
  } finally {
    signal?.removeEventListener("abort", cancel);
    await session.release();
  }
  const elapsed_time = (Date.now() - startedAt) / 1000;
  return { success: true, result: { results: [], elapsed_time, args: {} } };
}
