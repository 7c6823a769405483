import type { NamedResource } from "../adapters/mod.ts";
import type { DataRecord } from "../python/mod.ts";

/**
 * The resource that a template is rendered for: a node, a source or a macro. At parse time it may
 * lack fields that are still to be worked out. Templates see all of its fields as `model`.
 */
export interface Subject extends NamedResource {
  unique_id: string;
  name: string;
  package_name: string;
  resource_type: string;
  config?: DataRecord | null;
  language?: string;
  compiled_code?: string;
  test_metadata?: { kwargs: DataRecord };
  defer_relation?: (NamedResource & { relation_name: string | null }) | null;
}

/** Returns the subject of a macro that runs outside any node. */
export function macroSubject(name: string, packageName: string): Subject {
  const unique_id = `macro.${packageName}.${name}`;
  return { unique_id, name, package_name: packageName, resource_type: "macro" };
}
