import { buildGraph, type ColumnReach, descendants } from "../../graph/mod.ts";
import {
  feeding,
  findColumn,
  inheritColumnDocs,
  knownColumn,
  lineageOf,
  tabulars,
  touchedBy,
} from "../../lineage/mod.ts";
import type { Manifest } from "../../manifest/mod.ts";
import { ColumnTracing } from "./column_tracing.ts";
import type { Workspace } from "../workspace.ts";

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
  const tracing = await ColumnTracing.offline(workspace, manifest, graph, heirs);
  return inheritColumnDocs(manifest, lineageOf(await tracing.trace()));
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
  const project = await (await ColumnTracing.offline(workspace, manifest, graph, ids)).trace(
    columns,
  );
  return (name, { parents, children }) => {
    const column = named.get(name);
    const start = column && knownColumn(project, column);
    if (!start) return new Set();
    const above = feeding(project, graph, start, parents);
    return new Set([start.node, ...above, ...touchedBy(project, graph, start, children)]);
  };
}
