import { formatPlace, SluiceError } from "../../errors/mod.ts";
import {
  type GraphMember,
  type Manifest,
  type Resource,
  searchName,
  SECTION_OF,
} from "../../manifest/mod.ts";
import type { Origin } from "../origin.ts";
import type { ParseSession } from "../session.ts";

export function isEnabled(resource: Resource): boolean {
  return resource.resource_type === "group" || (resource as GraphMember).config.enabled;
}

/** Files a resource under its section, or under `disabled`. */
export function addResource(session: ParseSession, manifest: Manifest, resource: Resource): void {
  const { unique_id: id, resource_type: type } = resource;
  if (!isEnabled(resource)) {
    return void (manifest.disabled[id] ??= []).push(resource as GraphMember);
  }
  const section: Record<string, Resource> = manifest[SECTION_OF[type]];
  const other = section[id];
  if (other) throw definedTwice(session, other, resource);
  section[id] = resource;
}

/** Builds the error for two resources with one id. */
export function definedTwice(
  session: ParseSession,
  first: Resource,
  second: Resource,
): SluiceError {
  const type = second.resource_type.replace("_", " ");
  const message = `Package "${second.package_name}" defines the ${type} "${
    searchName(second)
  }" twice`;
  const advice = "test_metadata" in second ? 'Remove one, or give it a "name".' : "Rename one.";
  return clash(session, message, [first, second], advice);
}

export function originOf(resource: Resource): Origin {
  return (resource as { _origin?: Origin })._origin ?? { path: resource.original_file_path };
}

/** Builds the error for two resources that cannot both exist. */
export function clash(
  session: ParseSession,
  message: string,
  [first, second]: [Resource, Resource],
  advice: string,
): SluiceError {
  const hint = `The other is at ${formatPlace(session.locate(originOf(first)))}. ${advice}`;
  return new SluiceError("Compilation", message, { place: session.locate(originOf(second)), hint });
}
