import {
  type AdapterHost,
  executeSql,
  field,
  optionalText,
} from "../../../adapters/template/mod.ts";
import type { DataRecord } from "../../../python/mod.ts";

/** Builds a node on the warehouse that its `snowflake_warehouse` names, and then switches back. */
export function onOwnWarehouse<Result>(
  host: AdapterHost,
  { snowflake_warehouse: wanted }: DataRecord,
  build: () => Result,
): Result {
  if (!wanted) return build();
  if (wanted === field(field(host.config ?? null, "credentials"), "warehouse")) return build();
  const { table } = executeSql(host, "select current_warehouse() as warehouse", { fetch: true });
  const previous = optionalText(table.rows[0]?.[0]);
  executeSql(host, `use warehouse ${wanted}`);
  // After a failure there is no need to switch back: a session that has moved is not reused.
  const result = build();
  if (previous) executeSql(host, `use warehouse ${identifier(previous)}`);
  return result;
}

function identifier(name: string): string {
  return /^[A-Z_][A-Z\d_$]*$/.test(name) ? name : `"${name.replaceAll('"', '""')}"`;
}
