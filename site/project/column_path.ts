import type { ColumnRef, SiteColumn, SiteResource } from "../../lib/site/site_data.ts";
import { columnKey, type Project } from "./project.ts";

/** Every column that one column comes from or goes into. */
export interface ColumnPath {
  /** By unique id, the nearest resources first. */
  columns: Map<string, string[]>;
  edges: { from: ColumnRef; to: ColumnRef }[];
}

/** Follows a column upstream and downstream. */
export function columnPath(project: Project, start: ColumnRef): ColumnPath {
  const path: ColumnPath = { columns: new Map(), edges: [] };
  const seen = new Set([columnKey(start)]);
  const queue = [{ name: start, upstream: true, downstream: true }];
  for (const { name, upstream, downstream } of queue) {
    path.columns.set(name.node, [...path.columns.get(name.node) ?? [], name.column]);
    const steps = [
      ...(upstream ? project.columnSources(name) : []).map((from) => ({ from, to: name })),
      ...(downstream ? project.columnReaders(name) : []).map((to) => ({ from: name, to })),
    ];
    for (const edge of steps) {
      path.edges.push(edge);
      const goesUp = edge.to === name;
      const next = goesUp ? edge.from : edge.to;
      if (seen.has(columnKey(next))) continue;
      seen.add(columnKey(next));
      queue.push({ name: next, upstream: goesUp, downstream: !goesUp });
    }
  }
  return path;
}

/** Says how a column is made. Sources and seeds are where data starts, so theirs are not made. */
export function originKind(resource: SiteResource, column: SiteColumn | undefined): string {
  if (
    resource.resource_type === "source" || resource.resource_type === "seed" ||
    resource.original_file_path === ""
  ) return "";
  return column?.origin?.kind ?? "unknown";
}
