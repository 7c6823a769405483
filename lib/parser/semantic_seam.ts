import type { Place } from "../errors/mod.ts";
import type { Manifest, ManifestIndex, RefArgs } from "../manifest/mod.ts";
import type { DataRecord } from "../python/mod.ts";

export type SemanticSection = "semantic_models" | "metrics" | "saved_queries";

/** How the semantic layer reports what is not an error. */
export interface Notifier {
  warn(name: string, message: string, place?: Place): void;
  deprecate(name: string, message: string, place?: Place): void;
}

/** One property file, as the parsers of semantic resources see it. */
export interface SemanticFile extends Notifier {
  package_name: string;
  /** Relative to the resource folder, such as `models`. */
  path: string;
  original_file_path: string;
  /** The package and the folders of `path`: a resource's fqn is this and its name. */
  fqnPrefix: string[];
  created_at: number;
  /** The entries of each section. All is rendered but descriptions and filters. Read-only. */
  entries: Record<SemanticSection, DataRecord[]>;
  /** The entries under `models` that are semantic models too, by their position. */
  models: ReadonlyMap<number, DataRecord>;
  /** Whether the project is one for dbt Core 1.12, whose metrics have more fields. */
  isNewer: boolean;
  /** Takes a path from the top of the file, as in `["metrics", 0, "type"]`. */
  placeOf(keyPath: (string | number)[]): Place;
  /** Merges the project files' config for `fqn` with the entry's `own`, over the defaults. */
  configure(
    section: SemanticSection,
    fqn: string[],
    own: DataRecord,
  ): { config: DataRecord; unrendered_config: DataRecord };
  /** Renders a description, with `doc()`. */
  describe(text: string): string;
  /** Reads `ref('name')` with literal arguments. */
  parseRef(expression: string): RefArgs | undefined;
}

/**
 * The manifest once every resource is in it and every `refs` is resolved into `depends_on.nodes`.
 * Its sections are new, but the resources in them are shared: replace one, never change it.
 */
export interface SemanticLink extends Notifier {
  manifest: Manifest;
  index: ManifestIndex;
  /** Whether the project is one for dbt Core 1.12. */
  isNewer: boolean;
  /** Calls the root project's `generate_*_name` macro. */
  generateName(
    component: "database" | "schema" | "alias",
    custom: string | null,
    node: DataRecord,
  ): string | null;
  /** Reads a behaviour flag of the root project. */
  projectFlag(name: string): boolean;
  /** Where a resource's entry is written, or the key at `keyPath` inside that entry. */
  placeOf(id: string, keyPath?: (string | number)[]): Place | undefined;
}
