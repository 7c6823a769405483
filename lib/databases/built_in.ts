import type { Adapter } from "../adapters/mod.ts";
import type { TemplateHalf } from "../adapters/template/mod.ts";

type Halves = [
  adapter: () => Promise<{ ADAPTER: Adapter }>,
  templates?: () => Promise<{ TEMPLATES: TemplateHalf }>,
];

/** The built-in databases. The specifiers are literal, so that a thread needs no permission. */
export const BUILT_IN: Readonly<Record<string, Halves>> = {
  bigquery: [() => import("./bigquery/mod.ts"), () => import("./bigquery/templates/mod.ts")],
  databricks: [() => import("./databricks/mod.ts"), () => import("./databricks/templates/mod.ts")],
  duckdb: [() => import("./duckdb/mod.ts"), () => import("./duckdb/templates/mod.ts")],
  pglite: [() => import("./pglite/mod.ts")],
  postgres: [() => import("./postgres/mod.ts")],
  redshift: [() => import("./redshift/mod.ts"), () => import("./redshift/templates/mod.ts")],
  snowflake: [() => import("./snowflake/mod.ts"), () => import("./snowflake/templates/mod.ts")],
  spark: [() => import("./spark/mod.ts")],
};

/** The types that need no adapter of the caller's own. */
export const ADAPTER_TYPES: readonly string[] = Object.keys(BUILT_IN);

/** The type of a new project, and of one that has no profile. */
export const DEFAULT_TYPE = "duckdb";

/** The types on which dbt Core checks the keys of a project's YAML, and so prints their deprecations. */
export const TYPES_WITH_CHECKED_KEYS: readonly string[] = [
  "bigquery",
  "databricks",
  "redshift",
  "snowflake",
];
