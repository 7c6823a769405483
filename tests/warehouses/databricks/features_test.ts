import assert from "node:assert/strict";
import { lines, step } from "../../macros/project.ts";
import { testProject } from "../../support/mod.ts";
import { onWarehouse } from "../database.ts";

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
