import assert from "node:assert/strict";
import { testProject } from "../support/mod.ts";
import { lines, model, relationsIn, rowsOf, step } from "./project.ts";

const POSTGRES = { adapter: "postgres" } as const;

Deno.test("a materialized view is refreshed, and rebuilt under its readers", async () => {
  await using project = await testProject({
    "models/base.sql": model("materialized='incremental'", "select {{ v }} as id"),
    "models/Cached.sql": model(
      "materialized='table' if v in (1, 5) else 'materialized_view'",
      "select id, {{ v }} as built from {{ ref('base') }}",
    ),
    "models/reader.sql": "select count(*) as n, max(built) as built from {{ ref('Cached') }}",
  }, POSTGRES);
  const commands = ["run", "run", "run", "run --full-refresh -s Cached+", "run"];
  for (const [index, row] of ["1|1", "2|2", "3|2", "3|4", "4|5"].entries()) {
    await step(project, commands[index], index + 1);
    assert.deepEqual(await rowsOf(project, "reader"), [row]);
  }
});

Deno.test("on_configuration_change applies, skips or refuses a new index", async () => {
  const view = (policy: string) =>
    model(
      `materialized='materialized_view', on_configuration_change='${policy}',
       indexes=[{'columns': ['id'], 'type': 'btree' if v == 1 else 'hash'}]`,
      "select 1 as id",
    );
  await using project = await testProject({
    "models/applied.sql": view("apply"),
    "models/skipped.sql": view("continue"),
    "models/refused.sql": view("fail"),
  }, POSTGRES);
  await step(project, "run");
  assert.match((await step(project, "run -s applied skipped", 2)).output, /skipped" has changed/);
  await step(project, "run -s refused", 2, ["refused"]);
  assert.deepEqual(
    await lines(
      project,
      `select tablename, split_part(indexdef, 'USING ', 2) from pg_indexes where schemaname = 'analytics'`,
    ),
    ["applied|hash (id)", "refused|btree (id)", "skipped|btree (id)"],
  );
});

Deno.test("grants follow the config, and a grantee is only ever a name", async () => {
  const id = crypto.randomUUID().slice(0, 8);
  const [plain, odd] = [`reader_${id}`, `Odd-${id}; select 1`];
  const grants = `grants={'select': [['${plain}', 'public'], ['${odd}'], []][v - 1]}`;
  const kinds = ["incremental", "table", "view"];
  await using project = await testProject(
    Object.fromEntries(kinds.map((kind) => [
      `models/a_${kind}.sql`,
      model(`materialized='${kind}', ${grants}`, "select 1 as id"),
    ])),
    POSTGRES,
  );
  await project.query(`create role ${plain}; create role "${odd}"`);
  for (const [index, grantees] of [["PUBLIC", plain], [odd], []].entries()) {
    await step(project, "run", index + 1);
    assert.deepEqual(
      await lines(
        project,
        `select table_name, grantee from information_schema.table_privileges
         where table_schema = 'analytics' and grantee != 'postgres'`,
      ),
      kinds.flatMap((kind) => grantees.map((grantee) => `a_${kind}|${grantee}`)),
    );
  }
  await project.query(`drop role ${plain}, "${odd}"`);
});

Deno.test("columns are described as information_schema describes them", async () => {
  await using project = await testProject({
    "macros/describe.sql": `{% macro describe() %}
      {% for c in adapter.get_columns_in_relation(api.Relation.create(schema='public', identifier="it's")) %}
        {{ print('<' ~ [c.name, c.dtype, c.char_size, c.numeric_precision, c.numeric_scale] | join('|') ~ '>') }}
      {% endfor %}
    {% endmacro %}`,
  }, POSTGRES);
  await project.query(`create type mood as enum ('ok'); create domain code as varchar(5);
    create table "it's" (a int[], b mood, c code, d char(3), e numeric, f numeric(9, 2), g varchar,
      h bit(3), i jsonb, j int2, k int8, l real, m float8, n timestamptz(3), o text, p name, q int)`);
  const expected = await lines(
    project,
    `select column_name, data_type, character_maximum_length, numeric_precision, numeric_scale
     from information_schema.columns where table_name = 'it''s'`,
  );
  const { output } = await step(project, "run-operation describe");
  assert.deepEqual(output.replaceAll("None", "-").match(/(?<=<).*(?=>)/g), expected);
});

Deno.test("names of the greatest length leave room for the work tables", async () => {
  const name = "n".repeat(63);
  await using project = await testProject({
    [`models/${name}.sql`]: model(
      "materialized='incremental', unlogged=true",
      "select {{ v }} as id",
    ),
  }, POSTGRES);
  await step(project, "run");
  await step(project, "run --full-refresh", 2);
  await step(project, "run", 3);
  assert.deepEqual(await rowsOf(project, name), ["2", "3"]);
  assert.deepEqual(
    await lines(project, "select relpersistence from pg_class where relname like 'nnn%'"),
    ["u"],
  );
});

Deno.test("a SQL function has its defaults, its volatility and its exact body", async () => {
  await using project = await testProject({
    "functions/label.sql": "select n || $$ $ $$ || unit -- joined",
    "functions/label.yml": `functions:
      - name: label
        config: {volatility: deterministic}
        arguments: [{name: n, data_type: int}, {name: unit, data_type: text, default_value: "'m'"}]
        returns: {data_type: text}`,
    "models/a.sql": "select {{ function('label') }}(3) as text",
  }, POSTGRES);
  await step(project, "build");
  await step(project, "build");
  assert.deepEqual(await rowsOf(project, "a"), ["3 $ m"]);
  assert.deepEqual(
    await lines(project, "select provolatile from pg_proc where proname = 'label'"),
    ["i"],
  );
});

Deno.test("a clone is a view of the original, and spares what exists", async () => {
  await using project = await testProject({
    "models/a.sql": model("materialized='table'", "select {{ v }} as id"),
    "models/b.sql": model("materialized='table'", "select {{ v }} as id"),
  }, POSTGRES);
  await step(project, "run --target prod --target-path state");
  await step(project, "run -s b", 2);
  await step(project, "clone --state state");
  assert.deepEqual(await relationsIn(project), ["a|VIEW", "b|BASE TABLE"]);
  await step(project, "clone --state state --full-refresh");
  assert.deepEqual(await rowsOf(project, "b"), ["1"]);
});
