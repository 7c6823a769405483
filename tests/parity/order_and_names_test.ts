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

Deno.test("a project's naming macros also name a saved query's exports", async () => {
  await using project = await testProject({
    "macros/m.sql": `{% macro generate_schema_name(name, node) %}
      {{ node.resource_type or node.config.export_as.value }}_{{ node.name }}{% endmacro %}`,
    "models/days.sql": "select current_date as day",
    "models/p.yml": `models:
  - {name: days, time_spine: {standard_granularity_column: day}, columns: [{name: day, granularity: day}]}
semantic_models:
  - name: calendar
    model: ref('days')
    primary_entity: date
    defaults: {agg_time_dimension: shown_on}
    dimensions: [{name: shown_on, expr: day, type: time, type_params: {time_granularity: day}}]
    measures: [{name: total, agg: sum, expr: "1", create_metric: true}]
saved_queries:
  - {name: daily, query_params: {metrics: [total]}, exports: [{name: e, config: {export_as: view}}]}`,
  });
  const { success, output } = await project.run("parse");
  assert.ok(success, output);
  const [query] = Object.values(project.manifest().saved_queries);
  assert.equal(query.exports[0].config.schema_name, "view_e");
});

Deno.test("adapter has the members that few projects use", async () => {
  await using project = await testProject({
    "macros/m.sql": `{% macro look() %}
      {% set table = api.Relation.create('d', 's', 't') %}
      {{ print(adapter.get_temp_relation_path(table, 'b')) }}
      {% for fetch in ['one', 'all', none] %}
        {{ print('@' ~ adapter.run_sql_for_tests('values (1), (2)', fetch, none)) }}
      {% endfor %}
      {{ adapter.get_partitions_metadata(table) }}{% endmacro %}`,
  });
  const { output } = await project.run("run-operation look");
  assert.match(output, /Path\(database='d', schema='dbt_temp', identifier='t__\w+__b'\)/);
  assert.deepEqual(output.match(/^@.*/gm), ["@(1,)", "@[(1,), (2,)]", "@None"]);
  assert.match(output, /no metadata about partitions/);
});
