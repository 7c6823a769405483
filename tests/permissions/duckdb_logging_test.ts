import assert from "node:assert/strict";
import { testProject } from "../support/mod.ts";

const logsTo = (options: string) =>
  `{{ config(pre_hook="call enable_logging(storage='file', ${options})") }} select 1 as id`;

Deno.test("sending DuckDB's log beyond the grants fails that node alone", async () => {
  await using outside = await testProject();
  const folder = outside.path("logs");
  await using p = await testProject({
    "models/path.sql": logsTo(`storage_path='${folder}'`),
    "models/options.sql": logsTo(`storage_config={'path': '${folder}'}`),
    "models/computed.sql": logsTo(`storage_path='target/' || '../../logs'`),
    "models/granted.sql": logsTo("storage_path='target/duckdb_log'"),
    "models/later.sql": "select * from {{ ref('granted') }}",
  }, { target: { path: "target/db.duckdb", threads: 1 } });
  const { output } = await p.exec("run --sandbox --allow-ffi");
  const { results } = JSON.parse(p.read("target/run_results.json"));
  const ids = (wanted: string) =>
    results.filter(({ status }: { status: string }) => status === wanted)
      .map(({ unique_id }: { unique_id: string }) => unique_id.split(".")[2]).sort();
  assert.deepEqual(ids("error"), ["computed", "options", "path"], output);
  assert.deepEqual(ids("success"), ["granted", "later"]);
  assert.ok(output.includes(`--allow-write=${folder}`));
  assert.deepEqual([outside.exists("logs"), p.exists("target/duckdb_log")], [false, true]);
});
