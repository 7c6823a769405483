import { type CheckOptions, checkProject, type CheckReport, formatReport } from "../check/mod.ts";
import { buildGraph, resourceTypesFor } from "../graph/mod.ts";
import type { Manifest } from "../manifest/mod.ts";
import { openAnalysisCache, saveAnalysisCache } from "../workspace/analysis/mod.ts";
import {
  type CommandOutcome,
  type Invocation,
  loadManifest,
  openWorkspace,
  readState,
  requireDatabaseAccess,
  selectIn,
  type Workspace,
} from "../workspace/mod.ts";

const CHECKED = [
  "model",
  "seed",
  "snapshot",
  "analysis",
  "source",
  "test",
  "unit_test",
  "semantic_model",
];

/** Finds the mistakes in the selected resources, without building anything. */
export async function check(invocation: Invocation): Promise<CommandOutcome<CheckReport>> {
  const { flags, events } = invocation;
  const workspace = await openWorkspace(invocation);
  if (flags.introspect) requireDatabaseAccess(workspace);
  const state = readState(workspace);
  const manifest = await loadManifest(workspace);
  const graph = buildGraph(manifest);
  const resourceTypes = resourceTypesFor(flags, CHECKED);
  const selected = selectIn(workspace, manifest, graph, { resourceTypes, previousState: state });
  if (selected.size === 0) {
    events.warn("NothingToDo", "Nothing to do. Check your selection and the nodes' configs.");
  }
  const result = await checkAndPrint(workspace, manifest, {
    graph,
    selected,
    state,
    introspect: flags.introspect,
  });
  return { success: result.findings.length === 0, result };
}

/** Checks with the cache in the target folder, and prints the report as the flags ask. */
export async function checkAndPrint(
  workspace: Workspace,
  manifest: Manifest,
  options: Omit<CheckOptions, "cache">,
): Promise<CheckReport> {
  const { flags, events, env, cwd, releaseSignals } = workspace.invocation;
  // Offline it never yields, so no handler could run. It changes nothing that needs tidying up.
  using _released = options.introspect ? undefined : releaseSignals?.();
  const cache = openAnalysisCache(workspace);
  const report = await checkProject(workspace, manifest, { ...options, cache });
  saveAnalysisCache(workspace, manifest, cache);
  const format = flags.output ?? "text";
  const repositoryRoot = format === "github" && env.get("GITHUB_WORKSPACE") || cwd;
  const layout = { verbose: flags.verbose, projectRoot: flags.project_dir, repositoryRoot };
  events.emit({ name: "CheckReport", data: { msg: formatReport(report, format, layout) } });
  return report;
}
