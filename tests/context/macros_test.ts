import assert from "node:assert/strict";
import { testProject } from "../support/mod.ts";

const macro = (name, body) => `{% macro ${name} %}${body}{% endmacro %}\n`;

const PACKAGE = {
  "dbt_packages/kit/dbt_project.yml": "name: kit\nvars: { colour: grey, size: small }",
  "dbt_packages/kit/macros/kit.sql": macro("who()", "kit") + macro("asks_who()", "{{ who() }}") +
    macro("greet()", "{{ adapter.dispatch('greet', 'kit')() }}") +
    macro("default__greet()", "kit's default") + macro("duckdb__greet()", "kit's duckdb"),
};

async function compiled(project, name) {
  const { success, output, results } = await project.run("compile");
  assert.ok(success, output);
  return results[name].compiled_code;
}

Deno.test("a bare name means the macro of the node's package, wherever the call is", async () => {
  await using project = await testProject({
    ...PACKAGE,
    "macros/own.sql": macro("who()", "root"),
    "analyses/mine.sql": "{{ who() }} {{ kit.who() }} {{ kit.asks_who() }} {{ test.who() }}",
    "dbt_packages/kit/analyses/theirs.sql": "{{ who() }} {{ asks_who() }} {{ test.who() }}",
  });
  assert.equal(await compiled(project, "mine"), "root kit root root");
  assert.equal(await compiled(project, "theirs"), "kit kit root");
});

Deno.test("dispatch tries the root project, then the package, each adapter first", async () => {
  await using project = await testProject({ ...PACKAGE, "analyses/a.sql": "{{ kit.greet() }}" });
  assert.equal(await compiled(project, "a"), "kit's duckdb");
  project.write("macros/own.sql", macro("default__greet()", "root's default"));
  assert.equal(await compiled(project, "a"), "root's default");
  const rule = "dispatch: [{ macro_namespace: kit, search_order: [kit, test] }]";
  project.write("dbt_project.yml", project.read("dbt_project.yml") + rule);
  assert.equal(await compiled(project, "a"), "kit's duckdb");
});

Deno.test("a failed dispatch lists the names that would do", async () => {
  await using project = await testProject({ "models/a.sql": "{{ adapter.dispatch('nope')() }}" });
  const { exitCode, output } = await project.run("parse");
  assert.equal(exitCode, 2);
  assert.match(output, /models\/a\.sql:1:\d+[^]*duckdb__nope, default__nope/);
});

Deno.test("a macro can take the place of ref, and reach the real one through builtins", async () => {
  await using project = await testProject({
    "macros/ref.sql": macro(
      "ref(name)",
      "{{ return(builtins.ref(name).include(database=false)) }}",
    ),
    "models/a.sql": "select 1",
    "models/b.sql": "select * from {{ ref('a') }}",
  });
  assert.equal(await compiled(project, "b"), 'select * from "analytics"."a"');
  assert.deepEqual(project.manifest().nodes["model.test.b"].depends_on.nodes, ["model.test.a"]);
});

Deno.test("--vars beats the root project, which beats a package's own vars", async () => {
  await using project = await testProject({
    ...PACKAGE,
    "dbt_packages/kit/analyses/a.sql": "{{ var('colour') }} {{ var('size') }} {{ var('shape') }}",
  }, { project: "vars: { shape: round, kit: { colour: red } }" });
  assert.equal(await compiled(project, "a"), "red small round");
  const { results } = await project.run("compile --vars '{colour: blue}'");
  assert.equal(results.a.compiled_code, "blue small round");
});

Deno.test("a package names its own nodes with its generate_schema_name", async () => {
  const naming = (text) => macro("generate_schema_name(custom, node)", ` ${text}_{{ node.name }} `);
  await using project = await testProject({
    ...PACKAGE,
    "macros/naming.sql": naming("root"),
    "dbt_packages/kit/macros/naming.sql": naming("kit"),
    "models/a.sql": "select 1",
    "dbt_packages/kit/models/b.sql": "select 1",
  });
  await project.run("parse");
  const { nodes } = project.manifest();
  assert.deepEqual([nodes["model.test.a"].schema, nodes["model.kit.b"].schema], [
    "root_a",
    "kit_b",
  ]);
});

Deno.test("a package replaces a built-in materialization only when the flag allows", async () => {
  await using project = await testProject({
    ...PACKAGE,
    "dbt_packages/kit/macros/view.sql": `{% materialization view, adapter='duckdb' %}
      {{ exceptions.raise_compiler_error("kit's view") }}{% endmaterialization %}`,
    "models/a.sql": "select 1 as id",
  });
  assert.ok((await project.run("run")).success);
  const flag = "flags: { require_explicit_package_overrides_for_builtin_materializations: false }";
  project.write("dbt_project.yml", project.read("dbt_project.yml") + flag);
  const { results, output } = await project.run("run");
  assert.match(results.a.message, /kit's view/);
  assert.match(output, /PackageMaterializationOverrideDeprecation/);
});
