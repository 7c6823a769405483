import assert from "node:assert/strict";
import { testProject } from "../support/mod.ts";

Deno.test("a contract keeps columns with any name, in their order", async () => {
  const names = ["_id", "meta", "2021", "2020", "constructor"];
  const columns = names.map((name) => `{name: "${name}", quote: true, data_type: int}`);
  await using project = await testProject({
    "models/a.sql": `select ${names.map((name, at) => `${at} as "${name}"`)}`,
    "models/b.sql": "select 1 as meta",
    "models/p.yml": `models:
  - {name: a, config: {materialized: table, contract: {enforced: true}}, columns: [${columns}]}
  - {name: b, columns: [{name: meta}]}`,
  });
  const { success, output } = await project.run("run");
  assert.ok(success, output);
  const built = await project.query("describe analytics.a");
  assert.deepEqual(built.map((column) => column.column_name), names);
});

Deno.test("model.config has the keys that start with an underscore, a batch's among them", async () => {
  await using project = await testProject({
    "models/a.sql": `{{ config(materialized='incremental', incremental_strategy='microbatch',
      event_time='t', begin='2024-01-01', batch_size='day', _own='x') }}
      select '{{ model.config._own }}' as own, timestamp '2024-01-01' as t,
        '{{ model.config.__dbt_internal_microbatch_event_time_end }}' as until,
        '{{ invocation_args_dict.event_time_end }} {{ "debug" in invocation_args_dict }}' as given`,
  });
  await project.run("run --event-time-start 2024-01-01 --event-time-end 2024-01-02");
  assert.deepEqual(await project.query("select own, until, given from analytics.a"), [
    { own: "x", until: "2024-01-02 00:00:00+00:00", given: "2024-01-02 00:00:00 False" },
  ]);
});

Deno.test("--no-introspect refuses a template's queries, but lets it find relations", async () => {
  await using project = await testProject({
    "models/finds.sql": "{{ config(materialized='incremental') }}select {{ is_incremental() }}",
    "models/queries.sql": "{% do run_query('select 1') %}select 1",
    "models/describes.sql": "{% do adapter.get_columns_in_relation(this) %}select 1",
  }, { env: { DBT_INTROSPECT: "false" } });
  assert.ok((await project.run("run")).success);
  assert.match((await project.run("compile -s finds")).output, /select True/);
  for (const name of ["queries", "describes"]) {
    const { exitCode, output } = await project.run(`compile -s ${name}`);
    assert.equal(exitCode, 2);
    assert.match(output, /--no-introspect/);
  }
});

Deno.test("a Python function's code is rendered, unlike a Python model's", async () => {
  await using project = await testProject({
    "functions/f.py": "def main():\n  return {{ 20 + 22 }}",
    "functions/p.yml": `functions:
  - {name: f, config: {runtime_version: "3.11", entry_point: main}, returns: {data_type: int}}`,
  });
  assert.match((await project.run("compile -s f")).output, /return 42/);
});

Deno.test("retry refuses to pass over a failed node that no longer exists", async () => {
  await using project = await testProject({ "models/a.sql": "select nope" });
  await project.run("run");
  project.remove("models/a.sql");
  const { exitCode, output } = await project.run("retry");
  assert.equal(exitCode, 2);
  assert.match(output, /Cannot retry model\.test\.a/);
});

Deno.test("a key that is a number hides no other key of a mapping, and keeps its place", async () => {
  await using project = await testProject({
    "seeds/s.csv": "zip,2020\n00420,1",
    "models/a.sql": `{{ config(meta={'team': 'ops', 2020: 'x'}) }}
      select '{{ config.meta_get("team") }}' as team,
      '{{ graph.nodes["seed.test.s"].columns | join(" ") if execute }}' as names`,
    "seeds/p.yml": `seeds:
  - name: s
    config: { column_types: { zip: text, "2020": int } }
    columns: [{ name: zip }, { name: "2020" }]`,
  }, { project: `on-run-end: "{{ log(results[0].node.is_relational ~ '!', true) if execute }}"` });
  assert.match((await project.run("build")).output, /True!/);
  assert.deepEqual(await project.query("select zip, a.* from analytics.s, analytics.a"), [
    { zip: "00420", team: "ops", names: "zip 2020" },
  ]);
});

