import assert from "node:assert/strict";
import { LIBRARY, LIBRARY_PROJECT } from "../graph/library.ts";
import { testProject } from "../support/mod.ts";

const schema = (name: string) => `https://schemas.getdbt.com/dbt/${name}.json`;

Deno.test("manifest.json maps parents, children and groups, without Sluice's fields", async () => {
  const env = { DBT_ENV_CUSTOM_ENV_JOB: "nightly" };
  await using p = await testProject(LIBRARY, { project: LIBRARY_PROJECT, env });
  await p.run("parse");
  const text = p.read("target/manifest.json");
  const { metadata, parent_map, child_map, group_map, disabled } = JSON.parse(text);
  assert.equal(metadata.dbt_schema_version, schema("manifest/v12"));
  assert.deepEqual(metadata.env, { JOB: "nightly" });
  assert.deepEqual(parent_map["model.test.books"], ["model.test.stg_books", "seed.test.genres"]);
  assert.deepEqual(child_map["metric.test.loan_count"], [
    "exposure.test.front_desk",
    "saved_query.test.all_loans",
  ]);
  assert.ok(group_map.lending.includes("metric.test.loan_count"));
  assert.deepEqual(Object.keys(disabled), ["model.test.retired"]);
  assert.doesNotMatch(text, /[{,]"_\w+":/);
});

Deno.test("a user's own keys and numbers are written as they are", async () => {
  await using p = await testProject({
    "models/a.sql": "{{ config(meta={'_own': 1.0, '7': 12345678901234567890}) }} select 1",
  });
  await p.run("parse");
  assert.ok(p.read("target/manifest.json").includes('{"_own":1.0,"7":12345678901234567890}'));
});

Deno.test("run_results.json has each node's status, timing and compiled code", async () => {
  await using p = await testProject({ "models/a.sql": "select {{ 1 + 1 }} as id" });
  await p.run("run -s a");
  const { metadata, results: [result], args } = JSON.parse(p.read("target/run_results.json"));
  assert.equal(metadata.dbt_schema_version, schema("run-results/v6"));
  assert.deepEqual([args.which, args.select], ["run", ["a"]]);
  assert.deepEqual([result.status, result.compiled_code], ["success", "select 2 as id"]);
  assert.match(result.timing[0].started_at, /^\d{4}-\d\d-\d\dT[\d:]{8}\.\d{6}Z$/);
});

Deno.test("secrets stay out of artifacts, and deferring to a secret schema still works", async () => {
  const files = {
    "profiles.yml": `
test:
  target: dev
  outputs:
    dev: { type: duckdb, path: db.duckdb, schema: dev }
    prod: { type: duckdb, path: db.duckdb, schema: "{{ env_var('DBT_ENV_SECRET_SCHEMA') }}" }`,
    "models/a.sql": `select '{{ var("DBT_ENV_SECRET_KEY", "") }}' as id`,
    "models/b.sql": "select * from {{ ref('a') }}",
  };
  await using p = await testProject(files, { env: { DBT_ENV_SECRET_SCHEMA: "hush_hush" } });
  const vars = JSON.stringify({ DBT_ENV_SECRET_KEY: 'open"sesame' });
  const built = await p.run(["run", "--target", "prod", "--target-path", "state", "--vars", vars]);
  assert.ok(built.success, built.output);
  for (const name of ["manifest", "run_results", "semantic_manifest"]) {
    assert.doesNotMatch(p.read(`state/${name}.json`), /hush_hush|sesame/, name);
  }
  assert.deepEqual((await p.run("run -s b --defer --state state")).statuses, { b: "success" });
});

Deno.test("a manifest of an older version works as state", async () => {
  const node = (name: string) => ({
    resource_type: "model",
    unique_id: `model.test.${name}`,
    fqn: ["test", name],
    raw_sql: "select 1",
    config: { materialized: "view", meta: { limit: "NOT FINITE" } },
  });
  const old = {
    metadata: { dbt_schema_version: schema("manifest/v4") },
    nodes: { "model.test.a": node("a"), "model.test.b": node("b") },
    metrics: { "metric.test.legacy": { type: "count" } },
  };
  await using p = await testProject({
    "models/a.sql": "select 1",
    "models/b.sql": "select 2",
    "state/manifest.json": JSON.stringify(old).replaceAll('"NOT FINITE"', "-Infinity"),
  });
  assert.deepEqual((await p.run("ls -s state:modified --state state")).result, ["test.b"]);
});

Deno.test("state that cannot be read is refused with its path and the reason", async () => {
  await using p = await testProject({ "models/a.sql": "select 1" });
  const artifact = (name: string, more = {}) =>
    JSON.stringify({ metadata: { dbt_schema_version: schema(name) }, ...more });
  const cases: [string, string, RegExp][] = [
    ["manifest", artifact("manifest/v3"), /manifest v3, and Sluice reads manifest v4 to v12/],
    ["manifest", artifact("manifest/v20"), /manifest v20/],
    ["manifest", artifact("manifest/v12", { nodes: { a: 1 } }), /"a" is missing or damaged/],
    ["manifest", '{"metadata": {', /not a whole JSON object/],
    ["run_results", artifact("sources/v3"), /it is sources v3/],
    ["run_results", artifact("run-results/v6", { results: [7] }), /unique_id and a status/],
  ];
  for (const [name, text, expected] of cases) {
    p.write(`state/${name}.json`, text);
    const { exitCode, output } = await p.run("ls -s state:modified --state state");
    assert.equal(exitCode, 2);
    assert.match(output, expected);
    assert.ok(output.includes(`${name}.json`), output);
    p.remove("state");
  }
});
