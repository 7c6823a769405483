import assert from "node:assert/strict";
import { testProject } from "../support/mod.ts";

const FILES = {
  "macros/m.sql": `{% macro dump(path, as_json=false) %}
    {% set table = run_query("select 1 as id, 'a,b' as name, '" ~ var('word', 'x') ~ "' as word") %}
    {% do table.limit(1).to_json(path) if as_json else table.to_csv(path) %}
  {% endmacro %}`,
};

const dump = (
  args: string,
  ...more: string[]
) => ["run-operation", "dump", "--args", args, ...more];

Deno.test("a query's table is written as CSV or JSON, without its secrets", async () => {
  await using project = await testProject(FILES, { env: { DBT_ENV_SECRET_KEY: "hunter2222" } });
  await project.run(dump("{path: out/new/a.csv}", "--vars", "{word: hunter2222}"));
  assert.equal(project.read("out/new/a.csv"), 'id,name,word\n1,"a,b",*****\n');
  await project.run(dump("{path: target/a.json, as_json: true}"));
  assert.deepEqual(JSON.parse(project.read("target/a.json")), [{ id: 1, name: "a,b", word: "x" }]);
});

Deno.test("a template writes no code and no cache", async () => {
  await using project = await testProject(FILES);
  for (const path of ["models/a.sql", ".bashrc", "target/sluice_builds.json"]) {
    const { exitCode, output } = await project.run(dump(`{path: ${path}}`));
    assert.deepEqual([exitCode, project.exists(path)], [1, false]);
    assert.match(output, /A template cannot write the file/);
  }
});

Deno.test("in the sandbox a template writes only where it is granted", async () => {
  await using project = await testProject(FILES, { target: { path: ":memory:" } });
  const sandboxed = (path: string) =>
    project.exec(dump(`{path: ${path}}`, "--sandbox", "--allow-ffi"));
  const { output } = await sandboxed("target/a.csv");
  assert.ok(project.exists("target/a.csv"), output);
  const refusal = await sandboxed("target/../macros/a.csv");
  assert.match(refusal.output, /--allow-write/);
  assert.ok(!project.exists("macros/a.csv"));
});
