import { didYouMean } from "../../errors/mod.ts";
import {
  emptyManifest,
  type GraphMember,
  graphMembers,
  isExternal,
  isRefable,
  type Manifest,
  ManifestIndex,
  type ManifestMetadata,
  type ManifestNode,
  type Resource,
  searchName,
  subjectOf,
} from "../../manifest/mod.ts";
import { attemptAll } from "../attempt_all.ts";
import type { ParsedFile } from "../parse_file.ts";
import type { ParseSession } from "../session.ts";
import { addResource, clash, originOf } from "./add_resource.ts";
import { isMicrobatch } from "./check_node.ts";
import { unusedConfigPaths } from "./unused_config.ts";

/** Resources that are built together, such as a model and its tests. Their refs are unresolved. */
export interface Part {
  resources: Resource[];
  /** Stays equal for as long as the rest of the project can see no difference in the resources. */
  outline: unknown;
}

/**
 * What there is in the project and what it is called, checked for clashes. It outlives edits that
 * change no outline, so its nodes may be old: nothing may read more of them than `outlineOf` does.
 */
export interface Catalog {
  names: ManifestIndex;
  microbatchIds: string[];
  deprecatedIds: string[];
  unusedConfig: string[][];
}

export function partOf(resources: Resource[]): Part {
  return { resources, outline: resources };
}

export function outlineOf(node: ManifestNode): string {
  const { unique_id, name, fqn, group, config, database, schema, alias, _origin: origin } = node;
  const shared =
    `${unique_id}\0${name}\0${fqn}\0${group}\0${config.enabled}\0${node.relation_name}` +
    `\0${origin!.path}:${origin!.line}:${origin!.column}\0${database}\0${schema}\0${alias}`;
  if (node.resource_type !== "model") return `${shared}\0${isMicrobatch(node)}`;
  const { access, version, latest_version: latest, deprecation_date: date } = node;
  return `${shared}\0${access}\0${version}\0${latest}\0${date}\0${isMicrobatch(node)}`;
}

/** `propertyFiles` are the places that its warnings can point into. */
export function catalogOf(
  session: ParseSession,
  metadata: ManifestMetadata,
  parts: Part[],
  propertyFiles: ParsedFile[],
): Catalog {
  const inputs = parts.map((part) => part.outline).concat(propertyFiles);
  return session.tasks.memo("catalog", session, inputs, () => {
    const manifest = emptyManifest(metadata);
    attemptAll(parts, ({ resources }) => {
      for (const resource of resources) addResource(session, manifest, resource);
    });
    const members = graphMembers(manifest);
    const nodes = Object.values(manifest.nodes);
    checkGroups(session, Object.values(manifest.groups).map(({ name }) => name), members);
    checkNames(session, nodes);
    checkOtherNames(session, manifest);
    checkRelations(session, nodes);
    const idsOf = (chosen: ManifestNode[]): string[] => chosen.map((node) => node.unique_id);
    return {
      names: new ManifestIndex(manifest),
      microbatchIds: idsOf(nodes.filter(isMicrobatch)),
      deprecatedIds: idsOf(nodes.filter((n) => n.resource_type === "model" && n.deprecation_date)),
      unusedConfig: unusedConfigPaths(session, members, manifest.disabled),
    };
  });
}

function checkGroups(session: ParseSession, groups: string[], members: GraphMember[]): void {
  for (const member of members) {
    if (!("group" in member) || !member.group || groups.includes(member.group)) continue;
    if (isExternal(member)) continue;
    const hint = didYouMean(member.group, groups) ??
      'Declare it under "groups" in a property file.';
    throw session.error(originOf(member), `There is no group "${member.group}"`, hint)
      .within({ subject: subjectOf(member) });
  }
}

function checkNames(session: ParseSession, nodes: ManifestNode[]): void {
  const { flags } = session;
  const seen = new Map<string, ManifestNode[]>();
  for (const node of nodes) {
    if (node.name.includes(" ")) {
      const message = `The name "${node.name}" holds a space`;
      if (flags.require_resource_names_without_spaces) {
        throw session.error(originOf(node), message, "Rename it, and give it an alias if need be.");
      }
      session.warn("ResourceNamesWithSpacesDeprecation", message, originOf(node));
    }
    if (!isRefable(node)) continue;
    const namesakes = seen.get(node.name);
    if (!namesakes) seen.set(node.name, [node]);
    const other = namesakes?.find((each) => each.package_name === node.package_name);
    namesakes?.push(node);
    const versioned = [other, node].filter((each) => each && searchName(each) !== each.name).length;
    if (!other || versioned === 2) continue;
    const message = `${other.unique_id} and ${node.unique_id} have the same name`;
    if (versioned === 1 || flags.require_unique_project_resource_names) {
      throw clash(session, message, [other, node], "Rename one.");
    }
    session.warn("DuplicateNameDistinctNodeTypesDeprecation", message, originOf(node));
  }
}

function checkOtherNames(session: ParseSession, { sources, semantic_models }: Manifest): void {
  const { require_source_and_semantic_model_names_without_spaces: refuses, dbt_version } =
    session.flags;
  if (!refuses && dbt_version === "1.11") return;
  const named = new Map<string, Resource>([
    ...Object.values(sources).map((it) => [it.source_name, it] as const),
    ...Object.values(semantic_models).map((it) => [it.name, it] as const),
  ]);
  for (const [name, resource] of named) {
    if (!name.includes(" ")) continue;
    const message = `The name "${name}" holds a space`;
    if (refuses) throw session.error(originOf(resource), message, "Rename it.");
    session.warn("ResourceNamesWithSpacesDeprecation", message, originOf(resource));
  }
}

function checkRelations(session: ParseSession, nodes: ManifestNode[]): void {
  const builders = new Map<string, ManifestNode>();
  for (const node of nodes) {
    const relation = node.relation_name ?? (isRefable(node) ? session.relationName(node) : null);
    if (relation === null) continue;
    const other = builders.get(relation);
    if (other) {
      const message = `${other.unique_id} and ${node.unique_id} would both be built as ${relation}`;
      throw clash(session, message, [other, node], "Give one another alias or schema.");
    }
    builders.set(relation, node);
  }
}
