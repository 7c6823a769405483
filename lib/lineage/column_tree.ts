import { type Manifest, searchName } from "../manifest/mod.ts";
import { type ColumnKind, originOf } from "./column_lineage.ts";
import { tabular } from "./relations.ts";
import { type ColumnRef, keyOf, UNKNOWN } from "./trace.ts";
import type { NodeTrace, ProjectTrace } from "./trace_project.ts";

/** A column, with those that feed it or those that it feeds. */
export interface ColumnTree {
  /** The resource's unique id. */
  node: string;
  /** The resource's name, as in `orders` or `shop.customers`. */
  name: string;
  /** Without one, the entry is about the resource as a whole. */
  column: string | null;
  /** `filter` is a resource whose rows depend on the column above it. */
  kind: ColumnKind | "seed" | "source" | "filter";
  /** Why nothing could be traced. */
  problem?: string;
  /** Its children are listed where it first appears. */
  repeated?: true;
  children: ColumnTree[];
}

/** A branch that is still to be followed, or one that ends here. */
type Branch = ColumnRef | ColumnTree;

/** Returns a column with what feeds it, back to seeds and sources. */
export function upstreamTree(
  manifest: Manifest,
  project: ProjectTrace,
  start: ColumnRef,
): ColumnTree {
  return grow(manifest, project, start, ({ node, column }) => {
    const { isOrigin, columns } = project.get(node)!;
    return isOrigin ? [] : [...columns.get(column)?.sources.values() ?? []];
  });
}

/** Returns a column with what it feeds, and with what cannot be ruled out. */
export function downstreamTree(
  manifest: Manifest,
  project: ProjectTrace,
  start: ColumnRef,
): ColumnTree {
  const readers = new Map<string, [string, NodeTrace][]>();
  for (const entry of project) {
    for (const parent of entry[1].parents) readers.getOrInsert(parent, []).push(entry);
  }
  return grow(
    manifest,
    project,
    start,
    (source) =>
      (readers.get(source.node) ?? []).flatMap(
        ([node, { columns, filters, problem }]): Branch[] => {
          const key = keyOf(source);
          const name = searchName(tabular(manifest, node)!);
          const leaf = (kind: ColumnTree["kind"], column: string | null = null): ColumnTree => ({
            node,
            name,
            column,
            kind,
            ...problem && { problem },
            children: [],
          });
          if (problem) return [leaf("unknown")];
          const fed = [...columns].flatMap(([column, { sources, complete }]): Branch[] =>
            sources.has(key) ? [{ node, column }] : complete ? [] : [leaf("unknown", column)]
          );
          if (filters.sources.has(key)) return [...fed, leaf("filter")];
          return filters.complete ? fed : [...fed, leaf("unknown")];
        },
      ),
  );
}

function grow(
  manifest: Manifest,
  project: ProjectTrace,
  start: ColumnRef,
  branchesOf: (column: ColumnRef) => Branch[],
): ColumnTree {
  const seen = new Set<string>();
  function follow(branch: Branch): ColumnTree {
    if ("kind" in branch) return branch;
    const { node, column } = branch;
    const resource = tabular(manifest, node)!;
    const type = resource.resource_type;
    const { columns, problem } = project.get(node)!;
    const kind = type === "seed" || type === "source"
      ? type
      : originOf(column, columns.get(column) ?? UNKNOWN).kind;
    const tree = { node, name: searchName(resource), column, kind, ...problem && { problem } };
    const branches = branchesOf(branch);
    // Paths that part and meet again would otherwise double the tree each time.
    if (branches.length > 0 && seen.has(keyOf(branch))) {
      return { ...tree, repeated: true, children: [] };
    }
    seen.add(keyOf(branch));
    return { ...tree, children: branches.map(follow) };
  }
  return follow(start);
}

/** Tells whether any part of a tree could not be traced. */
export function hasUnknowns({ kind, children }: ColumnTree): boolean {
  return kind === "unknown" || children.some(hasUnknowns);
}
