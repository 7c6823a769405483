/**
 * What it takes to support another database. Give the adapter to a `Runner` or a `Project`, under
 * `adapters`. docs/databases/writing-an-adapter.md has a whole example.
 *
 * @module
 */

export type {
  Adapter,
  ConfiguredAdapter,
  Confinement,
  MacroPackage,
  Permissions,
  RunContext,
} from "./lib/adapters/contract/adapter.ts";
export {
  type ColumnRules,
  type ConstraintSupport,
  type ConstraintType,
  type Dialect,
  type Policy,
  type RelationRules,
  type SeedTypes,
  STANDARD_DIALECT,
} from "./lib/adapters/contract/dialect.ts";
export type {
  AdapterResponse,
  BulkLoad,
  Connection,
  Driver,
  QueryOptions,
  QueryResult,
  ResultColumn,
} from "./lib/adapters/contract/driver.ts";
export type { MetricSql } from "./lib/adapters/contract/metric_sql.ts";
export { ProfileFields } from "./lib/adapters/contract/profile_fields.ts";
export type { SqlSyntax } from "./lib/adapters/contract/sql_syntax.ts";
export type {
  RelationData,
  TemplateContext,
  TemplateModule,
} from "./lib/adapters/contract/template_module.ts";
export {
  type CallFrame,
  type ErrorDetails,
  type ErrorKind,
  type ErrorReport,
  type Place,
  type QueryPosition,
  SluiceError,
} from "./lib/errors/mod.ts";
export {
  type Data,
  type DataRecord,
  floatData,
  intData,
  tagged,
  type TextTag,
} from "./lib/python/mod.ts";
