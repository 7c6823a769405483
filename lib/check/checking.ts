import {
  headerOf,
  parentsOf,
  type ProjectTrace,
  type Query,
  type Shape,
  type Tabular,
} from "../lineage/mod.ts";
import type { Manifest, ManifestNode } from "../manifest/mod.ts";
import type { Analysis } from "../workspace/analysis/mod.ts";
import type { Places } from "./places.ts";

/** What each part of a check works with. */
export interface Checking {
  analysis: Analysis;
  manifest: Manifest;
  traced: ProjectTrace;
  places: Places;
}

/** Returns a node's SQL with the columns of its parents, and of its own table. */
export function queryOf(
  { manifest, traced }: Pick<Checking, "manifest" | "traced">,
  node: ManifestNode,
  sql: string,
): Query {
  const id = node.unique_id;
  const inputs = new Map<Tabular, Shape>();
  for (const resource of [node as Tabular, ...parentsOf(manifest, node)]) {
    const shape = traced.get(resource.unique_id)?.shape;
    if (shape) inputs.set(resource, shape);
  }
  return { id, sql, inputs, header: headerOf(node as Tabular) };
}
