import type { ColumnInfo, Manifest, ManifestNode } from "../manifest/mod.ts";
import type { ColumnOrigin, Lineage } from "./column_lineage.ts";
import { tabular } from "./relations.ts";
import { fieldNamed } from "./shape.ts";
import type { ColumnRef } from "./trace.ts";

/** A name that needs no quotes. */
const PLAIN_NAME = /^[A-Za-z_]\w*$/;

/**
 * Returns a manifest in which each column without a description that is copied or renamed has that
 * of its source. A column with several sources needs the same description on all of them.
 */
export function inheritColumnDocs(manifest: Manifest, lineage: Lineage): Manifest {
  const inheriting = { ...manifest, nodes: { ...manifest.nodes } };
  // Kept apart from the nodes, because a description also passes through those that cannot take it.
  const inherited = new Map<string, Map<string, ColumnInfo>>();

  function documented({ node, column }: ColumnRef): ColumnInfo | undefined {
    const own = fieldNamed(Object.values(tabular(manifest, node)?.columns ?? {}), column);
    return own?.description ? own : inherited.get(node)?.get(column);
  }
  function offered(id: string, { kind, sources }: ColumnOrigin): ColumnInfo | undefined {
    if (kind !== "copy" && kind !== "rename") return undefined;
    const [first, ...others] = sources.filter(({ node }) => node !== id).map(documented);
    return others.every((other) => other?.description === first?.description) ? first : undefined;
  }

  // Lineage lists parents first.
  for (const [id, origins] of Object.entries(lineage)) {
    const found = new Map<string, ColumnInfo>();
    for (const [name, origin] of Object.entries(origins)) {
      const source = offered(id, origin);
      if (source) found.set(name, source);
    }
    inherited.set(id, found);
    if (found.size > 0) inheriting.nodes[id] = described(manifest.nodes[id], found);
  }
  return inheriting;
}

function described(node: ManifestNode, sources: ReadonlyMap<string, ColumnInfo>): ManifestNode {
  const columns = new Map(Object.entries(node.columns));
  const listed = Object.values(node.columns);
  // The columns that such a model lists are a promise, which must stay the user's own.
  const isFixed = node.resource_type === "model" && (node.contract.enforced || node._strict);
  for (const [name, { description, doc_blocks }] of sources) {
    const own = fieldNamed(listed, name) ?? (isFixed ? undefined : newColumn(name));
    if (own && !own.description) columns.set(own.name, { ...own, description, doc_blocks });
  }
  return { ...node, columns: Object.fromEntries(columns) };
}

function newColumn(name: string): ColumnInfo {
  return {
    name,
    description: "",
    meta: {},
    data_type: null,
    constraints: [],
    quote: PLAIN_NAME.test(name) ? null : true,
    config: { meta: {}, tags: [] },
    tags: [],
    granularity: null,
    doc_blocks: [],
  };
}
