import assert from "node:assert/strict";
import { testProject } from "../support/mod.ts";

const PROBE = `{% macro probe() %}
  {% set orders = adapter.get_relation(target.database, target.schema, 'orders') %}
  {% set other = api.Relation.create(target.database, 'other', 'copy', 'table') %}
  {% set found = [orders.type, adapter.check_schema_exists(target.database, 'other')] %}
  {% do adapter.create_schema(other) %}
  {% do run_query('create table ' ~ other ~ ' as select 1 as id') %}
  {% do found.append(adapter.check_schema_exists(target.database, 'other')) %}
  {% do found.append(adapter.get_missing_columns(orders, other) | map(attribute='name') | list) %}
  {% do found.append(adapter.get_relation(target.database, 'other', 'copy') is not none) %}
  {% do adapter.rename_relation(other, other.replace_path(identifier='moved')) %}
  {% do found.append(adapter.list_relations(target.database, 'other') | map(attribute='name') | list) %}
  {% do adapter.drop_schema(other) %}
  {% do found.append(adapter.get_relation(target.database, 'other', 'moved')) %}
  {% do found.append(run_query('select 1 as a, 2 as a').column_names) %}
  {% do found.append(adapter.add_query('select ' ~ get_binding_char(), bindings=['x'])[1].fetchone()) %}
  {% do found.append(adapter.try_query('select * from absent', ['does not exist'])) %}
  {% do print(found) %}
{% endmacro %}`;

for (const adapter of ["postgres", "duckdb"] as const) {
  Deno.test(`macros find, compare, rename and drop relations on ${adapter}`, async () => {
    await using project = await testProject({
      "models/orders.sql": "select 1 as id, 'a' as note",
      "macros/probe.sql": PROBE,
    }, { adapter });
    await project.run("run");
    const { output } = await project.run("run-operation probe");
    const expected =
      "[<RelationType.View: 'view'>, False, True, ['note'], True, ['moved'], None, ('a', 'a_2'), ('x',), None]";
    assert.ok(output.includes(expected), output);
  });

  Deno.test(`unquoted names in mixed case are found again on ${adapter}`, async () => {
    await using project = await testProject({
      "models/Events.sql": "{{ config(materialized='incremental', schema='Raw') }} select 1 as id",
    }, { adapter, project: "quoting: {schema: false, identifier: false}" });
    await project.run("run");
    const { success, output } = await project.run("run");
    assert.ok(success, output);
    assert.equal((await project.query("select * from analytics_raw.events")).length, 2);
  });

  Deno.test(`32 threads rebuild a dense graph of views and tables on ${adapter}`, async () => {
    const files: Record<string, string> = {};
    for (let layer = 0; layer < 3; layer++) {
      for (let at = 0; at < 32; at++) {
        const parents = [0, 5, 11, 31 - at].map((step) => `m${layer - 1}_${(at + step) % 32}`);
        const sql = layer === 0
          ? "select 1 as id"
          : parents.map((name) => `select id from {{ ref('${name}') }}`).join(" union ");
        const materialized = (at + layer) % 4 === 0 ? "table" : "view";
        files[`models/m${layer}_${at}.sql`] = `{{ config(materialized='${materialized}') }} ${sql}`;
      }
    }
    await using project = await testProject(files, { adapter });
    for (const command of ["run --threads 4", "run --threads 32"]) {
      const { success, output } = await project.run(command);
      assert.ok(success, output);
    }
    const sql = "select 1 from information_schema.tables where table_schema = 'analytics'";
    assert.equal((await project.query(sql)).length, 96);
  });
}

Deno.test("a Postgres model in another database is refused before anything is built", async () => {
  await using project = await testProject({
    "models/a.sql": "{{ config(database='elsewhere') }} select 1 as id",
  }, { adapter: "postgres" });
  const { exitCode, output } = await project.run("run");
  assert.equal(exitCode, 2);
  assert.match(output, /Cannot use database "elsewhere"/);
});
