import assert from "node:assert/strict";
import { testProject } from "../support/mod.ts";

const note = (text) => `"insert into main.notes values ('${text}')"`;
const CREATE = `"create table if not exists main.notes (note text)"`;
const notes = async (project) => (await project.query("from main.notes")).map(({ note }) => note);

Deno.test("packages' hooks run after the project's, and the last ones see the results", async () => {
  await using project = await testProject({
    "dbt_packages/kit/dbt_project.yml": `name: kit\non-run-start: [${note("kit")}]`,
    "models/a.sql": "{{ config(schema='x') }}select 1 as id",
    "models/b.sql": "{{ config(schema='y') }}{{ 1 // 0 if execute }}",
    "macros/tell.sql": `{% macro tell(results) %}
      {%- for r in results | sort(attribute='node.name') -%}
        {{ r.node.name }}:{{ r.to_dict().status }}:{{ r.timing[1].started_at.year > 2000 }}{{ r.node.compiled_code is defined }};
      {%- endfor %}{% endmacro %}`,
  }, {
    project: `on-run-start: [${CREATE}, ${note("root")}, ""]
on-run-end: [${note("{{ tell(results) }}")}, ${note("{{ schemas | join }}")}]`,
  });
  const { statuses } = await project.run("run");
  assert.equal(statuses["test-on-run-end-1"], "success");
  assert.deepEqual(await notes(project), [
    "root",
    "kit",
    "a:success:TrueTrue;b:error:TrueTrue;",
    "analytics_x",
  ]);
});

Deno.test("a failed hook skips the hooks after it, and the nodes only if the flag says so", async () => {
  await using project = await testProject({ "models/a.sql": "select 1 as id" }, {
    project: `on-run-start: ["select nope", "select 1"]`,
  });
  const hooks = { "test-on-run-start-0": "error", "test-on-run-start-1": "skipped" };
  const first = await project.run("run");
  assert.deepEqual([first.exitCode, first.statuses], [1, { ...hooks, a: "success" }]);
  const flag = "flags: { skip_nodes_if_on_run_start_fails: true }";
  project.write("dbt_project.yml", project.read("dbt_project.yml") + flag);
  assert.deepEqual((await project.run("run")).statuses, { ...hooks, a: "skipped" });
});

Deno.test("results are saved even when the last hook's template breaks", async () => {
  await using project = await testProject({ "models/a.sql": "select 1 as id" }, {
    project: `on-run-end: ["{{ 1 // 0 if execute }}"]`,
  });
  const { exitCode, output } = await project.run("run");
  assert.equal(exitCode, 2);
  assert.match(output, /dbt_project\.yml/);
  assert.equal(JSON.parse(project.read("target/run_results.json")).results[0].status, "success");
});

for (const adapter of ["postgres", "duckdb"] as const) {
  Deno.test(`the hooks of one time share a connection, which no node gets (${adapter})`, async () => {
    await using project = await testProject({
      "models/a.sql": "{{ config(materialized='table') }}select n from scratch",
    }, {
      adapter,
      project: `on-run-start:
  - create temp table scratch as select 7 as n
  - begin
  - create table analytics.seen as select n from scratch
  - commit
on-run-end:
  - create temp table scratch as select 8 as n
  - "{% do run_query('insert into analytics.seen select n from scratch') %}"`,
    });
    assert.equal((await project.run("run")).statuses.a, "error");
    assert.deepEqual(await project.query("select n from analytics.seen order by n"), [{ n: 7 }, {
      n: 8,
    }]);
  });
}
