import type { DataRecord } from "../python/mod.ts";
import type {
  DocsConfig,
  ExposureConfig,
  SourceConfig,
  SourceFreshness,
  UnitTestConfig,
} from "./configs.ts";
import type {
  BaseResource,
  ColumnInfo,
  DependsOn,
  ManifestNode,
  RefArgs,
  Version,
} from "./nodes.ts";
import type { Metric, SavedQuery, SemanticModel } from "./semantic.ts";

export type Quoting = Record<"database" | "schema" | "identifier" | "column", boolean | null>;

/** One table of a source. */
export type SourceDefinition = BaseResource & {
  resource_type: "source";
  database: string | null;
  schema: string;
  fqn: string[];
  source_name: string;
  source_description: string;
  loader: string;
  identifier: string;
  quoting: Quoting;
  loaded_at_field: string | null;
  loaded_at_query: string | null;
  /** Always equal to `config.freshness`. */
  freshness: SourceFreshness | null;
  external: DataRecord | null;
  description: string;
  columns: Record<string, ColumnInfo>;
  meta: DataRecord;
  source_meta: DataRecord;
  tags: string[];
  config: SourceConfig;
  patch_path: string | null;
  unrendered_config: DataRecord;
  relation_name: string | null;
  created_at: number;
  unrendered_database: string | null;
  unrendered_schema: string | null;
  doc_blocks: string[];
};

export type MacroArgument = { name: string; type: string | null; description: string };

/** A macro. Generic tests are named `test_x`, materializations `materialization_x_adapter`. */
export type Macro = BaseResource & {
  resource_type: "macro";
  /** The whole block, with its tags. */
  macro_sql: string;
  depends_on: { macros: string[] };
  description: string;
  meta: DataRecord;
  docs: DocsConfig;
  config: DataRecord & { meta: DataRecord; docs: DocsConfig };
  patch_path: string | null;
  arguments: MacroArgument[];
  created_at: number;
  supported_languages: string[] | null;
  /** Where `macro_sql` starts. `path` is relative to the root project. */
  _start: { path: string; line: number; column: number };
};

export type Documentation = BaseResource & { resource_type: "doc"; block_contents: string };

export type Owner = DataRecord & { email: string | string[] | null; name: string | null };

export type Exposure = BaseResource & {
  resource_type: "exposure";
  fqn: string[];
  type: string;
  owner: Owner;
  description: string;
  label: string | null;
  maturity: string | null;
  meta: DataRecord;
  tags: string[];
  config: ExposureConfig;
  unrendered_config: DataRecord;
  url: string | null;
  depends_on: DependsOn;
  refs: RefArgs[];
  sources: string[][];
  metrics: string[][];
  created_at: number;
};

export type Group = BaseResource & {
  resource_type: "group";
  owner: Owner;
  description: string | null;
  config: DataRecord & { meta: DataRecord };
};

/** After parsing, `rows` is SQL text for the format `sql` and a list of rows for the others. */
export type Fixture = {
  rows: string | DataRecord[] | null;
  format: "dict" | "csv" | "sql";
  fixture: string | null;
};

export type UnitTest = BaseResource & {
  resource_type: "unit_test";
  model: string;
  given: (Fixture & { input: string })[];
  expect: Fixture;
  fqn: string[];
  description: string;
  overrides: { macros: DataRecord; vars: DataRecord; env_vars: DataRecord } | null;
  /** `nodes[0]` is the model under test. */
  depends_on: DependsOn;
  config: UnitTestConfig;
  checksum: string | null;
  /** Under `support_custom_ref_kwargs`: each input as a call of the built-in `ref` or `source`. */
  _inputs?: string[];
  schema: string | null;
  created_at: number;
  versions: { include: Version[] | null; exclude: Version[] | null } | null;
  version: Version | null;
};

/** A resource that is a vertex of the DAG, and so can be selected or disabled. */
export type GraphMember =
  | ManifestNode
  | SourceDefinition
  | Exposure
  | UnitTest
  | Metric
  | SemanticModel
  | SavedQuery;

export type Resource = GraphMember | Macro | Documentation | Group;
export type ResourceType = Resource["resource_type"];
