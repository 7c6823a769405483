import assert from "node:assert/strict";
import { testProject } from "../support/mod.ts";
import { columnsOf, model, rowsOf, step, testOnBoth } from "./project.ts";

const ROWS = `select * from (values
  {% if v == 1 %} (1, 'a', 'old'), (2, 'a', 'old') {% else %} (1, 'b', 'new'), (2, 'a', 'new') {% endif %}
) t(id, part, note)`;
const APPENDED = ["1|a|old", "1|b|new", "2|a|new", "2|a|old"];
const REPLACED = ["1|b|new", "2|a|new"];
const BY_BOTH_KEYS = ["1|a|old", "1|b|new", "2|a|new"];
const MERGE = "incremental_strategy='merge'";

/** Each config, and the rows after the second run. */
const STRATEGIES: [config: string, rows: string[]][] = [
  ["", APPENDED],
  ["unique_key=[]", APPENDED],
  ["incremental_strategy='append', unique_key='id'", APPENDED],
  ["unique_key='id'", REPLACED],
  ["unique_key=['id', 'part']", BY_BOTH_KEYS],
  ["unique_key='id', incremental_predicates=['id > 1']", BY_BOTH_KEYS],
  [MERGE, APPENDED],
  [`${MERGE}, unique_key='id'`, REPLACED],
  [`${MERGE}, unique_key=['id', 'part']`, BY_BOTH_KEYS],
  [`${MERGE}, unique_key='id', predicates=['DBT_INTERNAL_DEST.id > 1']`, BY_BOTH_KEYS],
  [`${MERGE}, unique_key='id', merge_update_columns=['note']`, ["1|a|new", "2|a|new"]],
  [`${MERGE}, unique_key='id', merge_exclude_columns=['NOTE']`, ["1|b|old", "2|a|old"]],
  ["incremental_strategy='first'", ["1|a|old", "1|b|new", "2|a|old"]],
  ["full_refresh=true", REPLACED],
];

testOnBoth("each strategy combines the new rows with the old", async (adapter) => {
  await using project = await testProject({
    ...Object.fromEntries(STRATEGIES.map(([config], i) => [
      `models/m${i}.sql`,
      model(`materialized='incremental', ${config}`, ROWS),
    ])),
    "macros/first.sql": `{% macro get_incremental_first_sql(arguments) %}
      insert into {{ arguments.target_relation }} select * from {{ arguments.temp_relation }} where id = 1
    {% endmacro %}`,
  }, { adapter });
  await step(project, "run");
  await step(project, "run", 2);
  for (const [i, [config, rows]] of STRATEGIES.entries()) {
    assert.deepEqual(await rowsOf(project, `m${i}`), rows, config);
  }
});

testOnBoth("is_incremental is true only when rows are being added", async (adapter) => {
  const sql = "select {{ v }} as id, {{ is_incremental() }} as adding";
  await using project = await testProject({
    "models/a.sql": model("materialized='incremental'", sql),
    "models/kept.sql": model("materialized='incremental', full_refresh=false", sql),
  }, { adapter });
  await step(project, "run");
  await step(project, "run --full-refresh", 2);
  assert.deepEqual(await rowsOf(project, "a"), ["2|false"]);
  assert.deepEqual(await rowsOf(project, "kept"), ["1|false", "2|true"]);
});

testOnBoth("on_schema_change decides what happens to changed columns", async (adapter) => {
  const added = `select 1 as id, 1 as gone {% if v > 1 %}, 2 as "New one"{% endif %}`;
  const changed = `select 1 as id, {{ '1 as gone' if v == 1 else '2 as "New one"' }}`;
  const incremental = (config: string, sql: string) =>
    model(`materialized='incremental', ${config}`, sql);
  await using project = await testProject({
    "models/ignored.sql": incremental("", added),
    "models/merged.sql": incremental(`${MERGE}, unique_key='id'`, added),
    "models/appended.sql": incremental("on_schema_change='append_new_columns'", changed),
    "models/synced.sql": incremental("on_schema_change='sync_all_columns'", changed),
    "models/retyped.sql": incremental(
      "on_schema_change='sync_all_columns'",
      "select {{ 1 if v == 1 else 9999999999 }} as id",
    ),
    "models/refused.sql": incremental("on_schema_change='fail'", changed),
    "models/undone.sql": incremental(
      "on_schema_change='sync_all_columns', unique_key='missing'",
      changed,
    ),
    "models/widened.sql": incremental("", "select repeat('x', {{ v }})::varchar({{ v }}) as word"),
  }, { adapter });
  await step(project, "run");
  const run = await step(project, "run", 2, ["refused", "undone"]);
  assert.match(run.output, /New in the model: New one\s+Gone from the model: gone/);
  for (const name of ["ignored", "merged", "refused", "undone"]) {
    assert.deepEqual(await columnsOf(project, name), ["id", "gone"], name);
  }
  assert.deepEqual(await rowsOf(project, "appended"), ["1|-|2", "1|1|-"]);
  assert.deepEqual(await columnsOf(project, "synced"), ["id", "New one"]);
  assert.deepEqual(await rowsOf(project, "retyped"), ["1", "9999999999"]);
  assert.deepEqual(await rowsOf(project, "widened"), ["x", "xx"]);
});

Deno.test("columns are not dropped when those of the new rows cannot be read", async () => {
  await using project = await testProject({
    "models/a.sql": model(
      "materialized='incremental', on_schema_change='sync_all_columns'",
      "select 1 as id",
    ),
    "macros/blind.sql": `{% macro get_columns_in_relation(relation) %}
      {{ return(dbt.get_columns_in_relation(relation) if relation.schema else []) }}
    {% endmacro %}`,
  });
  await step(project, "run");
  assert.match((await step(project, "run", 2, ["a"])).output, /the database lists none/);
  assert.deepEqual(await rowsOf(project, "a"), ["1"]);
});

testOnBoth("a microbatch run rewrites only the batches in its window", async (adapter) => {
  await using project = await testProject({
    "models/events.sql": model(
      "materialized='table', event_time='moment'",
      `select id, timestamp '2020-01-01' + id * interval '1 day' as moment, {{ v }} as version
       from (values (0), (1), (2)) t(id)`,
    ),
    "models/daily.sql": model(
      `materialized='incremental', incremental_strategy='microbatch', event_time='moment',
       begin='2020-01-01', batch_size='day', unique_key=${
        adapter === "postgres" ? "'id'" : "none"
      }`,
      "select * from {{ ref('events') }}",
    ),
  }, { adapter });
  await step(project, "run --event-time-start 2020-01-01 --event-time-end 2020-01-04");
  await step(project, "run --event-time-start 2020-01-02 --event-time-end 2020-01-03", 2);
  assert.deepEqual(await rowsOf(project, "daily", "id, version"), ["0|1", "1|2", "2|1"]);
});
