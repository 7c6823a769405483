import { type Dialect, STANDARD_DIALECT } from "../../adapters/mod.ts";

/** The dialect of Redshift, for a target that stays within its database. */
export const REDSHIFT_DIALECT: Dialect = {
  ...STANDARD_DIALECT,
  type: "redshift",
  parents: ["postgres"],
  templates: "redshift",
  relation: {
    ...STANDARD_DIALECT.relation,
    className: "RedshiftRelation",
    maxNameLength: 127,
    aliasSubqueries: false,
    renameable: ["view", "table"],
    replaceable: ["view"],
  },
  seedTypes: {
    ...STANDARD_DIALECT.seedTypes,
    hugeInteger: "numeric(38,0)",
    // No number of Redshift's holds these exactly.
    unboundedInteger: "varchar(max)",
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
    // An interval of months cannot be added to a column.
    subtract: "dateadd({grain}, -{count}, {time})",
    weekday: "(mod(cast(extract(dow from {time}) as integer) + 6, 7) + 1)",
    discretePercentile: null,
    approximateDiscretePercentile:
      "approximate percentile_disc({fraction}) within group (order by {value})",
  },
  incrementalStrategies: ["append", "delete+insert", "merge", "microbatch"],
  crossDatabase: false,
  dependencyMacro: "redshift__get_relations",
  metadataFreshness: true,
  behaviorFlags: {
    redshift_skip_autocommit_transaction_statements: false,
    redshift_grants_extended: false,
  },
  macroMethods: { standardize_grants_dict: "sluice_redshift_held_grants" },
  syntax: {
    grammar: "redshift",
    lowersNames: true,
    lateralAliases: true,
    impliedNames: true,
    reservesKeywords: true,
    bareDateParts: true,
    joinKeysStay: false,
  },
};
