import { EPHEMERAL_PREFIX } from "../adapters/mod.ts";
import {
  type AnalysisNode,
  type GraphMember,
  isEphemeral,
  type Manifest,
  parentIds,
  type RefableNode,
  type SourceDefinition,
} from "../manifest/mod.ts";

/** A resource that has columns. */
export type Tabular = RefableNode | AnalysisNode | SourceDefinition;

const TABULAR = ["model", "seed", "snapshot", "analysis", "source"];

export function tabular({ nodes, sources }: Manifest, id: string): Tabular | undefined {
  const resource = nodes[id] ?? sources[id];
  return TABULAR.includes(resource?.resource_type) ? resource as Tabular : undefined;
}

export function tabulars(manifest: Manifest): Tabular[] {
  const ids = [...Object.keys(manifest.sources), ...Object.keys(manifest.nodes)];
  return ids.flatMap((id) => tabular(manifest, id) ?? []);
}

/** Returns the resources by each dotted name, in lower case, that SQL can call them. */
export function byRelationName(resources: readonly Tabular[]): Map<string, Tabular> {
  return new Map(resources.flatMap((resource) => {
    const table = resource.resource_type === "source" ? resource.identifier : resource.alias;
    const names = isEphemeral(resource)
      ? [EPHEMERAL_PREFIX + table]
      : [`${resource.schema}.${table}`, `${resource.database}.${resource.schema}.${table}`];
    return names.map((name): [string, Tabular] => [name.toLowerCase(), resource]);
  }));
}

/** Returns the resources with columns that a resource depends on. */
export function parentsOf(manifest: Manifest, member: GraphMember): Tabular[] {
  return [...new Set(parentIds(member))].flatMap((id) => tabular(manifest, id) ?? []);
}

/**
 * A source that is a file compiles to a path or a function call. This puts its name back, and tells
 * where an offset of the result lies in `original`.
 */
export function withSourceNames(
  original: string,
  parents: readonly Tabular[],
): { sql: string; originalOffset(offset: number): number } {
  const names = new Map(parents.flatMap((parent): [string, string][] => {
    if (parent.resource_type !== "source" || !/['(]/.test(parent.relation_name ?? "")) return [];
    const parts = [parent.schema, parent.identifier].map((it) => `"${it.replaceAll('"', '""')}"`);
    return [[parent.relation_name!, parts.join(".")]];
  }));
  const shifts = [{ from: 0, by: 0 }];
  const replace = (written: string, at: number): string => {
    const name = names.get(written)!;
    const by = shifts.at(-1)!.by + written.length - name.length;
    shifts.push({ from: at + written.length - by, by });
    return name;
  };
  const pattern = Array.from(names.keys(), RegExp.escape).join("|");
  return {
    sql: pattern ? original.replace(new RegExp(pattern, "g"), replace) : original,
    originalOffset: (offset) => offset + shifts.findLast(({ from }) => from <= offset)!.by,
  };
}
