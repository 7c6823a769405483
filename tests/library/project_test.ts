import assert from "node:assert/strict";
import { Failure, Project } from "../../mod.ts";
import { testProject } from "../support/mod.ts";

const FILES = {
  "dbt_project.yml": "name: shop\nvars: {n: 1}",
  "models/a.sql": "{{ config(materialized='ephemeral') }}select {{ var('n') }} as n",
  "models/b.sql": "select n from {{ ref('a') }}",
  "models/schema.yml": "models: [{name: b, columns: [{name: n, data_tests: [unique]}]}]",
};

function names(project: Project, select: string, exclude?: string): string[] {
  return project.select(select, exclude).map(({ name }) => name);
}

Deno.test("a project in a folder is selected from and compiled without a file being written", async () => {
  await using p = await testProject({ "models/a.sql": "select '{{ target.schema }}'" });
  const project = await Project.load(p.root, { profiles_dir: p.root, target: "prod" });
  assert.deepEqual(names(project, ""), ["a"]);
  assert.equal(await project.compile("model.test.a"), "select 'prod'");
  assert.deepEqual(["target", "logs", "test.duckdb"].filter((path) => p.exists(path)), []);
});

Deno.test("selection brings tests along, and compiling brings ephemeral parents", async () => {
  const project = await Project.fromFiles(FILES, { vars: { n: 7 } });
  assert.deepEqual(names(project, "+b", "b"), ["a"]);
  assert.deepEqual(names(project, "b"), ["b", "unique_b_n"]);
  assert.match(await project.compile("b"), /with __dbt__cte__a as \(\s*select 7 as n/);
});

Deno.test("diffs apply in order, to settings too, and leave earlier manifests alone", async () => {
  const project = await Project.fromFiles(FILES);
  const before = project.manifest;
  const [, , sql] = await Promise.all([
    project.applyFileDiff({ updated: { "dbt_project.yml": "name: shop\nvars: {n: 2}" } }),
    project.applyFileDiff({ added: { "models/c.sql": "{{ var('n') }}" } }),
    project.compile("c"),
  ]);
  assert.equal(sql, "2");
  assert.equal(before.nodes["model.shop.c"], undefined);
});

Deno.test("a diff that fails says where, and leaves the project usable", async () => {
  const project = await Project.fromFiles(FILES);
  await assert.rejects(project.applyFileDiff({ deleted: ["models/a.sql"] }), (error) => {
    assert.ok(error instanceof Failure);
    const { path, line } = error.problems[0];
    assert.deepEqual([path, line], ["models/b.sql", 1]);
    return true;
  });
  assert.equal(await project.compileSql("{{ ref('b').name }}"), "b");
  await assert.rejects(project.compile("bb"), /Did you mean "b"/);
  assert.throws(() => project.select("tags:x"), Failure);
});

Deno.test("warnings reach the callbacks, and the project's own flags apply", async () => {
  const files = { ...FILES, "models/extra.yml": "models: [{name: missing}]" };
  const seen: string[] = [];
  await Project.fromFiles(files, { callbacks: [({ info }) => seen.push(info.name)] });
  assert.ok(seen.includes("NoNodeForYamlKey"));
  const strict = { ...files, "dbt_project.yml": "name: shop\nflags: {warn_error: true}" };
  await assert.rejects(Project.fromFiles(strict, { vars: { n: 1 } }), /NoNodeForYamlKey/);
});
