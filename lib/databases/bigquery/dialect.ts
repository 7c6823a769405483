import { type Dialect, STANDARD_DIALECT, USUAL_SYNTAX } from "../../adapters/mod.ts";

/** Other names for settings, in a profile and in a config alike. */
export const ALIASES = {
  project: "database",
  dataset: "schema",
  retries: "job_retries",
  timeout_seconds: "job_execution_timeout_seconds",
  dataproc_region: "compute_region",
};

/** The dialect of GoogleSQL. */
export const BIGQUERY_DIALECT: Dialect = {
  ...STANDARD_DIALECT,
  type: "bigquery",
  templates: "bigquery",
  quoteCharacter: "`",
  relation: {
    ...STANDARD_DIALECT.relation,
    className: "BigQueryRelation",
    aliasSubqueries: false,
    renameable: ["table"],
    replaceable: ["view", "table"],
    unquotedNames: "any",
  },
  column: {
    ...STANDARD_DIALECT.column,
    className: "BigQueryColumn",
    labels: { TEXT: "STRING", FLOAT: "FLOAT64", INTEGER: "INT64" },
    stringTypes: ["string"],
    integerTypes: ["int64"],
    floatTypes: ["float64"],
    numericTypes: ["numeric"],
    unsizedStringTypes: ["string"],
    sizedString: "string",
    castOperator: false,
    widensStrings: false,
  },
  seedTypes: {
    text: "string",
    integer: "int64",
    bigInteger: "int64",
    hugeInteger: "bignumeric",
    // No number of BigQuery's holds these exactly.
    unboundedInteger: "string",
    float: "float64",
    boolean: "bool",
    date: "date",
    datetime: "datetime",
  },
  constraints: {
    check: "not_supported",
    not_null: "enforced",
    unique: "not_supported",
    primary_key: "not_enforced",
    foreign_key: "not_enforced",
  },
  metrics: {
    double: "float64",
    truncate: "datetime_trunc(cast({time} as datetime), {grain})",
    subtract: "datetime_sub(cast({time} as datetime), interval {count} {grain})",
    extract: "extract({part} from {time})",
    weekday: "(mod(extract(dayofweek from {time}) + 5, 7) + 1)",
    // BigQuery's exact percentiles are window functions, which no `group by` can use.
    percentile: null,
    discretePercentile: null,
    approximatePercentile:
      "approx_quantiles({value}, 10000)[offset(cast({fraction} * 10000 as int64))]",
    approximateDiscretePercentile: null,
    units: { week: "isoweek", doy: "dayofyear" },
  },
  incrementalStrategies: ["merge", "insert_overwrite", "microbatch"],
  concurrentBatches: true,
  catalogByRelation: true,
  metadataFreshness: true,
  configAliases: { ...ALIASES, target_project: "target_database", target_dataset: "target_schema" },
  behaviorFlags: {
    bigquery_use_batch_source_freshness: false,
    bigquery_noop_alter_relation_comment: false,
    bigquery_reject_wildcard_metadata_source_freshness: false,
    bigquery_use_standard_sql_for_partitions: true,
  },
  syntax: {
    ...USUAL_SYNTAX,
    grammar: "bigquery",
    lateralAliases: false,
    // The last two are variables of the script that overwrites partitions.
    pseudoColumns: "_partition(time|date)|_table_suffix|_file_name|_change_(type|timestamp)|" +
      "_dbt_max_partition|dbt_partitions_for_replacement",
    refusedCommas: ["after list", "after with", "missing in with"],
  },
};
