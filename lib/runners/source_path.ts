import type { ContextSettings } from "../context/mod.ts";
import { joinPath } from "../files/mod.ts";
import type { Resource } from "../manifest/mod.ts";

/** What errors call the text of an ad-hoc query. */
export const INLINE_PATH = "<inline>";

/** Returns the path of a resource's file from the root project, as errors give it. */
export function sourcePath(resource: Resource, { projects }: ContextSettings): string {
  if (resource.resource_type === "sql_operation") return INLINE_PATH;
  const own = projects.packages.find(({ name }) => name === resource.package_name);
  return joinPath(own?.root ?? "", resource.original_file_path);
}
