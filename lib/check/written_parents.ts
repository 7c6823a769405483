import { ancestors, Graph } from "../graph/mod.ts";
import { byRelationName, type ProjectTrace, tabulars } from "../lineage/mod.ts";
import type { Manifest, ManifestNode } from "../manifest/mod.ts";

/**
 * Returns a manifest in which each node also depends on the project's relations that its SQL names
 * without `ref` or `source`, so that their columns are known. It is the same one if there are none.
 */
export function withWrittenParents(
  manifest: Manifest,
  graph: Graph,
  traced: ProjectTrace,
): Manifest {
  const written = [...traced].flatMap(([id, { doubts }]) =>
    doubts.flatMap(({ table }) => table === undefined ? [] : [{ id, table }])
  );
  if (written.length === 0) return manifest;
  const relations = byRelationName(
    tabulars(manifest).filter(({ resource_type: type }) => type !== "analysis"),
  );
  const edges = new Map(Array.from(graph.ids, (id) => [id, graph.parents(id)]));
  const changed: Record<string, ManifestNode> = {};
  let linked = graph;
  for (const { id, table } of written) {
    const parent = relations.get(table)?.unique_id;
    if (!parent || parent === id || linked.parents(id).includes(parent)) continue;
    // Writing a name out is also how a model reads what is built from it.
    if (ancestors(linked, [parent]).has(id)) continue;
    const nodes = [...linked.parents(id), parent];
    linked = new Graph(new Map(edges.set(id, nodes)));
    const node = manifest.nodes[id];
    changed[id] = { ...node, depends_on: { ...node.depends_on, nodes } } as ManifestNode;
  }
  return linked === graph ? manifest : { ...manifest, nodes: { ...manifest.nodes, ...changed } };
}
