export type {
  Adapter,
  ConfiguredAdapter,
  Confinement,
  MacroPackage,
  Permissions,
} from "./adapter.ts";
export {
  type Dialect,
  type Policy,
  quoteIdentifier,
  quoteString,
  STANDARD_DIALECT,
} from "./dialect.ts";
export type {
  AdapterResponse,
  BulkLoad,
  Connection,
  Driver,
  QueryOptions,
  QueryResult,
  ResultColumn,
} from "./driver.ts";
export { DeadlockError } from "./driver.ts";
export { ADAPTER_TYPES, loadAdapter } from "./load_adapter.ts";
export type { MetricSql } from "./metric_sql.ts";
export { ProfileFields } from "./profile_fields.ts";
export {
  type AdapterReply,
  type AdapterRequest,
  NEEDS_NO_REPLY,
  type SchemaName,
} from "./protocol.ts";
export { addQueryComment } from "./query_comment.ts";
export type { AdapterHost } from "./template/adapter_host.ts";
export { createAdapter } from "./template/adapter_object.ts";
export { createApi } from "./template/api.ts";
export { Column } from "./template/column.ts";
export { executeSql } from "./template/execute_sql.ts";
export { prepareRun } from "./template/prepare_run.ts";
export { type EventTimeFilter, Relation } from "./template/relation.ts";
export {
  EPHEMERAL_PREFIX,
  type NamedResource,
  relationName,
  relationOf,
  type RelationOptions,
} from "./template/relation_of.ts";
export { responseData, responseObject } from "./template/response.ts";
export { Session } from "./warehouse/session.ts";
export { Warehouse, type WarehouseOptions } from "./warehouse/warehouse.ts";
