import type { KeyPath } from "../../config/mod.ts";

/** The top-level keys of a property file, each of which holds a list of entries. */
export const SECTIONS = [
  "models",
  "seeds",
  "snapshots",
  "sources",
  "macros",
  "data_tests",
  "analyses",
  "exposures",
  "functions",
  "metrics",
  "groups",
  "semantic_models",
  "unit_tests",
  "saved_queries",
] as const;

export type Section = typeof SECTIONS[number];

const LATE_KEYS = new Set<unknown>(["tests", "data_tests", "description"]);
const LATE_CONFIG = new Set<unknown>(["pre_hook", "post_hook", "loaded_at_query"]);
const MEMBER_LISTS = new Set<unknown>(["columns", "dimensions", "measures", "entities"]);

/**
 * Tells whether the value at `keyPath` in an entry is rendered as the file is read. Descriptions
 * wait for the docs blocks, and tests, hooks and filters for contexts of their own. The tests of a
 * model's version wait only since dbt Core 1.12, which `isNewer` stands for.
 */
export function rendersAtOnce(section: Section, keyPath: KeyPath, isNewer: boolean): boolean {
  const [first, second] = keyPath;
  switch (section) {
    case "sources":
      if (first === "tables") return !waits(keyPath.slice(2));
      return first !== "description" && first !== "loaded_at_query" &&
        !(first === "config" && second === "loaded_at_query");
    case "macros":
      return !waits(first === "arguments" ? keyPath.slice(1) : keyPath);
    case "metrics":
      return !keyPath.slice(-2).includes("filter") && !waits(keyPath);
    case "models":
      if (first === "metrics") return rendersAtOnce(first, keyPath.slice(2), isNewer);
      if (first === "derived_semantics") return !waits(keyPath.slice(1));
      return !waits(keyPath) && !(isNewer && first === "versions" && holdsTests(keyPath.slice(2)));
    case "saved_queries":
      return !(first === "query_params" && second === "where") && !waits(keyPath);
    default:
      return !waits(keyPath);
  }
}

function holdsTests([first, , third]: KeyPath): boolean {
  return LATE_KEYS.has(first === "columns" ? third : first);
}

function waits(keyPath: KeyPath): boolean {
  const [first, second, third, , fifth] = keyPath;
  const isLate = (key: unknown): boolean => LATE_KEYS.has(key) || key === "loaded_at_query";
  return isLate(first) ||
    keyPath.length === 2 && isLate(second) ||
    first === "config" && LATE_CONFIG.has(second) ||
    first === "versions" && third === "description" ||
    keyPath.length === 5 && fifth === "description" ||
    MEMBER_LISTS.has(first) && LATE_KEYS.has(third);
}
