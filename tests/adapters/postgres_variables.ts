import assert from "node:assert/strict";
import { Warehouse } from "../../lib/adapters/mod.ts";
import { configurePostgres } from "../../lib/databases/postgres/configure.ts";
import { EventBus } from "../../lib/events/mod.ts";
import { fixedEnv } from "../../lib/files/mod.ts";
import type { Data, DataRecord } from "../../lib/python/mod.ts";

/**
 * Runs a query under exactly these variables. It does so twice, to check that a connection which is
 * used again gives the same rows.
 */
export async function queryWith(
  variables: Record<string, string>,
  output: DataRecord,
  sql: string,
  folder = "/",
): Promise<Data[][]> {
  const configured = configurePostgres(output, folder, fixedEnv(variables));
  await using warehouse = new Warehouse(configured, new EventBus());
  const run = () => warehouse.withSession("test", (session) => session.query(sql));
  const { rows } = await run();
  assert.deepEqual((await run()).rows, rows);
  return rows;
}
