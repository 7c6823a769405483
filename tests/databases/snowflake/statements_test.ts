import assert from "node:assert/strict";
import { driverDatabase } from "../../conformance/driver_database.ts";
import { step } from "../../macros/project.ts";
import { testProject } from "../../support/mod.ts";
import { mockSnowflake, refusal, table } from "./mock_snowflake.ts";

const model = (config: string, sql = "select 1 as id") => `{{ config(${config}) }}${sql}`;
const dynamic = (config: string) =>
  model(`materialized='dynamic_table', snowflake_warehouse='WH', ${config}`);

const FILES = {
  "catalogs.yml": `catalogs:
  - name: lake
    write_integrations:
      - name: glue
        catalog_type: iceberg_rest
        adapter_properties: { catalog_linked_database: LAKE, catalog_linked_database_type: glue }`,
  "models/tagged.sql": model(
    `materialized='table', query_tag="it's", snowflake_warehouse='BIG', cluster_by='id'`,
  ),
  "models/frozen.sql": model("materialized='table', table_format='iceberg', external_volume='v'"),
  "models/frozen_later.sql": model("materialized='incremental', table_format='iceberg'"),
  "models/glued.sql": model("materialized='table', catalog_name='lake'"),
  "models/same.sql": dynamic("target_lag='90 minutes', cluster_by=['id', 'f(x, y)']"),
  "models/changed.sql": dynamic("target_lag='downstream', immutable_where='id < 0'"),
  "models/rebuilt.sql": dynamic("target_lag='90 minutes', refresh_mode='incremental'"),
  "models/guarded.sql": dynamic("target_lag='1 day', on_configuration_change='fail'"),
  "models/scripted.py": `def model(dbt, session):
    dbt.config(materialized="table", packages=["numpy"])
    return dbt.ref("tagged")`,
  "models/sources.yml": `sources:
  - name: raw
    config: { freshness: { warn_after: { count: 1, period: day } } }
    tables: [{ name: fresh }, { name: stale }, { name: absent }]`,
};

const OBJECTS = [
  ...["FROZEN", "FROZEN_LATER"].map((name) => [name, "N"]),
  ...["SAME", "CHANGED", "REBUILT", "GUARDED"].map((name) => [name, "Y"]),
];

function answer(sql: string): unknown {
  if (sql.startsWith("show objects in DB.")) {
    const columns = ["name", "is_dynamic", "database_name", "schema_name", "kind", "is_iceberg"];
    return table(columns, OBJECTS.map((row) => [...row, "DB", "ANALYTICS", "TABLE", "N"]));
  }
  if (sql.startsWith("show objects")) return refusal("002043", "Object does not exist");
  if (sql.startsWith("show parameters")) return table(["key", "value"], [["QUERY_TAG", "usual"]]);
  if (sql.startsWith("show dynamic")) {
    const name = sql.split("'")[1];
    const settings = ["1 hour 30 minutes", "WH", "FULL", "LINEAR(ID,F(X,Y))"];
    // The pattern also matches a table whose name differs in case.
    const rows = [[name.toLowerCase(), "1 day", "X", "FULL", ""], [name, ...settings]];
    return table(["name", "target_lag", "warehouse", "refresh_mode", "cluster_by"], rows);
  }
  if (sql.startsWith("show")) return table(["name"], []);
  if (sql.startsWith("select current_warehouse")) return table(["WAREHOUSE"], [["WH"]]);
  if (sql.includes("__dbt_sbq")) {
    return table([{ name: "ID", type: "fixed", precision: 9, scale: 2 }], []);
  }
  if (sql.includes("last_altered")) {
    const times = ["last_modified", "snapshotted_at"].map((name) => ({
      name,
      type: "timestamp_ltz",
    }));
    const rows = [["RAW", "FRESH", "90000", "90001"], ["RAW", "STALE", "0", "90001"]];
    const asked = rows.filter(([, name]) => sql.toUpperCase().includes(`'${name}'`));
    return table(["schema", "identifier", ...times], asked);
  }
}

