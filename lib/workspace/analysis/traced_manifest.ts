import { buildGraph, type ColumnReach, descendants, type Graph } from "../../graph/mod.ts";
import {
  type ColumnRef,
  feeding,
  findColumn,
  inheritColumnDocs,
  knownColumn,
  lineageOf,
  type ProjectTrace,
  tabulars,
  touchedBy,
} from "../../lineage/mod.ts";
import type { Manifest } from "../../manifest/mod.ts";
import type { Workspace } from "../workspace.ts";
import { Analysis } from "./analysis.ts";
import { openAnalysisCache, saveAnalysisCache } from "./cache_file.ts";

/** Does what `inherit_column_docs` asks. It never connects, so every command gets one manifest. */
export async function withInheritedDocs(
  workspace: Workspace,
  manifest: Manifest,
): Promise<Manifest> {
  const graph = buildGraph(manifest);
  const documented = tabulars(manifest)
    .filter(({ columns }) => Object.values(columns).some(({ description }) => description));
  const heirs = [...descendants(graph, documented.map(({ unique_id: id }) => id))]
    .filter((id) => /^(model|snapshot|analysis)\./.test(id));
  if (heirs.length === 0) return manifest;
  return inheritColumnDocs(manifest, lineageOf(await trace(workspace, manifest, graph, heirs)));
}

/** Traces the columns that selectors name, so that selecting has nothing left to wait for. */
export async function traceSelected(
  workspace: Workspace,
  manifest: Manifest,
  names: readonly string[],
): Promise<ColumnReach> {
  const graph = buildGraph(manifest);
  const named = new Map(names.map((name) => [name, findColumn(manifest, name)]));
  const columns = [...named.values()].flatMap((column) => column ?? []);
  const holders = columns.map(({ node }) => node);
  const ids = [...holders, ...descendants(graph, holders)];
  const project = await trace(workspace, manifest, graph, ids, columns);
  return (name, { parents, children }) => {
    const column = named.get(name);
    const start = column && knownColumn(project, column);
    if (!start) return new Set();
    const above = feeding(project, graph, start, parents);
    return new Set([start.node, ...above, ...touchedBy(project, graph, start, children)]);
  };
}

async function trace(
  workspace: Workspace,
  manifest: Manifest,
  graph: Graph,
  ids: readonly string[],
  assumed?: readonly ColumnRef[],
): Promise<ProjectTrace> {
  // It never yields, so no handler could run. It changes nothing that needs tidying up.
  using _released = workspace.invocation.releaseSignals?.();
  const cache = openAnalysisCache(workspace);
  const analysis = await Analysis.open(workspace, manifest, { graph, ids, cache });
  const project = await analysis.trace({ assumed });
  saveAnalysisCache(workspace, manifest, cache);
  return project;
}
