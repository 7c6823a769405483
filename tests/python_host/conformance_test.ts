import assert from "node:assert/strict";
import { EventBus } from "../../lib/events/mod.ts";
import { fixedEnv } from "../../lib/files/mod.ts";
import { toRepr, toValue } from "../../lib/python/mod.ts";
import { runContext } from "../../lib/runners/mod.ts";
import { testDriver } from "../adapters/driver_suite.ts";
import { newTarget } from "../adapters/targets.ts";
import { testConformance } from "../conformance/suite.ts";
import { PYTHON } from "./python.ts";

const ENV = { SLUICE_PYTHON: PYTHON, SLUICE_DUCKDB: "python" };
const run = runContext(fixedEnv(ENV), new EventBus());

// The suite reads the rows back through the embedded DuckDB, so the file must stay in its format.
testConformance("DuckDB in Python", "duckdb", {}, ENV);
testDriver("Python-hosted DuckDB", (options) => newTarget("duckdb", {}, { ...options, run }));

Deno.test("both hosts give templates the same values, in results of any length", async () => {
  await using embedded = await newTarget("duckdb");
  await using hosted = await newTarget("duckdb", {}, { run });
  assert.notDeepEqual(await hosted.run("select version()"), await embedded.run("select version()"));
  for (
    const sql of [
      `select {'a': [1.5::double], '1': null}, map {1: 'x'}, union_value(n := 2), '{}'::json,
        'nan'::double, '-inf'::float, 1e300, 0.00000001::decimal(18, 10), ${
        "9".repeat(30)
      }::hugeint,
        'a''\\x00\\xFF'::blob, '00000000-0000-0000-0000-000000000001'::uuid, interval '-1 second',
        [1, 2]::int[2], 'infinity'::timestamp, chr(0) || chr(30) || '😀' || chr(8232)`,
      "select range from range(4096)",
      "select range from range(5000)",
      "select count(*) as Count from range(3)",
    ]
  ) {
    const [ours, theirs] = [await hosted.run(sql), await embedded.run(sql)];
    assert.equal(toRepr(toValue(ours)), toRepr(toValue(theirs)));
  }
  const late = "select if(range < 3000000, 1, error('late')) from range(3000001)";
  const session = hosted.warehouse.session("a");
  await assert.rejects(
    async () => await session.handle({ op: "execute", sql: late, begin: false, fetch: false }),
    /late/,
  );
  await session.release();
});
