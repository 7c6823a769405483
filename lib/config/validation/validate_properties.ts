import { isRecord } from "../../python/mod.ts";
import type { KeyPath, YamlDocument } from "../yaml/parse_yaml.ts";
import { checkSchema, type Subject } from "./check_schema.ts";
import { duplicateKeys, inFileOrder, type Problem } from "./problem.ts";

/**
 * Checks a rendered property file. A wrong value under `config` is only a warning here:
 * dbt rejects it when it reaches a resource, and `validateConfig` is what finds that.
 */
export function validateProperties(
  document: Subject & Partial<Pick<YamlDocument, "duplicates" | "holdsAnchor">>,
  { adapter }: { adapter?: string } = {},
): Problem[] {
  if (document.data === null) return [];
  const { data } = document;
  const isOverride = ([section, at]: KeyPath): boolean => {
    const entries = section === "sources" && isRecord(data) ? data.sources : undefined;
    const entry = Array.isArray(entries) ? entries[Number(at)] : undefined;
    return isRecord(entry) && "overrides" in entry;
  };
  return inFileOrder([
    ...duplicateKeys(document),
    ...checkSchema("properties", document, {
      adapter,
      unknownKeyWarning: ({ length }) =>
        length === 0 ? "CustomTopLevelKeyDeprecation" : "CustomKeyInObjectDeprecation",
      unknownKeyHint: (keyPath) =>
        document.holdsAnchor?.(keyPath)
          ? 'It holds YAML anchors: move it under "anchors:" at the top of the file, as a list item.'
          : undefined,
      isAdvisory: (keyPath, value) =>
        keyPath.slice(0, -1).includes("config") ||
        value === null && keyPath.length > 2 && isOverride(keyPath),
    }),
  ]);
}
