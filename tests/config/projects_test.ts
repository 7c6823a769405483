import assert from "node:assert/strict";
import { ignoreMatcher, loadProjects } from "../../lib/config/mod.ts";
import { diskTree, memoryTree } from "../../lib/files/mod.ts";
import { TempFolder } from "../files/temp_folder.ts";
import { errorOf, settingsWith } from "./settings.ts";

function load(project: string, files: Record<string, string> = {}, settings = settingsWith()) {
  return loadProjects(memoryTree({ "dbt_project.yml": `name: p\n${project}`, ...files }), settings);
}

Deno.test("a project with only a name gets dbt's defaults", () => {
  const { root } = load("models:\nvars:");
  assert.deepEqual(root.docs_paths, [
    "models",
    "seeds",
    "snapshots",
    "analyses",
    "macros",
    "tests",
    "functions",
  ]);
  assert.deepEqual([root.target_path, root.clean_targets], ["target", ["target"]]);
  assert.deepEqual([root.configs.models, root.vars, root.query_comment.comment], [{}, {}, null]);
});

Deno.test("hooks, vars and the query comment are left for later, and the rest is rendered", () => {
  const late = "{{ this }}";
  const { root } = load(
    `on-run-start: "${late}"\nquery-comment: "${late}"\nvars: {v: "${late}"}\n` +
      `model-paths: ["{{ var('folder') }}/"]\ntests: {+severity: warn}\n` +
      `models:\n  p:\n    2024:\n      +post-hook: [{sql: "${late}"}]\n` +
      `      +enabled: "{{ (target.name == env_var('T')) | as_bool }}"\n      +begin: 2024-01-01`,
    {},
    settingsWith({ env: { T: "dev" }, cliVars: { folder: "sql" } }),
  );
  assert.deepEqual([root.on_run_start, root.query_comment.comment, root.vars.v], [
    [late],
    late,
    late,
  ]);
  assert.deepEqual(root.model_paths, ["sql"]);
  assert.deepEqual(root.configs.data_tests, { "+severity": "warn" });
  assert.deepEqual(root.configs.models, {
    p: { 2024: { "+post-hook": [{ sql: late }], "+enabled": true, "+begin": "2024-01-01" } },
  });
  assert.match(JSON.stringify(root.unrendered_configs.models), /as_bool/);
});

Deno.test("an empty query-comment turns the comment off", () => {
  assert.equal(load("query-comment:").root.query_comment.comment, "");
  assert.deepEqual(load("query-comment: {append: true}").root.query_comment, {
    comment: null,
    append: true,
    job_label: false,
  });
});

Deno.test("an error in a value's Jinja points at the value", () => {
  assert.match(
    errorOf(() => load(`\nprofile: "{{ env_var('NO') }}"`)),
    /dbt_project.yml:3:11[^]*"NO" is not set/,
  );
});

Deno.test("Jinja in an installed package's project file is rendered, without --vars", () => {
  const { packages: [found] } = load("", {
    "dbt_packages/a/dbt_project.yml":
      `name: a\nmodels: {+schema: "{{ target.name }}{{ var('x', 0) }}"}`,
    "dbt_packages/__pycache__/x": "",
  }, settingsWith({ cliVars: { x: 1 } }));
  assert.deepEqual([found.root, found.configs.models], ["dbt_packages/a", { "+schema": "dev0" }]);
});

Deno.test("a linked package is loaded, and a broken link asks for deps", () => {
  using folder = new TempFolder({
    "dbt_project.yml": "name: p",
    "packages.yml": "packages: [{local: shared}]",
    "shared/dbt_project.yml": "name: shared",
  });
  folder.link("dbt_packages/shared", "../shared");
  const names = () =>
    loadProjects(diskTree(folder.root), settingsWith()).packages.map(({ name }) => name);
  assert.deepEqual(names(), ["shared"]);
  Deno.renameSync(folder.path("shared"), folder.path("moved"));
  assert.match(errorOf(names), /lists 1 package\(s\), but dbt_packages holds 0[^]*sluice deps/);
});

