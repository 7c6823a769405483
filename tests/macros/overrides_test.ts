import assert from "node:assert/strict";
import { testProject } from "../support/mod.ts";
import { model, rowsOf, step, testOnBoth } from "./project.ts";

/** Macros that the materializations must reach, each with its parameters. */
const WATCHED = {
  create_view_as: "relation, sql",
  create_table_as: "temporary, relation, compiled_code",
  get_merge_sql: "target, source, unique_key, dest_columns, incremental_predicates",
  get_delete_insert_merge_sql: "target, source, unique_key, dest_columns, incremental_predicates",
  make_temp_relation: "base_relation",
  rename_relation: "from_relation, to_relation",
  drop_relation: "relation",
  create_csv_table: "model, agate_table",
  reset_csv_table: "model, full_refresh, old_relation, agate_table",
  load_csv_rows: "model, agate_table",
  snapshot_merge_sql: "target, source, insert_cols",
  get_test_sql: "main_sql, fail_calc, warn_if, error_if, limit",
  apply_grants: "relation, grant_config, should_revoke",
  persist_docs: "relation, model",
};

testOnBoth("materializations go through a project's overrides", async (adapter) => {
  const overrides = Object.entries(WATCHED).map(([name, parameters]) =>
    `{% macro ${name}(${parameters}) %}{% do log('<${name}>', info=true) %}
     {{ return(dbt.${name}(${parameters})) }}{% endmacro %}`
  );
  await using project = await testProject({
    "macros/overrides.sql": overrides.join("\n"),
    "seeds/s.csv": "id\n1\n",
    "models/v.sql": "select 1 as id",
    "models/t.sql": model("materialized='table'", "select 1 as id"),
    "models/d.sql": model("materialized='incremental', unique_key='id'", "select 1 as id"),
    "models/m.sql": model(
      "materialized='incremental', unique_key='id', incremental_strategy='merge'",
      "select 1 as id",
    ),
    "snapshots/h.sql": `{% snapshot h %}
      {{ config(strategy='check', check_cols='all', unique_key='id') }} select 1 as id
      {% endsnapshot %}`,
    "tests/none.sql": "select 1 where false",
  }, { adapter });
  const output = (await step(project, "build")).output + (await step(project, "build")).output;
  assert.deepEqual(Object.keys(WATCHED).filter((name) => !output.includes(`<${name}>`)), []);
});

testOnBoth("a dispatched form in the project replaces the built-in one", async (adapter) => {
  await using project = await testProject({
    "macros/overrides.sql": `
      {% macro default__type_string() %}varchar{% endmacro %}
      {% macro ${adapter}__hash(field) %}'hashed'{% endmacro %}
      {% macro default__create_view_as(relation, sql) %}
        {{ dbt.default__create_view_as(relation, sql ~ ", 'marked' as mark") }}
      {% endmacro %}`,
    "models/a.sql": "select '{{ dbt.type_string() }}' as t, {{ dbt.hash('1') }} as h",
  }, { adapter });
  await step(project, "run");
  assert.deepEqual(await rowsOf(project, "a"), ["varchar|hashed|marked"]);
});

Deno.test("hook helpers give the text that dbt's manifests hold", async () => {
  await using project = await testProject({
    "models/a.sql": model("pre_hook=before_begin('z')", "select 1"),
  });
  await step(project, "parse");
  assert.equal(
    project.manifest().nodes["model.test.a"].unrendered_config["pre-hook"],
    '\n    \n    {"sql": "z", "transaction": false}\n\n',
  );
});
