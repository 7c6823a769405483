import { EPHEMERAL_PREFIX } from "../adapters/mod.ts";
import {
  type AnalysisNode,
  isEphemeral,
  type Manifest,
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

/** A source that is a file compiles to a path or a function call. This puts its name back. */
export function withSourceNames(sql: string, parents: readonly Tabular[]): string {
  return parents.reduce((text, parent) => {
    if (parent.resource_type !== "source" || !/['(]/.test(parent.relation_name ?? "")) return text;
    const parts = [parent.schema, parent.identifier].map((it) => `"${it.replaceAll('"', '""')}"`);
    return text.replaceAll(parent.relation_name!, () => parts.join("."));
  }, sql);
}
