import assert from "node:assert/strict";
import { rowDiff } from "../../lib/runners/jobs/row_diff.ts";
import { testProject } from "../support/mod.ts";

const MODELS = {
  "models/base.sql": "select 1 as id, 'a'::text as label",
  "models/copy.sql": "select * from {{ ref('base') }}",
  "models/after.sql": "select * from {{ ref('copy') }}",
};

const unitTest = (name, given, expect, more = "") =>
  `  - { name: ${name}, model: copy, given: [${given}], expect: ${expect}, ${more} }\n`;
const base = (fixture) => `{ input: "ref('base')", ${fixture} }`;

for (const adapter of ["postgres", "duckdb"]) {
  Deno.test(`fixtures of every format stand in for a model's inputs on ${adapter}`, async () => {
    const expected = "{ rows: [{ id: 2, label: null }, { id: 1, label: x }] }";
    await using project = await testProject({
      ...MODELS,
      "tests/fixtures/two.csv": "id,label\n1,x\n2,\n",
      "models/tests.yml": "unit_tests:\n" +
        unitTest("dict", base("rows: [{ id: 1, label: x }, { id: 2 }]"), expected) +
        unitTest("csv", base('format: csv, rows: "id,label\\n1,x\\n2,"'), expected) +
        unitTest("file", base("format: csv, fixture: two"), "{ format: csv, fixture: two }") +
        unitTest(
          "sql",
          base("format: sql, rows: \"select 1 id, 'x' as label union select 2, null\""),
          expected,
        ) +
        unitTest("empty", base("rows: []"), "{ rows: [] }") +
        unitTest("twice", base("rows: [{ id: 1 }, { id: 1 }]"), "{ rows: [{ id: 1 }] }") +
        unitTest("unfed", "", "{ rows: [] }"),
    }, { adapter });
    await project.run("run");
    const { statuses, results } = await project.run("test");
    const passed = { dict: "pass", csv: "pass", file: "pass", sql: "pass", empty: "pass" };
    const named = Object.entries({ ...passed, twice: "fail", unfed: "error" });
    assert.deepEqual(statuses, Object.fromEntries(named.map(([name, it]) => [`copy.${name}`, it])));
    assert.match(results["copy.unfed"].message, /no rows for model\.test\.base/);
  });
}

Deno.test("in build, a failing unit test skips its model and the unit tests after it", async () => {
  await using project = await testProject({
    ...MODELS,
    "models/tests.yml": "unit_tests:\n" +
      unitTest("wrong", base("rows: [{ id: 1, label: x }]"), "{ rows: [{ id: 1, label: z }] }") +
      unitTest("yet_to_run", base("rows: []"), "{ rows: [] }"),
  });
  const { statuses, output } = await project.run("build");
  assert.deepEqual(statuses, {
    base: "success",
    "copy.wrong": "fail",
    "copy.yet_to_run": "skipped",
    copy: "skipped",
    after: "skipped",
  });
  assert.match(output, /changed \| 1 +\| z -> x/);
});

Deno.test("overrides replace macros, vars and variables, and this can be given rows", async () => {
  await using project = await testProject({
    "models/base.sql": "select 1 as id",
    "models/grown.sql": `{{ config(materialized='incremental') }}
      select id * {{ var('factor', 1) }} as id, '{{ env_var('WORD', 'none') }}' as word,
        '{{ type_int() }} {{ dbt.type_int() }}' as types
      from {{ ref('base') }}
      {% if is_incremental() %} where id > (select max(id) from {{ this }}) {% endif %}`,
    "models/tests.yml": `
unit_tests:
  - name: adds_only_new_rows
    model: grown
    overrides:
      macros: { is_incremental: true, dbt.type_int: whole }
      vars: { factor: 10 }
      env_vars: { WORD: given }
    given:
      - { input: "ref('base')", rows: [{ id: 1 }, { id: 2 }] }
      - { input: this, rows: [{ id: 1 }] }
    expect: { rows: [{ id: 20, word: given, types: whole whole }] }`,
  });
  await project.run("run");
  const { success, output, statuses } = await project.run("test");
  assert.ok(success, output);
  assert.deepEqual(statuses, { "grown.adds_only_new_rows": "pass" });
});

Deno.test("a row diff pairs rows that nearly match, and lists the others", () => {
  const expected = [[1, "a", null], [2, "b", "x"], [3, "c", "y"]];
  const actual = [[9, "q", " r"], [2, "b", "x"], [1, "a", "null"]];
  assert.equal(rowDiff(["id", "k", "v"], expected, expected.toReversed()), undefined);
  assert.deepEqual(rowDiff(["id", "k", "v"], expected, actual).split("\n"), [
    "The rows differ (expected -> actual). 1 of 3 expected rows match.",
    "",
    "        | id | k | v",
    'changed | 1  | a | null -> "null"',
    "missing | 3  | c | y",
    'extra   | 9  | q | " r"',
  ]);
});