Deno.test("a project sends Snowflake the statements that no emulator runs", async (test) => {
  await using mock = await mockSnowflake({ statement: answer });
  const database = (root: string) => driverDatabase(mock.output, root);
  await using p = await testProject(FILES, { adapter: database });
  const run = await step(p, "run --debug", 1, ["frozen_later", "guarded"]);
  const changesOf = (name: string) =>
    mock.ran.filter((sql) => sql.includes(`"model.test.${name}"`) && !/^(show|select)/.test(sql))
      .map((sql) => sql.replace(/\/\* \{.*/, "").replace(/\s+/g, " ").trim());

  await test.step("the adapter calls itself a preview, and logs no secret", () => {
    assert.match(run.output, /snowflake adapter is a preview/);
    assert.doesNotMatch(run.output + p.read("logs/dbt.log"), /Not-a-password|session-\d|master-\d/);
  });

  await test.step("a model's warehouse and tag are set, and set back", () => {
    assert.deepEqual(changesOf("tagged"), [
      "use warehouse BIG",
      "alter session set query_tag = 'it''s'",
      "create or replace transient table DB.analytics.tagged as (select * from ( select 1 as id ) order by (id))",
      "alter table DB.analytics.tagged cluster by (id)",
      "alter session set query_tag = 'usual'",
      "use warehouse WH",
    ]);
    assert.equal(run.results.tagged.adapter_response.query_id, "q-1");
  });

  await test.step("a table changes its format, but an incremental model keeps its rows", () => {
    assert.deepEqual(changesOf("frozen"), [
      'drop table if exists "DB"."ANALYTICS"."FROZEN" cascade',
      "create or replace iceberg table DB.analytics.frozen external_volume = 'v' " +
      "catalog = 'SNOWFLAKE' base_location = '_dbt/analytics/frozen' as ( select 1 as id )",
    ]);
    assert.deepEqual(changesOf("frozen_later"), []);
    assert.match(run.results.frozen_later.message!, /--full-refresh/);
  });

  await test.step("a table in Glue is in the linked database, and keeps its decimals", () => {
    assert.deepEqual(changesOf("glued"), [
      'create iceberg table LAKE.analytics.glued ("id" NUMBER(9,2))',
      "insert into LAKE.analytics.glued select 1 as id",
    ]);
  });

  await test.step("a dynamic table is left, altered, rebuilt or refused as its settings need", () => {
    assert.deepEqual([changesOf("same"), changesOf("guarded")], [[], []]);
    assert.deepEqual(
      changesOf("changed"),
      ["set target_lag = 'downstream'", "set immutable where (id < 0)", "drop clustering key"]
        .map((action) => `alter dynamic table "DB"."ANALYTICS"."CHANGED" ${action}`),
    );
    assert.match(changesOf("rebuilt").join(), /^create or replace dynamic table .* = INCREMENTAL/);
  });

  await test.step("a Python model runs as one procedure", () => {
    const sql = mock.ran.find((sql) => sql.startsWith("WITH scripted__dbt_sp AS PROCEDURE"))!;
    assert.match(sql, /PACKAGES = \('numpy', 'snowflake-snowpark-python'\)/);
    assert.match(
      sql,
      /\n\$\$\ndef model[^]*"tagged": "DB.analytics.tagged"[^]*\ndef main\(session\)/,
    );
    assert.match(sql, /"DB.analytics.scripted".*"transient"[^]*\$\$\nCALL scripted__dbt_sp\(\)/);
  });

  await test.step("freshness comes from the information schema", async () => {
    const { statuses, output } = await p.run("source freshness");
    assert.deepEqual(statuses, {
      "raw.fresh": "pass",
      "raw.stale": "warn",
      "raw.absent": "runtime error",
    });
    assert.match(output, /Cannot find DB.raw.absent/);
  });
});
