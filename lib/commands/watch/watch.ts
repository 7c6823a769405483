import { formatError, reportOf } from "../../errors/mod.ts";
import { descendants, type Graph } from "../../graph/mod.ts";
import { graphMembers, type Manifest, type RunResult } from "../../manifest/mod.ts";
import { ProjectParser } from "../../parser/mod.ts";
import { allSucceeded } from "../../runners/mod.ts";
import { SpareWorkers } from "../../scheduler/mod.ts";
import type { Rerun } from "../../workspace/engine/mod.ts";
import {
  type CommandOutcome,
  type Invocation,
  selectIn,
  targetFolderOf,
  type Workspace,
} from "../../workspace/mod.ts";
import { Saves } from "./saves.ts";

/** Runs a command, and again for what each saved file affects, until it is interrupted. */
export async function watch(
  invocation: Invocation,
  runOnce: (invocation: Invocation, rerun: Rerun) => Promise<CommandOutcome<unknown>>,
): Promise<CommandOutcome<unknown>> {
  const { flags, events, signal } = invocation;
  using saves = new Saves(flags.project_dir, [targetFolderOf(invocation), flags.log_path], signal);
  const parser = new ProjectParser();
  using spareWorkers = new SpareWorkers();
  let outcome: CommandOutcome<unknown> = { success: false, result: null };
  /** The manifest of the last round that ran to its end, and the nodes that failed in it. */
  let last: { manifest: Manifest; failed: string[] } | undefined;
  let changed = new Set<string>();

  while (true) {
    let current: Manifest | undefined;
    const choose: Rerun["choose"] = (select, manifest, graph, workspace) => {
      current = manifest;
      if (!last) return select();
      return select().intersection(affected(workspace, manifest, graph, last, changed));
    };
    try {
      const round = { ...invocation, spareWorkers, id: crypto.randomUUID(), startedAt: Date.now() };
      outcome = await runOnce(round, { parser, choose });
      const { results = [] } = outcome.result as { results?: RunResult[] };
      const failed = results.filter((result) => !allSucceeded([result]));
      last = current && { manifest: current, failed: failed.map(({ unique_id: id }) => id) };
      changed = new Set();
    } catch (thrown) {
      const report = reportOf(thrown);
      if (signal?.aborted || report.kind === "Permission") throw thrown;
      outcome = { success: false, result: null };
      events.emit({ name: "MainEncounteredError", data: { exc: formatError(report) } });
    }
    events.note("Watching for changes. Press Ctrl-C to stop.");
    const saved = await saves.next();
    if (!saved) return outcome;
    changed = changed.union(saved);
    events.note(`Changed: ${[...saved].join(", ")}`);
  }
}

function affected(
  workspace: Workspace,
  manifest: Manifest,
  graph: Graph,
  last: { manifest: Manifest; failed: string[] },
  changed: ReadonlySet<string>,
): Set<string> {
  // Vars and the target can change any node's SQL without changing the node.
  if (changed.has("dbt_project.yml") || changed.has("profiles.yml")) return new Set(graph.ids);
  const members = graphMembers(manifest);
  const modified = selectIn(workspace, manifest, graph, {
    flags: { select: ["state:modified"], indirect_selection: "empty" },
    resourceTypes: [...new Set(members.map((member) => member.resource_type))],
    previousState: { folder: "", manifest: last.manifest },
    events: { warn(): void {}, note(): void {} },
  });
  // A large seed's checksum is only its path.
  for (const member of members) {
    const isSaved = member.resource_type === "seed" && changed.has(member.original_file_path);
    if (isSaved || last.failed.includes(member.unique_id)) modified.add(member.unique_id);
  }
  return modified.union(descendants(graph, modified));
}
