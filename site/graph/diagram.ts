import type { ColumnRef, SiteResource } from "../../lib/site/site_data.ts";
import type { IconName } from "../parts/icon.tsx";
import { type Tone, toneOf } from "../parts/status.tsx";
import type { Project } from "../project/project.ts";
import { colorOf, kindOf, TYPES } from "../project/resource_types.ts";
import { type ColumnPath, originKind } from "../project/column_path.ts";

/** A resource, or a folder of them, as it is drawn. */
export interface Box {
  id: string;
  title: string;
  subtitle: string;
  icon: IconName;
  color: string;
  hidden?: boolean;
  /** How it last ended. */
  tone?: Tone;
  /** Its columns that lie on the chosen path, each with how it is made. */
  rows: { column: string; kind: string }[];
}

/** Boxes and the arrows between them. */
export interface Diagram {
  boxes: Box[];
  edges: { from: string; to: string }[];
  columnEdges: { from: ColumnRef; to: ColumnRef }[];
}

/** Returns the diagram of some resources, with as much of a column's path as runs through them. */
export function diagramOf(
  project: Project,
  resources: readonly SiteResource[],
  path?: ColumnPath,
): Diagram {
  const ids = new Set(resources.map(({ unique_id }) => unique_id));
  const columnEdges = (path?.edges ?? [])
    .filter(({ from, to }) => ids.has(from.node) && ids.has(to.node) && from.node !== to.node);
  const pairs = [
    ...resources.flatMap(({ unique_id: to }) =>
      project.graph.parents(to).filter((from) => ids.has(from)).map((from) => ({ from, to }))
    ),
    ...columnEdges.map(({ from, to }) => ({ from: from.node, to: to.node })),
  ];
  const boxes = resources.map((resource): Box => {
    const { unique_id: id, title, hidden, resource_type: type } = resource;
    return {
      ...{ id, title, hidden, icon: TYPES[type].icon },
      subtitle: kindOf(resource),
      color: colorOf(resource),
      tone: toneOf((resource.freshness ?? resource.result)?.status),
      rows: (path?.columns.get(id) ?? []).map((column) => ({
        column,
        kind: originKind(resource, project.column({ node: id, column })),
      })),
    };
  });
  return { boxes, edges: distinctEdges(pairs), columnEdges };
}

/** Returns a text that stands for the edge between two boxes. */
export function edgeKey(from: string, to: string): string {
  return `${from}\n${to}`;
}

/** Returns each edge once. */
export function distinctEdges(edges: Diagram["edges"]): Diagram["edges"] {
  return [...new Map(edges.map((edge) => [edgeKey(edge.from, edge.to), edge])).values()];
}
