import { type Dialect, STANDARD_DIALECT, USUAL_SYNTAX } from "../../adapters/mod.ts";

/** The dialect of Spark SQL. */
export const SPARK_DIALECT: Dialect = {
  ...STANDARD_DIALECT,
  type: "spark",
  quoteCharacter: "`",
  quoting: { database: false, schema: false, identifier: false },
  relation: {
    ...STANDARD_DIALECT.relation,
    className: "SparkRelation",
    include: { database: false, schema: true, identifier: true },
    aliasSubqueries: false,
    unquotedNames: "any_even_quoted",
    dottedSchemas: true,
  },
  column: {
    ...STANDARD_DIALECT.column,
    className: "SparkColumn",
    labels: {},
    stringTypes: ["string"],
    integerTypes: ["tinyint", "smallint", "int", "integer", "bigint"],
    floatTypes: ["float", "double"],
    unsizedStringTypes: ["string"],
    sizedString: "varchar",
    castOperator: false,
    widensStrings: false,
  },
  seedTypes: {
    text: "string",
    integer: "bigint",
    bigInteger: "bigint",
    hugeInteger: "decimal(38,0)",
    // No number of Spark's holds these exactly.
    unboundedInteger: "string",
    float: "double",
    boolean: "boolean",
    date: "date",
    datetime: "timestamp",
  },
  constraints: {
    check: "not_enforced",
    not_null: "not_enforced",
    unique: "not_enforced",
    primary_key: "not_enforced",
    foreign_key: "not_enforced",
  },
  metrics: {
    ...STANDARD_DIALECT.metrics,
    double: "double",
    weekday: "extract(dayofweek_iso from {time})",
    approximateDiscretePercentile: "approx_percentile({value}, {fraction})",
  },
  incrementalStrategies: ["append", "merge", "insert_overwrite", "microbatch"],
  syntax: {
    ...USUAL_SYNTAX,
    grammar: "spark",
    pseudoColumns: "_metadata|grouping__id",
    refusedCommas: ["before from", "after list", "after with", "missing in with"],
  },
  macroMethods: {
    escape_sql_string: "sluice_spark_escape",
    standardize_grants_dict: "sluice_spark_held_grants",
  },
};
