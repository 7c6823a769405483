import { ancestors, descendants, type Graph } from "../graph/mod.ts";
import { type ColumnRef, keyOf, type Trace } from "./trace.ts";
import type { ProjectTrace } from "./trace_project.ts";

/** The resources that the selector's own rules bring along with their parents. */
const TEST = /^(unit_)?test\./;

/**
 * Returns the resources, at most `depth` edges below a column's own, that a change to the column
 * can break or give other values. What cannot be ruled out is among them.
 */
export function touchedBy(
  project: ProjectTrace,
  graph: Graph,
  start: ColumnRef,
  depth: number,
): Set<string> {
  const near = descendants(graph, [start.node], depth);
  const touched = new Set<string>();
  const changed = new Set([keyOf(start)]);
  const withChangedColumns = new Set([start.node]);
  /** Those whose rows may change, and with them all that is made of any of their columns. */
  const withChangedRows = new Set<string>();
  const mayRead = ({ sources, complete }: Trace): boolean =>
    !complete || sources.keys().some((key) => changed.has(key));

  for (const id of graph.order) {
    if (!near.has(id) || TEST.test(id)) continue;
    const parents = graph.parents(id);
    const followsRows = parents.some((parent) => withChangedRows.has(parent));
    if (!followsRows && !parents.some((parent) => withChangedColumns.has(parent))) continue;
    const reader = project.get(id);
    if (followsRows || !reader || mayRead(reader.filters)) {
      touched.add(id);
      withChangedRows.add(id);
      continue;
    }
    const fed = [...reader.columns].filter(([, trace]) => mayRead(trace));
    for (const [column] of fed) changed.add(keyOf({ node: id, column }));
    if (fed.length > 0 || mayRead(reader.unlisted)) withChangedColumns.add(id);
    if (withChangedColumns.has(id) || mayRead(reader.named)) touched.add(id);
  }
  return touched;
}

/** Returns the resources, at most `depth` edges above a column's own, that its values come from. */
export function feeding(
  project: ProjectTrace,
  graph: Graph,
  start: ColumnRef,
  depth: number,
): Set<string> {
  const path = new Map([[keyOf(start), start]]);
  const untraced = new Set<string>();
  for (const { node, column } of path.values()) {
    const { isOrigin, columns } = project.get(node)!;
    if (isOrigin) continue;
    const trace = columns.get(column);
    if (!trace?.complete) untraced.add(node);
    for (const [key, source] of trace?.sources ?? []) path.set(key, source);
  }
  const holders = new Set(Array.from(path.values(), ({ node }) => node));
  return holders.union(ancestors(graph, untraced)).intersection(
    ancestors(graph, [start.node], depth),
  );
}
