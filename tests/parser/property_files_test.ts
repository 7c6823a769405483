import assert from "node:assert/strict";
import { testProject } from "../support/mod.ts";
import { errorOf, type Files, parse } from "./parsed_project.ts";

function models(yaml: string, ...names: string[]): Files {
  const files = names.map((name) => [`models/${name}.sql`, ""]);
  return { ...Object.fromEntries(files), "models/s.yml": `models:\n${yaml}` };
}

Deno.test("a model inherits description, columns and strictness through any depth, without an edge", async () => {
  const { model, testNames } = await parse(models(
    `
    - {name: c, options: {extends: b}}
    - {name: b, options: {extends: a}, columns: [{name: y}]}
    - name: a
      description: Base
      options: {strict: true}
      columns: [{name: x, description: X, data_type: int, config: {meta: {k: 1}}, tests: [unique]}]`,
    "a",
    "b",
    "c",
  ));
  const { description, columns, _strict, depends_on } = model("c");
  assert.deepEqual([description, _strict, Object.keys(columns)], ["Base", true, ["x", "y"]]);
  assert.deepEqual(columns.x, model("a").columns.x);
  assert.deepEqual(testNames(), ["unique_a_x", "unique_b_x", "unique_c_x"]);
  assert.deepEqual(depends_on.nodes, []);
});

Deno.test("the child wins field by field, and a later parent over an earlier one", async () => {
  const { model, testNames } = await parse(models(
    `
    - name: a
      description: A
      options: {strict: true}
      columns: [{name: x, description: A, data_type: int, meta: {a: 1, c: 1}, tests: [unique]}]
    - {name: b, description: B, columns: [{name: x, description: B, data_type: text}]}
    - name: c
      options: {extends: [a, b], strict: false}
      columns: [{name: x, description: C, meta: {c: 3}, tests: [not_null]}]`,
    "a",
    "b",
    "c",
  ));
  const { description, _strict, columns: { x } } = model("c");
  assert.deepEqual([description, _strict], ["B", undefined]);
  assert.deepEqual([x.description, x.data_type, x.meta], ["C", "text", { a: 1, c: 3 }]);
  assert.deepEqual(testNames(), ["not_null_c_x", "unique_a_x"]);
});

Deno.test("a parent may be described in its SQL, or have no SQL at all", async () => {
  const { model, warnings, testNames } = await parse({
    ...models(
      `
      - {name: audited, columns: [{name: at, tests: [not_null]}]}
      - {name: b, options: {extends: [a, audited]}}`,
      "b",
    ),
    "models/a.sql": "{% docs .id %}Key{% enddocs %}",
  });
  assert.deepEqual(Object.keys(model("b").columns), ["id", "at"]);
  assert.deepEqual([testNames(), warnings], [["not_null_b_at"], []]);
});

Deno.test("a chain of thousands of parents overflows no stack", async () => {
  const chain = Array.from(
    { length: 5000 },
    (_, n) => `- {name: m${n}, options: {extends: m${n + 1}}}`,
  );
  const { model } = await parse(
    models(`${chain.join("\n")}\n- {name: m5000, description: Top}`, "m0"),
  );
  assert.equal(model("m0").description, "Top");
});

Deno.test("a cycle or an unknown parent is an error with the chain", async () => {
  const first = "- {name: a, options: {extends: b}}\n- {name: base}\n";
  const cycle = await errorOf(models(`${first}- {name: b, options: {extends: a}}`, "a", "b"));
  assert.match(cycle, /s\.yml:4:.*a -> b -> a/s);
  const unknown = await errorOf(models(`${first}- {name: b, options: {extends: bass}}`, "a", "b"));
  assert.match(unknown, /s\.yml:4:.*a -> b -> bass.*Did you mean "base"/s);
});

Deno.test("a strict model whose columns differ fails, lists both sides, and keeps its table", async () => {
  await using project = await testProject({
    "models/a.sql": "{{ config(materialized='table') }} select 1 as id, 2 as amount",
    "models/s.yml":
      "models: [{name: a, options: {strict: true}, columns: [{name: amount}, {name: id}]}]",
  });
  assert.deepEqual((await project.run("run")).statuses, { a: "success" });
  project.write("models/a.sql", "{{ config(materialized='table') }} select 5 as id, 6 as surplus");
  const { statuses, results } = await project.run("run");
  assert.deepEqual(statuses, { a: "error" });
  for (const name of [/amount/, /surplus/]) assert.match(results.a.message!, name);
  assert.deepEqual((await project.query("select * from analytics.a")).map(Object.values), [[1, 2]]);
});

Deno.test("primary_key fails on repeats and on nulls, unless the project has its own", async () => {
  const columns = ["good", "repeated", "missing"].map((name) =>
    `{name: ${name}, tests: [primary_key]}`
  );
  await using project = await testProject({
    "models/a.sql": "select * from (values (1, 1, 1), (2, 1, null)) t (good, repeated, missing)",
    "models/s.yml": `models: [{name: a, columns: [${columns}]}]`,
  });
  assert.deepEqual((await project.run("build")).statuses, {
    a: "success",
    primary_key_a_good: "pass",
    primary_key_a_repeated: "fail",
    primary_key_a_missing: "fail",
  });
  project.write(
    "macros/t.sql",
    "{% test primary_key(model, column_name) %}select 1 limit 0{% endtest %}",
  );
  assert.deepEqual(Object.values((await project.run("test")).statuses), ["pass", "pass", "pass"]);
});

Deno.test("a version 1 file's constraints become tests, with a deprecation warning", async () => {
  const { testNames, test, warnings } = await parse({
    "models/people.sql": "",
    "models/teams.sql": "",
    "models/schema.yml": `people:
  constraints:
    not_null: [id, team]
    unique: [id]
    accepted_values: [{field: role, values: [a, b]}]
    relationships: [{from: team, to: teams, field: id}]`,
  });
  assert.deepEqual(testNames(), [
    "accepted_values_people_role__a__b",
    "not_null_people_id",
    "not_null_people_team",
    "relationships_people_team__id__ref_teams_",
    "unique_people_id",
  ]);
  assert.equal(test("relationships_people_team__id__ref_teams_").depends_on.nodes.length, 2);
  assert.equal(warnings.length, 1);
  assert.match(warnings[0], /^PropertyFileVersion1Deprecation.*schema\.yml:1:1/);
});

Deno.test("a version 1 file can have comments, options and columns", async () => {
  const { model, testNames } = await parse({
    "models/a.sql": "",
    "models/b.sql": "",
    "models/schema.yml": `version: 1
a:
  comment: Base
  columns: [{name: id, comment: Key, tests: [primary_key]}]
b:
  options: {extends: a, strict: true}
  columns: {amount: {comment: Cents}}`,
  });
  const { description, columns, _strict } = model("b");
  assert.deepEqual([description, _strict], ["Base", true]);
  assert.deepEqual([columns.id.description, columns.amount.description], ["Key", "Cents"]);
  assert.deepEqual(testNames(), ["primary_key_a_id", "primary_key_b_id"]);
});

Deno.test("YAML anchors beside models are not taken for version 1", async () => {
  const { model, warnings } = await parse({
    "models/a.sql": "",
    "models/s.yml": "shared: &shared {columns: [{name: id}]}\nmodels: [{name: a, <<: *shared}]",
  });
  assert.deepEqual(Object.keys(model("a").columns), ["id"]);
  assert.doesNotMatch(warnings.join(), /Version1/);
});
