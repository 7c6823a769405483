import assert from "node:assert/strict";
import { testProject } from "../support/mod.ts";

/** The config of a test that finds the rows 1, 2 and 3, with dbt Core's status and failures. */
const DATA_TESTS: [config: string, status: string, failures: number | null][] = [
  ["warn_if='>1', error_if='>10'", "warn", 3],
  ["warn_if='>10', error_if='>10'", "pass", 0],
  ["severity='WARN', warn_if='>10', error_if='>1'", "pass", 0],
  ["limit=2, store_failures_as='view'", "fail", 2],
  ["fail_calc='sum(n)'", "fail", 6],
  ["fail_calc='-count(*)'", "fail", -3],
  ["fail_calc='sum(n) filter (where false)'", "error", null],
  ["fail_calc='n'", "error", null],
  ["store_failures_as='file'", "error", null],
  ["pre_hook='select nope'", "fail", 3],
];

/** The rows given to a model that passes its input on, those expected, and dbt Core's status. */
const UNIT_TESTS: [given: string, expected: string, status: string][] = [
  ["[{ID: 1}]", "[{Id: 1}]", "pass"],
  ["[{id: 2}, {id: null}, {id: 1}]", "[{id: 1}, {id: 2}, {id: null}]", "pass"],
  ["[{price: 1.50}]", "[{price: 1.5}]", "pass"],
  ["[{word: '{{ target.name }}'}]", "[{word: dev}]", "pass"],
  ["[]", "[]", "pass"],
  ["[{}]", "[]", "fail"],
  ["[{id: 1}, {id: 1}]", "[{id: 1}]", "fail"],
  ["[{other: 1}]", "[{id: 1}]", "error"],
  ["[{id: 1}]", "[{other: 1}]", "error"],
];

Deno.test("a data test's config gives the status and failures that dbt Core gives", async () => {
  await using project = await testProject(Object.fromEntries(DATA_TESTS.map(([config], at) => {
    return [`tests/t${at}.sql`, `{{ config(${config}) }}from (values (1), (2), (3)) v(n)`];
  })));
  const { results } = await project.run("test");
  assert.deepEqual(
    DATA_TESTS.map((
      [config],
      at,
    ) => [config, results[`t${at}`].status, results[`t${at}`].failures]),
    DATA_TESTS,
  );
});

Deno.test("a unit test's rows give the status that dbt Core gives", async () => {
  const entries = UNIT_TESTS.map(([given, expected], at) =>
    `- {name: u${at}, model: b, given: [{input: ref('a'), rows: ${given}}], expect: {rows: ${expected}}}`
  );
  await using project = await testProject({
    "models/a.sql": "select 1 as id, 'x' as word, 9.99 as price",
    "models/b.sql": "select * from {{ ref('a') }}",
    "models/p.yml": ["unit_tests:", ...entries].join("\n"),
  });
  await project.run("run");
  const { statuses } = await project.run("test");
  assert.deepEqual(
    UNIT_TESTS.map(([given, expected], at) => [given, expected, statuses[`b.u${at}`]]),
    UNIT_TESTS,
  );
});
