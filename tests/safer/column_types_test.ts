import assert from "node:assert/strict";
import { fittingType } from "../../lib/adapters/template/column_types.ts";
import { lines, model, rowsOf, step, testOnBoth } from "../macros/project.ts";
import { testProject } from "../support/mod.ts";

Deno.test("a column's new type holds all that its old one did", () => {
  for (
    const [stored, incoming, fitting] of [
      ["numeric(10,3)", "numeric(8,1)", "numeric(10,3)"],
      ["numeric(10,3)", "numeric(10,1)", "numeric(12,3)"],
      ["DECIMAL(38,0)", "DECIMAL(5,2)", "DECIMAL(38,2)"],
      ["numeric", "integer", "numeric"],
      ["numeric(5,3)", "integer", "numeric(13,3)"],
      ["integer", "numeric(10,0)", "numeric(10,0)"],
      ["bigint", "integer", "bigint"],
      ["NUMBER(38,0)", "NUMBER(1,0)", "NUMBER(38,0)"],
      ["double precision", "real", "double precision"],
      ["timestamp(3) without time zone", "date", "timestamp(3) without time zone"],
      ["timestamp without time zone", "timestamp with time zone", "timestamp with time zone"],
      ["text", "character varying(300)", "text"],
      ["bigint[]", "integer[]", "bigint[]"],
      ["text", "bigint", "bigint"],
    ]
  ) assert.equal(fittingType(stored, incoming), fitting, `${stored} and ${incoming}`);
});

const changing = (policy: string, first: string, then: string) =>
  model(
    `materialized='incremental', on_schema_change='${policy}'`,
    `select {{ v }} as v {% if v == 1 %} ${first} {% else %} ${then} {% endif %}`,
  );
const retyped = (first: string, then: string) =>
  changing("sync_all_columns", `, ${first} as "The value", 1 as spare`, `, ${then} as "The value"`);

testOnBoth("a changed type is cast, or refused with nothing changed", async (adapter) => {
  const refused = {
    word: retyped("'five'::text", "5"),
    fraction: retyped("'2.7'::text", "5"),
    inexact: retyped("2.345::float8", "5.1::numeric(8, 1)"),
    hour: retyped("'2020-01-01 12:00'::text", "date '2020-01-02'"),
    elements: retyped("array['x']", "array[1]"),
  };
  const kept = {
    padded: retyped("'007'::text", "5"),
    exact: retyped("2.5::float8", "5.1::numeric(8, 1)"),
    moment: retyped("timestamp '2020-01-01 12:00'", "date '2020-01-02'"),
    longer: retyped("array[1]", "array[9999999999]"),
    unlimited: changing(
      "fail",
      `, repeat('x', 400) as "The value"`,
      `, 'y'::varchar(300) as "The value"`,
    ),
  };
  await using project = await testProject({
    ...Object.fromEntries(
      Object.entries({ ...refused, ...kept }).map(([name, sql]) => [`models/${name}.sql`, sql]),
    ),
    "snapshots/finer.sql": `{% snapshot finer %}
      {{ config(unique_key='id', strategy='check', check_cols='all') }}
      select 1 as id, {{ 2 if var('v') == 1 else 2.5 }} as size {% endsnapshot %}`,
  }, { adapter });
  await step(project, "build");
  const { results } = await step(project, "build", 2, Object.keys(refused));
  for (const name of Object.keys(refused)) {
    assert.match(results[name].message, /Cannot change the column "The value"/);
    assert.deepEqual(await rowsOf(project, name, "v, spare"), ["1|1"]);
  }
  const values = (name) => rowsOf(project, name, `"The value"::text`);
  assert.deepEqual(await values("padded"), ["5", "7"]);
  assert.deepEqual(await values("exact"), ["2.5", "5.1"]);
  assert.deepEqual(await values("moment"), ["2020-01-01 12:00:00", "2020-01-02 00:00:00"]);
  assert.match((await values("longer")).join(), /9999999999/);
  assert.deepEqual(await values("unlimited"), ["x".repeat(400), "y"]);

  await step(project, "snapshot", 2);
  assert.deepEqual(await rowsOf(project, "finer", "size::float8"), ["2", "2.5"]);
});

Deno.test("a new column gets exactly its type on Postgres", async () => {
  const types = [
    "character(5)",
    "character varying(7)[]",
    "numeric(6,2)[]",
    "timestamp(3) with time zone",
    "bit(3)",
    "mood",
    "positive",
  ];
  const added = types.map((type, at) => `, null::${type} as c${at}`).join("");
  await using project = await testProject({
    "models/grown.sql": changing("append_new_columns", "", added),
    "snapshots/history.sql": `{% snapshot history %}
      {{ config(unique_key='v', strategy='check', check_cols='all') }}
      select 1 as v {% if var('v') == 2 %} ${added} {% endif %} {% endsnapshot %}`,
  }, { adapter: "postgres" });
  await project.query(
    "create type mood as enum ('calm'); create domain positive int check (value > 0)",
  );
  for (const v of [1, 2]) await step(project, "build", v);
  for (const name of ["grown", "history"]) {
    const stored = await lines(
      project,
      `select format_type(atttypid, atttypmod) from pg_attribute
      where attrelid = 'analytics.${name}'::regclass and attname ~ '^c\\d'`,
    );
    assert.deepEqual(stored, types.toSorted(), name);
  }
});
