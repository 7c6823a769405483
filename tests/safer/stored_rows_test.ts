import assert from "node:assert/strict";
import { lines, model, relationsIn, rowsOf, step, testOnBoth } from "../macros/project.ts";
import { testProject } from "../support/mod.ts";

const incremental = (config: string, sql: string) =>
  model(`materialized='incremental', ${config}`, sql);

const EVENTS = model(
  "materialized='table', event_time='at_time'",
  `select n as id, timestamp '2024-01-01 06:00' + (n - 1) * interval '12 hours' as at_time
  from generate_series(1, 8) as t(n)`,
);
const ALL_EVENTS = ["1", "2", "3", "4", "5", "6", "7", "8"];
const days = (first: number) => `--event-time-start 2024-01-0${first} --event-time-end 2024-01-05`;
const batched = (columns = "") =>
  incremental(
    `incremental_strategy='microbatch', event_time='at_time', batch_size='day', begin='2024-01-01',
      unique_key='id' if target.type == 'postgres' else none`,
    `select * ${columns} from {{ ref('events') }}`,
  );

Deno.test("neither a hook nor a strategy deletes the rows that a run did not read", async () => {
  const events = "select * from {{ ref('events') }}";
  await using project = await testProject({
    "models/events.sql": EVENTS,
    "models/hooked.sql": incremental(
      `unique_key='id', post_hook=["create or replace table analytics.notes as select {{ var('v') }}",
        "delete from {{ this }} where id not in (select id from {{ ref('events') }})"]`,
      events,
    ),
    "models/mirrored.sql": incremental(
      `incremental_strategy='merge', unique_key='id',
        merge_clauses={'when_not_matched': [{'action': 'insert'}, {'by': 'source', 'action': 'delete'}]}`,
      events,
    ),
    "models/own.sql": incremental("incremental_strategy='own'", events),
    "models/daily.sql": batched(),
    "models/broken.sql": incremental(
      "",
      "select id {{ ', at_time' if v == 1 }} from {{ ref('events') }}",
    ),
    "macros/own.sql": `{% macro get_incremental_own_sql(it) %}
      delete from {{ it.target_relation }}; insert into {{ it.target_relation }} from {{ it.temp_relation }}
    {% endmacro %}`,
  });
  await step(project, `run ${days(1)}`);
  // A dry run still finds that a model no longer fits its table.
  const dry = await step(project, `run ${days(4)} --empty --exclude events`, 2, ["broken"]);
  assert.match(dry.output, /--empty leaves out a hook that writes to hooked/);
  assert.deepEqual(await rowsOf(project, "notes"), ["2"]);
  await step(
    project,
    "run -s mirrored daily --sample '{start: 2024-01-01 12:00, end: 2024-01-02 12:00}'",
  );
  for (const name of ["hooked", "mirrored", "own", "daily"]) {
    assert.deepEqual(await rowsOf(project, name, "id"), ALL_EVENTS, name);
  }
});

testOnBoth("the next run finishes a backfill, and leaves no record of it", async (adapter) => {
  await using project = await testProject({
    "models/events.sql": EVENTS,
    "models/daily.sql": batched(", cast(case when id = {{ v }} then 'x' else '1' end as int) as n"),
  }, { adapter });
  await step(project, `run ${days(1)}`, 3, ["daily"]);
  const waiting = () => rowsOf(project, "daily__dbt_backfill", "batch_start::text");
  assert.deepEqual(await waiting(), ["2024-01-02 00:00:00"]);

  // As on another machine.
  project.remove("target");
  await step(project, `run -s daily ${days(4)} --empty`, 0);
  const stuck = await step(project, `run -s daily ${days(4)}`, 3, ["daily"]);
  assert.equal(stuck.results.daily.batch_results.successful.length, 1);
  assert.deepEqual(await waiting(), ["2024-01-02 00:00:00"]);

  const { output } = await step(project, `run -s daily ${days(4)}`, 0);
  assert.match(output, /Finishing an earlier backfill of analytics.daily: 1 batch left/);
  assert.deepEqual(await rowsOf(project, "daily", "id"), ALL_EVENTS);
  assert.deepEqual(await relationsIn(project), ["daily|BASE TABLE", "events|BASE TABLE"]);
});

testOnBoth("faulty keys are named in every run, which runs each query once", async (adapter) => {
  const rows = (values: string) =>
    `select id, part::text as part, max(nextval('calls')) over () as calls from (values ${values}) t(id, part)`;
  const twice = rows("(1, 'a'), (1, 'a'), (2, 'b')");
  const snapshot = (name, key, sql) =>
    `{% snapshot ${name} %}{{ config(unique_key=${key}, strategy='check', check_cols=['part']) }}
    ${sql}{% endsnapshot %}`;
  await using project = await testProject({
    "models/listed.sql": incremental(
      "unique_key='id, part' if target.type == 'postgres' else ['id', 'part']",
      twice,
    ),
    "models/computed.sql": incremental(`unique_key="part || 'x'"`, twice),
    "models/appended.sql": incremental("unique_key='id', incremental_strategy='append'", twice),
    "models/sound.sql": incremental("unique_key='ID'", rows("(1, 'a'), (2, 'a'), (3, 'a')")),
    "snapshots/unchanged.sql": snapshot("unchanged", "['id', 'part']", twice),
    "snapshots/nameless.sql": snapshot("nameless", "'part'", rows("(1, null), (2, 'a'), (3, 'b')")),
  }, { adapter });
  await project.query("create sequence calls");
  async function warnings(flags = "") {
    const { events } = await step(project, `build ${flags}`);
    return events.filter(({ info }) => info.name.endsWith("UniqueKey"))
      .map(({ info }) => / (\w+ is .*?)\. /.exec(info.msg)[1]).sort();
  }
  const always = [
    "listed is not unique: 2 rows have id = 1, part = a",
    "nameless is null in a row (part = null)",
    "unchanged is not unique: 2 rows have id = 1, part = a",
  ];
  assert.deepEqual(await warnings(), always);
  assert.deepEqual(await warnings("--warn-error"), [
    "computed is not unique: 2 rows have part || 'x' = ax",
    ...always,
  ]);
  assert.deepEqual(await lines(project, "select nextval('calls')"), [`${2 * 6 * 3 + 1}`]);
});
