import { type GraphMember, type Manifest, type ResourceType, SECTION_OF } from "../manifest/mod.ts";

/** Returns the member of the DAG that has this unique id. */
export function memberOf(manifest: Manifest, id: string): GraphMember | undefined {
  const section = SECTION_OF[id.slice(0, id.indexOf(".")) as ResourceType];
  return manifest[section]?.[id] as GraphMember | undefined;
}

/** Tells whether a unique id names a data test or a unit test. */
export function isTestId(id: string): boolean {
  return id.startsWith("test.") || id.startsWith("unit_test.");
}

/** Returns a resource's name. A unit test of one version of a model has that version after it. */
export function versionedName(member: GraphMember): string {
  const versioned = member.resource_type === "unit_test" && member.version !== null;
  return versioned ? `${member.name}_v${member.version}` : member.name;
}
