import assert from "node:assert/strict";
import { lines, model, step } from "../../macros/project.ts";
import { testProject } from "../../support/mod.ts";
import { isEmulated, onWarehouse } from "../database.ts";

Deno.test("a snapshot continues a table that marks its deletions with text", async () => {
  await using p = await testProject({
    "snapshots/seen.sql": `{% snapshot seen %}
      {{ config(unique_key='id', strategy='check', check_cols='all', hard_deletes='new_record') }}
      select 1 as id
    {% endsnapshot %}`,
  }, { adapter: onWarehouse() });
  const { schema } = JSON.parse(p.read("profiles.yml")).test.outputs.dev;
  await p.query(`create schema ${schema}`);
  await p.query(`create table ${schema}.seen using delta as
    select id, string(id) as dbt_scd_id, began as dbt_updated_at, began as dbt_valid_from,
      if(id < 0, began, null) as dbt_valid_to, dbt_is_deleted
    from values (2, 'False'), (3, 'True'), (4, 'true') as marks(id, dbt_is_deleted),
      (select timestamp '2024-01-01' as began)`);
  await step(p, "snapshot");
  assert.deepEqual(
    await lines(p, `select id, dbt_is_deleted, dbt_valid_to is null as open from ${schema}.seen`),
    ["1|False|true", "2|False|false", "2|True|true", "3|True|true", "4|true|true"],
  );
});

const ROWS = "select id, {{ v }} as v from values ({{ v }}), ({{ v + 1 }}) as made(id)";
const incremental = (config: string) => model(`materialized='incremental', ${config}`, ROWS);

Deno.test("Databricks' own configs", async (test) => {
  await using p = await testProject({
    "models/conditional.sql": incremental(`unique_key='id', source_alias='s',
      matched_condition='s.id > 2', not_matched_by_source_action='delete'`),
    "models/replaced.sql": incremental(
      "incremental_strategy='replace_where', incremental_predicates='id > 1'",
    ),
    "models/tagged.sql": model(
      "materialized='table', databricks_tags={'tier': 'gold'}, location_root='/lake/'",
      ROWS,
    ),
    "macros/path.sql": `{% macro location_clause(relation) %}
      {{ log('At ' ~ adapter.compute_external_path(config, model)) if config.get('location_root') }}
    {% endmacro %}`,
    "macros/own.sql":
      "{% macro databricks__tblproperties_clause() %}tblproperties ('own' = 'yes'){% endmacro %}",
  }, {
    adapter: onWarehouse(),
    project: "models: { test: { tagged: { +databricks_tags: { team: data, tier: low } } } }",
  });
  const { schema } = JSON.parse(p.read("profiles.yml")).test.outputs.dev;
  const { output } = await step(p, "run --debug");
  await step(p, "run --exclude tagged", 2);

  await test.step("a merge follows its conditions, and replace_where its predicate", async () => {
    assert.deepEqual(await lines(p, `select * from ${schema}.conditional`), ["2|1", "3|2"]);
    assert.deepEqual(await lines(p, `select * from ${schema}.replaced`), ["1|1", "2|2", "3|2"]);
  });

  await test.step("a model's tags add to the project's", () => {
    assert.match(output, /set tags \('team' = 'data', 'tier' = 'gold'\)/);
  });

  await test.step("a project can override single clauses of create table", async () => {
    assert.match(output, /At \/lake\/tagged/);
    assert.ok((await lines(p, `show tblproperties ${schema}.tagged`)).includes("own|yes"));
  });

  if (!isEmulated()) return;
  await test.step("databricks_copy_into words its statement, and its credentials stay out of the log", async () => {
    const args = "{target_table: tagged, source: /in, file_format: csv, pattern: p," +
      " source_credential: {key: hidden}}";
    const { output } = await step(p, `run-operation databricks_copy_into --debug --args '${args}'`);
    assert.match(
      output,
      /copy into \S+tagged`?\s+from '\/in'\s+with \(credential \(\*+\)\)\s+fileformat = csv\s+pattern = 'p'/,
    );
  });
});
