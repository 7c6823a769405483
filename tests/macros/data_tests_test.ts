import assert from "node:assert/strict";
import { testProject } from "../support/mod.ts";
import { lines, model, relationsIn, step, testOnBoth } from "./project.ts";

const ITEMS = "select * from (values (1, 'a'), (1, 'b'), (2, 'a'), (null, 'c')) t(id, kind)";

function withTests(
  tests: Record<string, [test: string, settings?: object]>,
): Record<string, string> {
  const data_tests = Object.entries(tests).map(([name, [test, settings]]) => ({
    [test]: { name, ...settings },
  }));
  return {
    "models/items.sql": ITEMS,
    "models/one.sql": "select 1 as id",
    "models/items.yml": JSON.stringify({
      models: [{ name: "items", columns: [{ name: "id", data_tests }] }],
    }),
  };
}

testOnBoth("the generic tests count their failures", async (adapter) => {
  await using project = await testProject(
    withTests({
      repeated: ["unique"],
      nulls: ["not_null"],
      unlisted: ["accepted_values", { arguments: { values: [3], quote: false } }],
      orphans: ["relationships", { arguments: { to: "ref('one')", field: "id" } }],
      key: ["primary_key"],
      lone_null: ["primary_key", { config: { where: "kind != 'b'" } }],
      good_key: ["primary_key", { config: { where: "kind = 'a'" } }],
      limited: ["primary_key", { config: { limit: 1 } }],
      summed: ["unique", { config: { fail_calc: "sum(n_records)", error_if: "> 5" } }],
    }),
    { adapter },
  );
  const { results } = await project.run("build");
  const outcomes = Object.entries(results).filter(([name]) => !["items", "one"].includes(name))
    .map(([name, { status, failures }]) => `${name} ${status} ${failures}`);
  assert.deepEqual(outcomes.sort(), [
    "good_key pass 0",
    "key fail 2",
    "limited fail 1",
    "lone_null fail 1",
    "nulls fail 1",
    "orphans fail 1",
    "repeated fail 1",
    "summed warn 2",
    "unlisted fail 2",
  ]);
});

Deno.test("a project's own primary_key test overrides the built-in one", async () => {
  await using project = await testProject({
    ...withTests({ key: ["primary_key"] }),
    "tests/generic/key.sql":
      "{% test primary_key(model, column_name) %}select 1 where false{% endtest %}",
  });
  assert.equal((await step(project, "build")).statuses.key, "pass");
});

testOnBoth("failures are stored as tables or views, and replaced each run", async (adapter) => {
  await using project = await testProject(
    withTests({
      kept: ["not_null", { config: { store_failures: true } }],
      viewed: ["unique", { config: { store_failures_as: "view" } }],
      limited: ["primary_key", { config: { store_failures: true, limit: 1 } }],
      unkept: ["primary_key", { config: { store_failures_as: "ephemeral" } }],
    }),
    { adapter },
  );
  const audit = "analytics_dbt_test__audit";
  for (const command of ["build", "test --store-failures"]) {
    await step(project, command, 1, ["kept", "viewed", "limited", "unkept"]);
    assert.deepEqual(
      await relationsIn(project, audit),
      ["kept|BASE TABLE", "limited|BASE TABLE", "viewed|VIEW"],
    );
    assert.deepEqual(await lines(project, `select * from ${audit}.kept`), ["-|c"]);
    assert.equal((await lines(project, `select * from ${audit}.limited`)).length, 1);
  }
});

testOnBoth("unit test fixtures take the types of the real columns", async (adapter) => {
  const row = { ID: 1, word: "longer than three, and it's quoted", Select: "2020-01-02" };
  const unit = (name: string, given: object, expect: object) => ({
    name,
    model: "copied",
    given: [{ input: "ref('typed')", ...given }],
    expect,
  });
  const sql = `select 1 as id, null::varchar as word, null::date as "Select", null::int[] as list`;
  await using project = await testProject({
    "models/typed.sql": model(
      "materialized='table'",
      `select 1 as id, 'a'::varchar(3) as word, current_date as "Select", array[1] as list`,
    ),
    "models/copied.sql": "select * from {{ ref('typed') }}",
    "models/units.yml": JSON.stringify({
      unit_tests: [
        unit("same", { rows: [row] }, { rows: [row] }),
        unit("omitted", { rows: [{ id: 1 }] }, { rows: [{ id: 1, word: null }] }),
        unit("empty", { rows: [] }, { rows: [] }),
        unit("in_sql", { rows: [{ id: 1 }] }, { format: "sql", rows: sql }),
        unit("uncut", { rows: [{ word: "abcd" }] }, { rows: [{ word: "abc" }] }),
        unit("misnamed", { rows: [{ nope: 1 }] }, { rows: [] }),
      ],
    }),
  }, { adapter });
  await step(project, "run");
  const run = await step(project, "test", 1, ["copied.uncut", "copied.misnamed"]);
  assert.equal(run.statuses["copied.uncut"], "fail");
  assert.match(run.output, /Invalid column name "nope".*id, word, select, list/);
});
