import { type Dialect, STANDARD_DIALECT, USUAL_SYNTAX } from "../../adapters/mod.ts";

const OWN_RELATIONS = ["table", "view", "dynamic_table", "interactive_table"];

/** The dialect of Snowflake. */
export const SNOWFLAKE_DIALECT: Dialect = {
  ...STANDARD_DIALECT,
  type: "snowflake",
  quoting: { database: false, schema: false, identifier: false },
  relation: {
    ...STANDARD_DIALECT.relation,
    className: "SnowflakeRelation",
    aliasSubqueries: false,
    renameable: OWN_RELATIONS,
    replaceable: OWN_RELATIONS,
    unquotedNames: "upper",
  },
  column: {
    ...STANDARD_DIALECT.column,
    className: "SnowflakeColumn",
    // Every integer type is another name for NUMBER(38, 0).
    integerTypes: [],
    numericTypes: "number numeric decimal int integer bigint smallint tinyint byteint".split(" "),
  },
  seedTypes: {
    ...STANDARD_DIALECT.seedTypes,
    bigInteger: "integer",
    hugeInteger: "integer",
    // No number of Snowflake's holds these exactly.
    unboundedInteger: "text",
  },
  constraints: {
    check: "not_supported",
    not_null: "enforced",
    unique: "not_enforced",
    primary_key: "not_enforced",
    foreign_key: "not_enforced",
  },
  metrics: {
    ...STANDARD_DIALECT.metrics,
    double: "double",
    subtract: "dateadd({grain}, -{count}, {time})",
    weekday: "extract(dayofweekiso from {time})",
    approximatePercentile: "approx_percentile({value}, {fraction})",
  },
  incrementalStrategies: ["append", "merge", "delete+insert", "microbatch", "insert_overwrite"],
  concurrentBatches: true,
  behaviorFlags: { snowflake_default_transient_dynamic_tables: false },
  constantMethods: { date_function: "CURRENT_TIMESTAMP()" },
  templates: "snowflake",
  syntax: {
    ...USUAL_SYNTAX,
    grammar: "snowflake",
    pseudoColumns: String.raw`metadata\$\w+|level|nextval|connect_by_\w+`,
    tableFunctions: {
      flatten: ["seq", "key", "path", "index", "value", "this"],
      generator: [],
      split_to_table: ["seq", "index", "value"],
      strtok_split_to_table: ["seq", "index", "value"],
    },
    refusedCommas: ["after list"],
    onlyTablesQualify: true,
  },
  // Snowflake's query history leaves out a comment that comes first.
  appendsQueryComment: true,
  metadataFreshness: true,
};
