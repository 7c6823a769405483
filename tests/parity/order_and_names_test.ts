import assert from "node:assert/strict";
import { testProject } from "../support/mod.ts";

Deno.test("nodes run as they become ready, also past unselected ones, and a unit test in its model's turn", async () => {
  const from = (...names) => `select 1 as id ${names.map((name) => `-- {{ ref('${name}') }}`)}\n`;
  await using project = await testProject({
    "models/y.sql": from(),
    "models/z.sql": from(),
    "models/left_out.sql": from("y", "z"),
    "models/a.sql": from("left_out"),
    "models/b.sql": "select id from analytics.z -- {{ ref('y') }}\n",
    "models/c.sql": from("z"),
    "models/p.yml": `unit_tests:
  - {name: u, model: b, given: [{input: ref('y'), rows: []}], expect: {rows: [{id: 1}]}}`,
  });
  const { statuses, success } = await project.run("build --threads 1 --exclude left_out");
  assert.deepEqual(Object.keys(statuses), ["y", "z", "b.u", "b", "a", "c"]);
  assert.ok(success);
});

Deno.test("a package's macro finds its siblings, wherever Sluice itself calls it", async () => {
  await using project = await testProject({
    "packages.yml": "packages: [{local: dbt_packages/kit}]",
    "dbt_packages/kit/dbt_project.yml": "name: kit",
    "dbt_packages/kit/models/m.sql": "select 1 as id",
    "dbt_packages/kit/macros/m.sql": `{% macro word() %}hello{% endmacro %}
      {% macro speak() %}{{ print('said ' ~ word()) }}{% endmacro %}
      {% macro generate_alias_name(name, node) %}{{ word() }}{% endmacro %}`,
  });
  assert.match((await project.run("run-operation speak")).output, /said hello/);
  assert.equal(project.manifest().nodes["model.kit.m"].alias, "hello");
});

Deno.test("tags, a docs block's line ends and a test's macros are those of dbt Core", async () => {
  await using project = await testProject({
    "macros/m.sql": `{% macro ref() %}{{ return(builtins.ref(*varargs)) }}{% endmacro %}
      {% test mine(model) %}select * from {{ model }}{% endtest %}`,
    "models/a.sql": "{{ config(tags=['weekly']) }}select 1 as id",
    "models/a.md": "{% docs a %}\r\nOne.\r\nTwo.\r\n{% enddocs %}",
    "models/p.yml": `models:
  - name: a
    description: "{{ doc('a') }}"
    config: {tags: [kitchen, weekly]}
    data_tests: [mine]`,
  }, { project: "models: {+tags: [all]}" });
  await project.run("parse");
  const [model, test] = Object.values(project.manifest().nodes);
  assert.deepEqual(model.tags, ["all", "weekly", "kitchen"]);
  assert.equal(model.description, "One.\r\nTwo.");
  assert.deepEqual(test.depends_on.macros, [
    "macro.test.test_mine",
    "macro.dbt.get_where_subquery",
  ]);
});

Deno.test("DuckDB's filename holds the path as it is written", async () => {
  await using project = await testProject({
    "files/2024/a.csv": "id\n1",
    "models/a.sql": `{{ config(materialized='table') }}
      select filename from read_csv('files/*/*.csv', filename = true)`,
  });
  await project.exec("run");
  assert.deepEqual(await project.query("from analytics.a"), [{ filename: "files/2024/a.csv" }]);
});
