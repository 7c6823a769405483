import assert from "node:assert/strict";
import { execute, newTarget } from "../adapters/targets.ts";

Deno.test("at the default limit, wide rows are refused before they fill the memory", async () => {
  await using target = await newTarget("postgres");
  const session = target.warehouse.session("a");
  const sql = "select repeat('x', 100000), generate_series(1, 1000000)";
  await assert.rejects(execute(session, sql), /more than the 1,\d{3} rows of this size/);
  await session.release();
});