Deno.test("a seed's cells on DuckDB are those that DuckDB's own reader gives, unless `fast` is off", async () => {
  const spaces = [" ", "null", '""', '" "', " x ", ' "q" '];
  const seeds: Record<string, [written: string[], stored: (string | null)[]]> = {
    spaces: [spaces, [" ", null, null, " ", " x ", "q"]],
    slow: [spaces, [null, null, null, null, " x ", ' "q" ']],
    single: [["''", "'y'", "it's", "'a''b'"], [null, "y", "it's", "a'b"]],
    both_kinds: [["''", '"y"'], ["''", "y"]],
    unclosed: [["''", "'tis"], ["''", "'tis"]],
    typed: [["'5'", " "], ["5", null]],
  };
  const files = Object.entries(seeds).map((
    [name, [cells]],
  ) => [`seeds/${name}.csv`, `id,t\n${cells.map((cell, at) => `${at},${cell}\n`).join("")}`]);
  await using project = await testProject(Object.fromEntries(files), {
    project: "seeds: {test: {slow: {+fast: false}, typed: {+column_types: {t: integer}}}}",
  });
  await project.run("seed");
  for (const [name, [, stored]] of Object.entries(seeds)) {
    const rows = await project.query(`select t::text as t from analytics.${name} order by id`);
    assert.deepEqual(rows.map(({ t }) => t), stored, name);
  }
});

Deno.test("a surplus cell in a unit test's CSV is an error", async () => {
  await using project = await testProject({
    "models/a.sql": "select 1 as id",
    "models/p.yml":
      `unit_tests: [{name: u, model: a, given: [], expect: {format: csv, rows: "id\\n1,2"}}]`,
  });
  const { statuses, output } = await project.run("test");
  assert.deepEqual(statuses, { "a.u": "error" });
  assert.match(output, /more cells than the header/);
});

Deno.test("a filter's attribute may be missing while the project is parsed, but not later", async () => {
  const model = (items) =>
    `{% set items = ${items} %}select '{{ items | map(attribute='a.b') | join }}` +
    `{{ items | selectattr('a.b') | join(attribute='a.b') }}` +
    `{% for a in items | map(attribute='a') %}{{ a.b }}{% endfor %}' as v`;
  await using project = await testProject({
    "models/a.sql": model("[{'a': {'b': 1}}] if execute else [{}]"),
    "models/b.sql": model("[{}]"),
  });
  assert.deepEqual((await project.run("run")).statuses, { a: "success", b: "error" });
  assert.deepEqual(await project.query("from analytics.a"), [{ v: "111" }]);
});

Deno.test("DuckDB's moments are in the session's zone, and a struct without names is a list", async () => {
  const query =
    "select timestamptz '2024-01-01 20:00:00+00', (1, 'a'), [(1, 2), null], {a: (1, 2)}";
  const show = `{% do print('@' ~ run_query("${query}")[0] | join(' ')) %}`;
  await using project = await testProject({
    "macros/m.sql": `{% macro look() %}${show}
      {% do run_query("set TimeZone = 'America/St_Johns'") %}${show}{% endmacro %}`,
  }, { target: { settings: { TimeZone: "Asia/Tokyo" } } });
  const { output } = await project.run("run-operation look");
  assert.deepEqual(output.match(/^@.*/gm), [
    '@2024-01-02 05:00:00+09:00 [1, "a"] [[1, 2], null] {"a": [1, 2]}',
    '@2024-01-01 16:30:00-03:30 [1, "a"] [[1, 2], null] {"a": [1, 2]}',
  ]);
});
