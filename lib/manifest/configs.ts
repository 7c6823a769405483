import type { Data, DataRecord } from "../python/mod.ts";

/** A config holds the keys that are listed for it, and any others that the user set. */
type Open<Known> = Known & DataRecord;

export type Access = "private" | "protected" | "public";
export type TimePeriod = "minute" | "hour" | "day";
export type DocsConfig = { show: boolean; node_color: string | null };
export type Hook = { sql: string; transaction: boolean; index: number | null };

type SharedKeys = {
  enabled: boolean;
  alias: string | null;
  schema: string | null;
  database: string | null;
  tags: string[];
  meta: DataRecord;
  group: string | null;
  static_analysis: string | null;
  materialized: string;
};

/** The config of analyses and hooks, and the base of every kind that builds a relation. */
export type NodeConfig = Open<
  SharedKeys & {
    incremental_strategy: string | null;
    batch_size: Data;
    lookback: Data;
    begin: Data;
    persist_docs: DataRecord;
    "post-hook": Hook[];
    "pre-hook": Hook[];
    quoting: DataRecord;
    column_types: DataRecord;
    full_refresh: boolean | null;
    unique_key: string | string[] | null;
    on_schema_change: string | null;
    on_configuration_change: "apply" | "continue" | "fail";
    grants: DataRecord;
    packages: string[];
    docs: DocsConfig;
    contract: { enforced: boolean; alias_types: boolean };
    event_time: Data;
    concurrent_batches: Data;
  }
>;

export type BuildAfter = {
  count: number | null;
  period: TimePeriod | null;
  updates_on: "all" | "any";
};

export type ModelConfig = NodeConfig & {
  access: Access;
  freshness: { build_after: BuildAfter } | null;
};

export type SeedConfig = NodeConfig & { delimiter: string; quote_columns: boolean | null };

export type SnapshotConfig = NodeConfig & {
  strategy: string | null;
  target_schema: string | null;
  target_database: string | null;
  updated_at: string | null;
  check_cols: string | string[] | null;
  snapshot_meta_column_names: Record<
    "dbt_valid_to" | "dbt_valid_from" | "dbt_scd_id" | "dbt_updated_at" | "dbt_is_deleted",
    string | null
  >;
  dbt_valid_to_current: string | null;
};

export type FunctionConfig = NodeConfig & {
  type: "scalar" | "aggregate" | "table";
  volatility: "deterministic" | "stable" | "non-deterministic" | null;
  runtime_version: string | null;
  entry_point: string | null;
};

export type TestConfig = Open<
  SharedKeys & {
    /** "warn" or "error", in whatever case the user wrote it. */
    severity: string;
    store_failures: boolean | null;
    store_failures_as: string | null;
    where: string | null;
    limit: number | null;
    fail_calc: string;
    warn_if: string;
    error_if: string;
  }
>;

export type UnitTestConfig = Open<
  { tags: string[]; meta: DataRecord; enabled: boolean; static_analysis: string | null }
>;

export type FreshnessAge = { count: number | null; period: TimePeriod | null };

export type SourceFreshness = {
  warn_after: FreshnessAge | null;
  error_after: FreshnessAge | null;
  filter: string | null;
};

export type SourceConfig = Open<{
  enabled: boolean;
  event_time: Data;
  freshness: SourceFreshness | null;
  loaded_at_field: string | null;
  loaded_at_query: string | null;
  meta: DataRecord;
  tags: string[];
  static_analysis: string | null;
}>;

export type ExposureConfig = Open<{ enabled: boolean; tags: string[]; meta: DataRecord }>;
