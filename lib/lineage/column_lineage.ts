import type { Manifest } from "../manifest/mod.ts";
import { sameName } from "./shape.ts";
import type { ColumnRef, Trace } from "./trace.ts";
import { type ProjectTrace, type TraceOptions, traceProject } from "./trace_project.ts";

/** How a column is made. An unknown one may have some of its sources listed, but never all. */
export type ColumnKind = "copy" | "rename" | "derived" | "unknown";

/** Where one column comes from. A derived one without sources is a constant or a row count. */
export interface ColumnOrigin {
  sources: ColumnRef[];
  kind: ColumnKind;
}

/** By unique id, then by column. Seeds and sources are not in it: they are where paths start. */
export type Lineage = Record<string, Record<string, ColumnOrigin>>;

/** Returns where each column of a compiled manifest comes from, one step back. */
export async function columnLineage(manifest: Manifest, options: TraceOptions): Promise<Lineage> {
  return lineageOf(await traceProject(manifest, options));
}

export function lineageOf(project: ProjectTrace): Lineage {
  const made = [...project].filter(([, { isOrigin }]) => !isOrigin);
  return Object.fromEntries(made.map(([id, { columns }]) => [
    id,
    Object.fromEntries(Array.from(columns, ([name, trace]) => [name, originOf(name, trace)])),
  ]));
}

export function originOf(name: string, trace: Trace): ColumnOrigin {
  const sources = [...trace.sources.values()];
  if (!trace.complete) return { sources, kind: "unknown" };
  if (!trace.unchanged) return { sources, kind: "derived" };
  return {
    sources,
    kind: sources.every(({ column }) => sameName(column, name)) ? "copy" : "rename",
  };
}
