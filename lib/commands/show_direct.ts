import { projectTree } from "../config/mod.ts";
import type { RunResults } from "../workspace/engine/mod.ts";
import {
  type CommandOutcome,
  type Invocation,
  openTarget,
  queryDirectly,
} from "../workspace/mod.ts";
import { previewRows } from "./previews.ts";

/** Runs the SQL of `show --inline-direct` as it stands, without parsing the project. */
export async function showDirect(invocation: Invocation): Promise<CommandOutcome<RunResults>> {
  const { flags, events, startedAt } = invocation;
  const target = await openTarget(invocation, projectTree(flags, events));
  const { columns, rows } = await queryDirectly(invocation, target, "show", flags.inline_direct!);
  const limit = flags.limit !== null && flags.limit >= 0 ? flags.limit : Infinity;
  const data = {
    preview: previewRows({ columns, rows: rows.slice(0, limit) }, invocation),
    node_name: "direct-query",
    unique_id: "direct-query",
    is_inline: true,
    output_format: flags.output ?? "text",
    quiet: flags.quiet,
  };
  events.emit({ name: "ShowNode", data });
  const elapsed_time = (Date.now() - startedAt) / 1000;
  return { success: true, result: { results: [], elapsed_time, args: {} } };
}
