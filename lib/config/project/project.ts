import type { Place } from "../../errors/mod.ts";
import type { Flags } from "../../flags/mod.ts";
import type { Data, DataRecord } from "../../python/mod.ts";

/** The sections of dbt_project.yml that configure resources, by folder. */
export type ConfigSection =
  | "models"
  | "seeds"
  | "snapshots"
  | "analyses"
  | "sources"
  | "data_tests"
  | "unit_tests"
  | "metrics"
  | "semantic_models"
  | "saved_queries"
  | "exposures"
  | "functions";

/** One entry of `dispatch`. */
export interface DispatchRule {
  macro_namespace: string;
  search_order: string[];
}

/** The project's `query-comment`. */
export interface QueryComment {
  /** An unrendered template. `null` stands for the default comment, and "" for none. */
  comment: string | null;
  /** `null` leaves the choice to the adapter. */
  append: boolean | null;
  job_label: boolean;
}

/** One entry of selectors.yml, rendered. */
export interface SelectorEntry {
  name: string;
  definition: Data;
  description?: string;
  default?: boolean;
  _place?: Place;
}

/** The root project or an installed package, as JSON-safe data. */
export interface Project {
  name: string;
  version: string | null;
  /** Its folder relative to the root project: "" or, say, "dbt_packages/dbt_utils". */
  root: string;
  profile: string | null;
  /** Folders are relative to `root`, as the user wrote them but without a final "/". */
  model_paths: string[];
  seed_paths: string[];
  snapshot_paths: string[];
  analysis_paths: string[];
  macro_paths: string[];
  test_paths: string[];
  function_paths: string[];
  /** All of the above, once each. Property files may be in any of them. */
  source_paths: string[];
  docs_paths: string[];
  /** The folders of Open Semantic Interchange documents. Only the root project has any. */
  osi_paths?: string[];
  asset_paths: string[];
  /** `--target-path`, or else `target-path`. It may be absolute. */
  target_path: string;
  clean_targets: string[];
  packages_install_path: string;
  /** Only what the project sets. */
  quoting: { database?: boolean; schema?: boolean; identifier?: boolean };
  /** Rendered, except for hooks. Each level that stands for a folder is a plain record. */
  configs: Record<ConfigSection, DataRecord>;
  unrendered_configs: Record<ConfigSection, DataRecord>;
  /** Unrendered. */
  on_run_start: string[];
  on_run_end: string[];
  dispatch: DispatchRule[];
  /** Unrendered. A key that names a package holds that package's vars: see `varsFor`. */
  vars: DataRecord;
  query_comment: QueryComment;
  restrict_access: boolean;
  /** The `flags` key, whole. */
  flags: DataRecord;
  /** The settled flags on which it depends how its resources are configured. */
  config_flags: Pick<Flags, "dbt_version" | "require_corrected_analysis_fqns">;
  /** Read for the root project only. */
  selectors: SelectorEntry[];
  /** The text of .dbtignore, for `ignoreMatcher`. */
  ignore: string | null;
}

/** The way a catalog is written to: the active one of its `write_integrations`. */
export interface Catalog {
  /** What a model's `catalog_name` refers to. */
  name: string;
  /** The name of the write integration, which is the catalog's name in the database. */
  catalog_name: string;
  catalog_type: string;
  external_volume: string | null;
  table_format: string | null;
  file_format: string | null;
  /** The database that its models are built in. */
  catalog_database?: string | null;
  /** Set for an entry of the second format, whose types and properties an adapter may rename. */
  is_v2?: true;
  adapter_properties: DataRecord;
}

/** The root project and its installed packages, in the order of their folders' names. */
export interface Projects {
  root: Project;
  packages: Project[];
  catalogs: Catalog[];
}
