import assert from "node:assert/strict";
import { testProject } from "../support/mod.ts";
import { columnsOf, model, rowsOf, step, testOnBoth } from "./project.ts";

const KINDS = ["view", "table", "incremental"];

testOnBoth("a contract orders the columns, and refuses other names and types", async (adapter) => {
  const queries = `['1 as id', '2 as other', "'x'::text as id", '2 as id, 3 as extra', '-1 as id']`;
  await using project = await testProject({
    ...Object.fromEntries(KINDS.map((kind) => [
      `models/${kind}_a.sql`,
      model(
        `materialized='${kind}', contract={'enforced': true}, on_schema_change='fail'`,
        `select true as "Order", {{ ${queries}[v - 1] }}`,
      ),
    ])),
    "models/a.yml": JSON.stringify({
      models: KINDS.map((kind) => ({
        name: `${kind}_a`,
        columns: [
          { name: "id", data_type: "int", constraints: [{ type: "check", expression: "id > 0" }] },
          { name: "Order", quote: true, data_type: "boolean" },
        ],
      })),
    }),
  }, { adapter });
  await step(project, "run");
  assert.deepEqual(await columnsOf(project, "table_a"), ["id", "Order"]);
  for (const v of [2, 3, 4]) {
    const run = await step(project, "run", v, KINDS.map((kind) => `${kind}_a`));
    assert.match(run.results.view_a.message ?? "", /contract/);
  }
  await step(project, "run", 5, ["table_a", "incremental_a"]);
  assert.deepEqual(await rowsOf(project, "table_a"), ["1|true"]);
  assert.deepEqual(await rowsOf(project, "incremental_a"), ["1|true"]);
});

testOnBoth("tables joined by a foreign key can be rebuilt together", async (adapter) => {
  const config = "materialized='table', contract={'enforced': true}";
  await using project = await testProject({
    "models/parent.sql": model(config, "select {{ v }} as id"),
    "models/child.sql": model(config, "select id from {{ ref('parent') }}"),
    "models/keys.yml": `models:
      - {name: parent, columns: [{name: id, data_type: int, constraints: [{type: primary_key}]}]}
      - name: child
        columns:
          - name: id
            data_type: int
            constraints: [{type: foreign_key, to: "ref('parent')", to_columns: [id]}]`,
  }, { adapter });
  await step(project, "run");
  await step(project, "run", 2);
  assert.deepEqual(await rowsOf(project, "child"), ["2"]);
  await assert.rejects(project.query("insert into analytics.child values (9)"), /foreign key/i);
  if (adapter === "duckdb") {
    const run = await step(project, "run -s parent", 3, ["parent"]);
    assert.match(run.output, /does not rebuild them: child/);
    assert.deepEqual(await rowsOf(project, "parent"), ["2"]);
  }
});

testOnBoth("a strict model must have exactly its documented columns", async (adapter) => {
  const configs = {
    v: "materialized='view'",
    t: "materialized='table'",
    i: "materialized='incremental'",
    hooked: `materialized='table', pre_hook="create table if not exists early (n int)"`,
    own: "materialized='own'",
  };
  const names = Object.keys(configs);
  await using project = await testProject({
    ...Object.fromEntries(
      Object.entries(configs).map(([name, config]) => [
        `models/${name}.sql`,
        model(
          config,
          `select {{ v }} as id, 0 as {{ 'name' if v == 1 else 'label' }}
          ${name === "hooked" ? "where not exists (select * from early)" : ""}`,
        ),
      ]),
    ),
    "macros/own.sql": `{% materialization own, default %}
      {% do run_query('drop table if exists ' ~ this) %}
      {% call statement('main') %}create table {{ this }} as {{ sql }}{% endcall %}
      {% do adapter.commit() %}
      {{ return({'relations': [this.incorporate(type='table')]}) }}
    {% endmaterialization %}`,
    "models/strict.yml": JSON.stringify({
      models: names.map((name) => ({
        name,
        options: { strict: true },
        columns: [{ name: "ID" }, { name: "name" }],
      })),
    }),
  }, { adapter });
  await step(project, "run");
  const { results } = await step(project, "run", 2, names);
  for (const name of names) {
    assert.match(
      results[name].message ?? "",
      /missing from the model: name\n.*not documented: label/,
    );
    assert.deepEqual(await rowsOf(project, name), ["1|0"]);
  }
});
