import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { lines, model, step } from "../macros/project.ts";
import { type TestProject, testProject } from "../support/mod.ts";
import { newSchema, onSpark, WITH_ICEBERG } from "./database.ts";

const table = (config: string, sql: string) => model(`materialized='table', ${config}`, sql);
const incremental = (config: string, sql: string) =>
  model(`materialized='incremental', ${config}`, sql);
const rows = (p: TestProject, name: string) => lines(p, `select * from ${name}`);
const FAILS_LATE =
  "select id, if({{ v }} = 2, raise_error('late ' || id), '{{ v }}') as v from range(1)";
const CATALOGS = `catalogs:
  - name: archive
    write_integrations: [{ name: main, catalog_type: hive_metastore, file_format: orc }]`;

async function details(p: TestProject, name: string): Promise<Record<string, unknown>> {
  const described = await p.query(`describe extended ${name}`);
  return Object.fromEntries(described.map((row) => [row.col_name, row.data_type]));
}

Deno.test("a table is laid out as its config or its catalog says", async () => {
  await using p = await testProject({
    "catalogs.yml": CATALOGS,
    "models/laid_out.sql": table(
      `file_format='parquet', partition_by=['day'], clustered_by='id', buckets=2,
      tblproperties={'owned.by': "it's us", 'kept': true}, options={'compression': 'gzip'},
      persist_docs={'columns': true}, sql_header="set spark.sql.session.timeZone = Asia/Tokyo"`,
      "select 'a' as day, 1 as id, current_timezone() as zone",
    ),
    "models/laid_out.yml":
      "models: [{name: laid_out, columns: [{name: day, description: a}, {name: id, description: b}]}]",
    "models/plain.sql": table("", "select current_timezone() as zone"),
    "models/archived.sql": table("catalog_name='archive'", "select 1 as id"),
    "models/own_format.sql": table("catalog_name='archive', file_format='json'", "select 1 as id"),
    "models/as_csv.sql": table("file_format='csv'", "select 1 as id"),
    "models/as_hive.sql": table("file_format='hive'", "select 1 as id"),
  }, { adapter: onSpark() });
  await step(p, "run");
  const laidOut = await details(p, "laid_out");
  assert.deepEqual([laidOut["Num Buckets"], laidOut["Bucket Columns"]], ["2", "[`id`]"]);
  assert.match(String(laidOut["Table Properties"]), /kept=true, owned.by=it's us/);
  assert.match(String(laidOut["Storage Properties"]), /compression=gzip/);
  assert.deepEqual(await lines(p, "show partitions laid_out"), ["day=a"]);
  assert.deepEqual(await rows(p, "laid_out"), ["1|Asia/Tokyo|a"]);
  assert.deepEqual(await rows(p, "plain"), ["UTC"]);
  const providers = [];
  for (const name of ["plain", "archived", "own_format", "as_csv", "as_hive"]) {
    providers.push((await details(p, name)).Provider);
  }
  assert.deepEqual(providers, ["parquet", "orc", "json", "csv", "hive"]);
});

Deno.test("a model changes between a Parquet table and a view with properties", async () => {
  const config = "materialized='view' if v == 2 else 'table', tblproperties={'turn': v}";
  await using p = await testProject({ "models/a.sql": model(config, "select {{ v }} as v") }, {
    adapter: onSpark(),
  });
  for (const [v, type] of [[1, "MANAGED"], [2, "VIEW"], [3, "MANAGED"]] as const) {
    await step(p, "run", v);
    const found = await details(p, "a");
    assert.deepEqual([found.Type, await rows(p, "a")], [type, [`${v}`]]);
    assert.match(String(found["Table Properties"]), new RegExp(`turn=${v}`));
  }
});

Deno.test("a table at a location is rebuilt over its own files, and never over others", async () => {
  await using p = await testProject({
    "models/placed.sql": table("location_root=var('root')", "select {{ v }} as v"),
    "models/intruder.sql": table("location_root=var('root')", "select 1 as v"),
    "seeds/sown.csv": "id\n1\n",
    "lake/intruder/precious.txt": "mine",
  }, { adapter: onSpark() });
  p.write(
    "dbt_project.yml",
    `{name: test, profile: test, vars: {root: "${p.root}/lake/"}, seeds: {+location_root: "${p.root}/lake"}}`,
  );
  assert.match((await step(p, "build", 1, ["intruder"])).output, /non-empty directory/);
  await step(p, "build --exclude intruder", 2);
  assert.deepEqual([await rows(p, "placed"), await rows(p, "sown")], [["2"], ["1"]]);
  assert.ok(existsSync(p.path("lake/placed/_SUCCESS")));
  assert.equal(p.read("lake/intruder/precious.txt"), "mine");
});

Deno.test("insert_overwrite replaces the partitions that it writes, or else the table", async () => {
  const overwrite = "incremental_strategy='insert_overwrite'";
  await using p = await testProject({
    "models/by_day.sql": incremental(
      `${overwrite}, partition_by='day', on_schema_change='append_new_columns'`,
      "select explode(array(0, {{ v }})) as day, {{ v }} as v, 'x' as only_{{ v }}",
    ),
    "models/whole.sql": incremental(
      overwrite,
      "select {{ '(select max(v) from ' ~ this ~ ') + 1' if is_incremental() else 1 }} as v",
    ),
    "models/late_partitions.sql": incremental(
      `${overwrite}, partition_by='day' if v > 1 else none`,
      "select {{ v }} as v, {{ v }} as day",
    ),
  }, { adapter: onSpark() });
  await step(p, "run");
  assert.match((await step(p, "run", 2, ["late_partitions"])).output, /has no partitions/);
  assert.deepEqual(
    await lines(p, "select day, v, only_1, only_2 from by_day"),
    ["0|2|-|x", "1|1|x|-", "2|2|-|x"],
  );
  assert.deepEqual([await rows(p, "whole"), await rows(p, "late_partitions")], [["2"], ["1|1"]]);
  assert.equal((await p.query("show tables")).length, 3);
});

Deno.test("what a format cannot do is refused, with the way out", async () => {
  const sync = "on_schema_change='sync_all_columns'";
  await using p = await testProject({
    "models/merged.sql": incremental("incremental_strategy='merge', file_format='orc'", "select 1"),
    "models/deleting.sql": incremental("incremental_strategy='delete+insert'", "select 1"),
    "models/batched.sql": incremental(
      "incremental_strategy='microbatch', event_time='t', batch_size='year', begin='2024-01-01'",
      "select 1",
    ),
    "models/unbucketed.sql": table("clustered_by='id'", "select 1 as id"),
    "models/uncatalogued.sql": table("catalog_name='nowhere'", "select 1 as id"),
    "snapshots/history.sql": `{% snapshot history %}
      {{ config(unique_key='id', strategy='check', check_cols='all') }} select 1 as id {% endsnapshot %}`,
    "models/later/shrinking.sql": incremental(sync, "select 1 as id, 1 as only_{{ v }}"),
    "models/later/converted.sql": incremental(
      "incremental_strategy='merge' if v > 1 else 'append', file_format='iceberg' if v > 1 else 'orc'",
      "select 1 as id",
    ),
  }, { adapter: onSpark() });
  const refusals = {
    merged: /"merge" needs a table format.*"orc". Set it to delta, iceberg or hudi/,
    deleting: /"delete\+insert" does not work on spark/,
    batched: /needs partition_by/,
    unbucketed: /needs the number of buckets/,
    uncatalogued: /no catalog "nowhere"/,
    history: /A snapshot needs a table format.*not set/,
    shrinking: /Cannot drop only_1 from .*stored as parquet.*--full-refresh/,
    converted: /Cannot merge into .*stored as orc.*--full-refresh/,
  };
  await step(p, "run -s later");
  const { results } = await step(p, "build", 2, Object.keys(refusals));
  for (const [name, expected] of Object.entries(refusals)) {
    assert.match(results[name].message!, expected);
  }
});

Deno.test("a query that fails as it runs costs only a table that must be dropped first", async () => {
  await using p = await testProject({
    "models/in_parquet.sql": table("", FAILS_LATE),
    "models/in_iceberg.sql": table("file_format='iceberg'", FAILS_LATE),
    "models/appended.sql": incremental("", FAILS_LATE),
    "models/overwritten.sql": incremental(
      "incremental_strategy='insert_overwrite', partition_by='v'",
      FAILS_LATE,
    ),
  }, { adapter: onSpark(WITH_ICEBERG) });
  const kept = ["appended", "in_iceberg", "overwritten"];
  await step(p, "run");
  const { results } = await step(p, "run", 2, [...kept, "in_parquet"]);
  for (const { message } of Object.values(results)) {
    assert.match(message!, /late 0/);
    assert.doesNotMatch(message!, /\bat org\.|Exception/);
  }
  assert.deepEqual((await p.query("show tables")).map((row) => row.tableName).sort(), kept);
  for (const name of kept) assert.deepEqual(await lines(p, `select v from ${name}`), ["1"]);
  await step(p, "run -s in_parquet", 3);
  assert.deepEqual(await rows(p, "in_parquet"), ["0|3"]);
});

Deno.test("a schema may name another catalog, where Iceberg tables follow their model's columns", async () => {
  const schema = `lake.${newSchema()}`;
  await using p = await testProject({
    "seeds/ids.csv": "id\n1\n",
    "models/Synced.sql": incremental(
      "incremental_strategy='merge', unique_key=['id'], on_schema_change='sync_all_columns'",
      `select id, cast({{ v }} as {{ 'int' if v == 1 else 'bigint' }}) as v, 'x' as only_{{ v }}
      from {{ ref('ids') }}`,
    ),
    "models/by_day.sql": incremental(
      "incremental_strategy='insert_overwrite', partition_by='days(at)'",
      "select timestamp '2024-01-0{{ v }} 00:00:00' as at",
    ),
    "snapshots/history.sql": `{% snapshot history %}
      {{ config(unique_key='id', strategy='check', check_cols='all', file_format='iceberg') }}
      select 1 as id, 'x' as only_{{ var('v') }} {% endsnapshot %}`,
  }, {
    adapter: onSpark({ schema }),
    project: "models: {+file_format: iceberg}\nseeds: {+file_format: iceberg}\n" +
      "quoting: {schema: true, identifier: true}",
  });
  for (const v of [1, 2]) await step(p, "build", v);
  assert.deepEqual(await lines(p, "describe Synced"), [
    "id|bigint|-",
    "only_2|string|-",
    "v|bigint|-",
  ]);
  assert.deepEqual(await rows(p, "Synced"), ["1|2|x"]);
  assert.equal((await rows(p, "by_day")).length, 2);
  assert.deepEqual(await lines(p, "select only_1, only_2 from history"), ["-|x", "x|-"]);
});

Deno.test("seeds and fixtures take Spark's own types, and a value that does not fit fails", async () => {
  await using p = await testProject({
    "seeds/typed.csv": `price,tags,huge\n1.25,"[1,2]",${"9".repeat(30)}\n`,
    "seeds/unfit.csv": "amount\n1\noops\n",
    "models/nested.sql":
      "select price, tags, named_struct('a', size(tags), 'b', 'x') as s from {{ ref('typed') }}",
    "models/checked.sql": table("contract={'enforced': true}", "select 1 as id"),
    "models/properties.yml": `
models: [{name: checked, columns: [{name: id, data_type: int, constraints: [{type: not_null}]}]}]
unit_tests:
  - name: counts
    model: nested
    given: [{input: "ref('typed')", rows: [{price: 2.5, tags: "array(1, 2, 3)"}]}]
    expect: {rows: [{price: 2.5, s: "named_struct('a', 3, 'b', 'x')"}]}`,
  }, {
    adapter: onSpark(),
    project: 'seeds: {+column_types: {price: "decimal(5,2)", tags: array<int>, amount: int}}',
  });
  const { output, statuses } = await step(p, "build", 1, ["unfit"]);
  assert.match(output, /The column "amount" of type int cannot hold: oops/);
  assert.match(output, /spark does not enforce not_null/);
  assert.equal(statuses["nested.counts"], "pass");
  assert.deepEqual(await lines(p, "select price, tags, string(huge) from typed"), [
    `1.25|[1,2]|${"9".repeat(30)}`,
  ]);
});

Deno.test("a header runs once for each build, before anything reads the query", async () => {
  const config =
    `sql_header="create temporary view given as select 1 as id", contract={'enforced': true}`;
  await using p = await testProject({
    "models/headed.sql": table(config, "select id from given"),
    "models/headed.yml": "models: [{name: headed, columns: [{name: id, data_type: int}]}]",
  }, { adapter: onSpark() });
  for (const v of [1, 2]) await step(p, "run", v);
  assert.deepEqual(await rows(p, "headed"), ["1"]);
});

Deno.test("listagg orders by several keys, with nulls where they are asked for", async () => {
  const ordered = (order: string) => `{{ listagg('w', "''", "order by ${order}") }}`;
  await using p = await testProject({
    "models/words.sql": `select ${ordered("a, b desc")} as x, ${
      ordered("a desc nulls first, w")
    } as y,
      ${ordered("concat(w, ',') desc")} as z, {{ listagg('nullif(w, w)') }} as nothing
      from values (1, 1, 'p'), (1, 2, 'q'), (null, 0, 'r'), (2, 0, 's') t(a, b, w)`,
  }, { adapter: onSpark() });
  await step(p, "run");
  assert.deepEqual(await rows(p, "words"), ["rqps|rspq|srqp|-"]);
});
