import type { Data, DataRecord } from "../python/mod.ts";
import type {
  Access,
  DocsConfig,
  FunctionConfig,
  ModelConfig,
  NodeConfig,
  SeedConfig,
  SnapshotConfig,
  TestConfig,
} from "./configs.ts";

/** The fields that every resource has. */
export type BaseResource = {
  name: string;
  package_name: string;
  /** Relative to the resource folder, such as `models`. */
  path: string;
  /** Relative to the resource's own package. */
  original_file_path: string;
  unique_id: string;
  _origin?: Origin;
};

/**
 * Where something is written. `path` is relative to the root project. In a YAML file the position
 * is a key path, so that its line is worked out only if a message needs it.
 */
export type Origin = {
  path: string;
  keyPath?: (string | number)[];
  line?: number;
  column?: number;
};

export type Checksum = { name: "sha256" | "path" | "none"; checksum: string };
export type Version = string | number;
export type RefArgs = { name: string; package: string | null; version: Version | null };
export type DependsOn = { macros: string[]; nodes: string[] };

export type ColumnConstraint = {
  type: "check" | "not_null" | "unique" | "primary_key" | "foreign_key" | "custom";
  name: string | null;
  expression: string | null;
  warn_unenforced: boolean;
  warn_unsupported: boolean;
  to: string | null;
  to_columns: string[];
};

export type ModelConstraint = ColumnConstraint & { columns: string[] };

/** A documented column. Keys that dbt does not know are kept beside these. */
export type ColumnInfo = DataRecord & {
  name: string;
  description: string;
  meta: DataRecord;
  data_type: string | null;
  constraints: ColumnConstraint[];
  quote: boolean | null;
  config: DataRecord & { meta: DataRecord; tags: string[] };
  tags: string[];
  granularity: string | null;
  doc_blocks: string[];
};

type ParsedFields<Config> = BaseResource & {
  database: string | null;
  schema: string;
  fqn: string[];
  alias: string;
  checksum: Checksum;
  config: Config;
  tags: string[];
  description: string;
  columns: Record<string, ColumnInfo>;
  /** The order of `columns` if one is named by a number, which a JavaScript object lists first. */
  _column_order?: string[];
  meta: DataRecord;
  group: string | null;
  docs: DocsConfig;
  patch_path: string | null;
  build_path: string | null;
  unrendered_config: DataRecord;
  /** Its `config()` calls, merged. Templates see this, but no artifact holds it. */
  config_call_dict?: DataRecord;
  /** The same as they are written, under `state_modified_compare_more_unrendered_values`. */
  _written_calls?: DataRecord;
  /** Seconds since the epoch. */
  created_at: number;
  relation_name: string | null;
  raw_code: string;
  doc_blocks: string[];
  /** Where `raw_code` starts in its file, when that is not line 1, column 1. */
  _start?: { line: number; column: number };
};

type CodeFields<Config> = ParsedFields<Config> & {
  language: "sql" | "python" | "javascript";
  refs: RefArgs[];
  /** Each is `[source, table]`. */
  sources: string[][];
  /** Each is `[name]` or `[package, name]`. */
  metrics: string[][];
  /** Each is `[name]` or `[package, name]`. */
  functions: string[][];
  depends_on: DependsOn;
  compiled_path: string | null;
  /** This and the next three fields are absent until the node is compiled. */
  compiled?: boolean;
  compiled_code?: string;
  extra_ctes_injected?: boolean;
  extra_ctes?: { id: string; sql: string }[];
  contract: { enforced: boolean; alias_types: boolean; checksum: string | null };
};

export type TimeSpine = {
  standard_granularity_column: string;
  custom_granularities: { name: string; column_name: string | null }[];
};

export type ModelNode = CodeFields<ModelConfig> & {
  resource_type: "model";
  access: Access;
  constraints: ModelConstraint[];
  version: Version | null;
  latest_version: Version | null;
  /** ISO 8601, with an offset. */
  deprecation_date: string | null;
  primary_key: string[];
  time_spine: TimeSpine | null;
  /** Set by `options: {strict: true}`: documented and built columns must match by name. */
  _strict?: boolean;
};

export type SeedNode = ParsedFields<SeedConfig> & {
  resource_type: "seed";
  /** The absolute folder of the seed's package. */
  root_path: string | null;
  depends_on: { macros: string[] };
};

export type SnapshotNode = CodeFields<SnapshotConfig> & { resource_type: "snapshot" };
export type AnalysisNode = CodeFields<NodeConfig> & { resource_type: "analysis" };

/** An `on-run-start` or `on-run-end` hook; which of the two is in `tags`. */
export type HookNode = CodeFields<NodeConfig> & {
  resource_type: "operation";
  index: number | null;
};

/** Ad-hoc SQL, as given to `--inline`. */
export type SqlOperationNode = CodeFields<NodeConfig> & { resource_type: "sql_operation" };

export type SingularTestNode = CodeFields<TestConfig> & { resource_type: "test" };

export type GenericTestNode = SingularTestNode & {
  column_name: string | null;
  file_key_name: string | null;
  attached_node: string | null;
  /** `kwargs` are unrendered; `raw_code` reads them as `_dbt_generic_test_kwargs`. */
  test_metadata: { name: string; kwargs: DataRecord; namespace: string | null };
};

export type TestNode = SingularTestNode | GenericTestNode;

export type FunctionNode = CodeFields<FunctionConfig> & {
  resource_type: "function";
  returns: { data_type: string; description: string | null };
  arguments: { name: string; data_type: string; description: string | null; default_value: Data }[];
  overloads?: Overload[];
  /** Where the body of each overload starts. */
  _overload_origins?: Origin[];
};

/** A function with the name and config of another, but its own parameters and body. */
export type Overload = Pick<FunctionNode, "arguments"> & {
  defined_in: string;
  returns: FunctionNode["returns"] | null;
  description: string | null;
  raw_body: string | null;
  compiled_body: string | null;
};

/** A node with SQL or Python in `raw_code`. */
export type CodeNode =
  | ModelNode
  | SnapshotNode
  | AnalysisNode
  | HookNode
  | SqlOperationNode
  | TestNode
  | FunctionNode;

/** Anything in `manifest.nodes` or `manifest.functions`. */
export type ManifestNode = CodeNode | SeedNode;

/** What `ref` can return. */
export type RefableNode = ModelNode | SeedNode | SnapshotNode;
