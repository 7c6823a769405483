import assert from "node:assert/strict";
import { driverDatabase } from "../conformance/driver_database.ts";
import { mockSnowflake, table } from "../databases/snowflake/mock_snowflake.ts";
import { step } from "../macros/project.ts";
import { testProject } from "../support/mod.ts";

const FILES = {
  "catalogs.yml": `catalogs:
  - { name: own, type: horizon, table_format: iceberg, config: { snowflake: { external_volume: vol } } }
  - name: linked
    type: glue
    table_format: iceberg
    config: { snowflake: { catalog_database: LAKE }, duckdb: { catalog_database: pond } }`,
  "models/kept.sql": "{{ config(materialized='table', catalog_name='own') }} select 1 as id",
  "models/moved.sql": "{{ config(catalog_name='linked', database='chosen') }} select 1 as id",
  "functions/twice.js": "return Amount * 2;",
  "functions/twice.yml": `functions:
  - name: twice
    config: { volatility: deterministic }
    arguments: [{ name: Amount, data_type: float, default_value: 2 }]
    returns: { data_type: float }`,
};
const project = "flags: { use_catalogs_v2: true }";

Deno.test("Snowflake gets JavaScript functions, and catalogs of the second format", async () => {
  await using mock = await mockSnowflake({
    statement: (sql: string) => sql.startsWith("show") ? table(["name"], []) : undefined,
  });
  await using p = await testProject(FILES, {
    project,
    adapter: (root) => driverDatabase(mock.output, root),
  });
  await step(p, "build --exclude moved");
  const sent = mock.ran.join("\n").replace(/\s+/g, " ");
  assert.match(sent, /create or replace iceberg table DB.analytics.kept .*external_volume = 'vol'/);
  assert.match(
    sent,
    /twice \("Amount" float DEFAULT 2\) RETURNS float LANGUAGE JAVASCRIPT IMMUTABLE AS \$\$ return Amount/,
  );
  assert.equal(p.manifest().nodes["model.test.moved"].database, "LAKE");
});

Deno.test("a catalog takes its adapter's block, and its format must match the flag", async () => {
  await using p = await testProject(FILES, { project });
  p.remove("functions/twice.yml");
  await step(p, "parse");
  assert.equal(p.manifest().nodes["model.test.moved"].database, "pond");
  p.write("dbt_project.yml", p.read("dbt_project.yml").replace(project, ""));
  assert.match((await p.run("parse")).output, /catalogs\.yml:2:[^]*"use_catalogs_v2: true"/);
});

Deno.test("on Databricks a model is built in its catalog, unless it names a database", async () => {
  const output = {
    type: "databricks",
    host: "127.0.0.1",
    http_path: "/sql/1.0/warehouses/w",
    token: "dummy",
  };
  const target = { ...output, catalog: "main", schema: "analytics" };
  await using p = await testProject({
    "catalogs.yml":
      "catalogs: [{name: lake, write_integrations: [{name: deep, catalog_type: unity}]}]",
    "models/a.sql": "{{ config(catalog_name='lake') }} select 1",
    "models/b.sql": "{{ config(catalog_name='lake', database='chosen') }} select 1",
    "models/c.sql": "{{ config(catalog_name='unity') }} select 1",
  }, {
    adapter: () => ({
      output: target,
      query: () => Promise.resolve([]),
      drop: () => Promise.resolve(),
    }),
  });
  await step(p, "parse");
  const { nodes } = p.manifest();
  assert.deepEqual(["a", "b", "c"].map((it) => nodes[`model.test.${it}`].database), [
    "deep",
    "chosen",
    "main",
  ]);
});
