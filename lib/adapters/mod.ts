export type {
  Adapter,
  ConfiguredAdapter,
  Confinement,
  MacroPackage,
  Permissions,
  RunContext,
} from "./contract/adapter.ts";
export {
  type Dialect,
  foldName,
  type Policy,
  quoteIdentifier,
  quoteString,
  STANDARD_DIALECT,
} from "./contract/dialect.ts";
export type {
  AdapterResponse,
  BulkLoad,
  Connection,
  Driver,
  QueryOptions,
  QueryResult,
  ResultColumn,
} from "./contract/driver.ts";
export { cancelledError, DeadlockError } from "./contract/driver.ts";
export { KeptRows, type RowRoom, TooManyRowsError } from "./contract/kept_rows.ts";
export type { MetricSql } from "./contract/metric_sql.ts";
export { ProfileFields } from "./contract/profile_fields.ts";
export {
  type AdapterReply,
  type AdapterRequest,
  NEEDS_NO_REPLY,
  type SchemaName,
} from "./contract/protocol.ts";
export { addQueryComment } from "./connections/query_comment.ts";
export type { AdapterHost } from "./template/adapter_host.ts";
export { createAdapter } from "./template/adapter_object.ts";
export { createApi } from "./template/api.ts";
export { Column, newColumn } from "./template/column.ts";
export { executeSql } from "./template/execute_sql.ts";
export { prepareRun } from "./template/prepare_run.ts";
export { Relation, relationOf } from "./template/relation.ts";
export {
  EPHEMERAL_PREFIX,
  type EventTimeFilter,
  type NamedResource,
  relationName,
  type RelationOptions,
} from "./template/relation_name.ts";
export { responseData, responseObject } from "./template/response.ts";
export { Session } from "./connections/session.ts";
export { Warehouse, type WarehouseOptions } from "./connections/warehouse.ts";
export { Mutex } from "./connections/mutex.ts";
export { bindValues } from "./values/bindings.ts";
export { valuesLists } from "./values/values_lists.ts";
export { dateData, durationData, timeData, timestampData } from "./values/time_data.ts";
export { type SqlSyntax, USUAL_SYNTAX } from "./contract/sql_syntax.ts";