Deno.test("projects that cannot work are refused", () => {
  const twin = { "dbt_packages/a/dbt_project.yml": "name: p" };
  const both = { "packages.yml": "packages: []", "dependencies.yml": "packages: []" };
  assert.match(
    errorOf(() => load("", twin)),
    /"p" is used by both the root project and .*dbt_packages.a/,
  );
  assert.match(
    errorOf(() => load("", { "dbt_packages/a/x": "" })),
    /no dbt_project.yml in "dbt_packages.a"/,
  );
  assert.match(errorOf(() => load("", both)), /Both packages.yml and dependencies.yml/);
  assert.match(
    errorOf(() => load("", { "dbt_project.yml": "name: ref" })),
    /cannot be named "ref"/,
  );
  assert.match(errorOf(() => load("", { "dbt_project.yml": "name: a-b" })), /letters, digits/);
  assert.match(errorOf(() => load("", { "dbt_project.yml": "- a" })), /keys and values/);
  assert.match(errorOf(() => load("source-paths: [a]\nmodel-paths: [b]")), /Both "source-paths"/);
});

Deno.test("require-dbt-version is honoured, unless --no-version-check is given", () => {
  for (const bounds of ['">=1.0.0,<2.0.0"', '[">1.11.0", "<=1.11.16"]', '">=1.11.16rc1"']) {
    assert.equal(load(`require-dbt-version: ${bounds}`).root.name, "p");
  }
  const old = 'require-dbt-version: "<1.9.0"';
  assert.match(errorOf(() => load(old)), /yml:2:1[^]*requires dbt <1.9.0/);
  assert.equal(load(old, {}, settingsWith({ flags: { version_check: false } })).root.name, "p");
  assert.match(errorOf(() => load('require-dbt-version: ">=1.0"')), /is not a version/);
});

Deno.test("selectors are rendered, and only one may be the default", () => {
  const selector = (name: string) =>
    `- {name: ${name}, definition: a, default: "{{ true | as_bool }}"}\n`;
  const files = (...names: string[]) => ({
    "selectors.yml": `selectors:\n${names.map(selector).join("")}`,
  });
  const [{ _place, ...entry }] = load("", files("a")).root.selectors;
  assert.deepEqual([entry, _place?.line], [{ name: "a", definition: "a", default: true }, 2]);
  assert.match(errorOf(() => load("", files("a", "b"))), /selectors.yml:3[^]*Both "a" and "b"/);
});

Deno.test("a catalog stands for its active write integration", () => {
  const integrations =
    "[{name: x, catalog_type: glue}, {name: y, catalog_type: rest, file_format: parquet}]";
  const files = (more: string) => ({
    "catalogs.yml": `catalogs:\n- name: lake\n  write_integrations: ${integrations}\n  ${more}`,
  });
  const [{ name, catalog_name, file_format }] =
    load("", files("active_write_integration: y")).catalogs;
  assert.deepEqual([name, catalog_name, file_format], ["lake", "y", "parquet"]);
  assert.match(errorOf(() => load("", files(""))), /2 write integrations, and none is active/);
  assert.match(errorOf(() => load("", files("active_write_integration: z"))), /yml:4[^]*named "z"/);
  assert.match(
    errorOf(() => load("", files("write_integration: 1"))),
    /Did you mean "write_integrations"/,
  );
});

Deno.test(".dbtignore follows git's patterns, and a later line can bring a file back", async () => {
  const ignored = await ignoreMatcher({
    ignore: "# note\n*.py\nold/\n!old/keep.sql\n/top.sql\nmodels/**/tmp_*",
  });
  const paths = ["a/b.py", "models/old/a.sql", "top.sql", "models/a/b/tmp_c.sql", "old/a.sql"];
  const others = ["old/keep.sql", "models/top.sql", "models/OLD/a.sql", "../shared/a.sql"];
  assert.deepEqual([...paths, ...others].filter(ignored), paths);
});
