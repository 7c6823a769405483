import assert from "node:assert/strict";
import { Ajv } from "ajv";
import {
  loadProjects,
  parseYaml,
  type Problem,
  reportProblems,
  validateConfig,
  validateProperties,
} from "../../lib/config/mod.ts";
import { memoryTree } from "../../lib/files/mod.ts";
import { untag } from "../../lib/python/mod.ts";
import { generatedFiles } from "../../scripts/schemas/generate.ts";
import { errorOf, settingsWith } from "./settings.ts";

function check(text: string, adapter = "postgres"): Problem[] {
  return validateProperties(parseYaml({ path: "models/a.yml", text }), { adapter });
}

function summary(problems: Problem[]): string[] {
  return problems.map(({ place, warning, hint }) => `${place?.line} ${warning ?? "error"} ${hint}`);
}

Deno.test("an editor can use the published schemas on unrendered files", () => {
  const files = generatedFiles();
  const examples = {
    dbt_project: [
      "name: p\nmodels: {p: {a: {+enabled: '{{ x }}'}}}",
      "name: p\nmodels: {p: {+enabled: 3}}",
    ],
    profiles: ["p: {outputs: {d: {type: duckdb}}}", "p: {outputs: {d: {type: postgres}}}"],
    selectors: [
      "selectors: [{name: a, definition: {union: [b, {tag: c}]}}]",
      "selectors: [{name: a, definition: {union: b}}]",
    ],
  };
  for (const [name, texts] of Object.entries(examples)) {
    const validate = new Ajv({ strict: false }).compile(JSON.parse(files[`schemas/${name}.json`]));
    assert.deepEqual(texts.map((text) => validate(untag(parseYaml({ path: "", text }).data))), [
      true,
      false,
    ]);
  }
});

Deno.test("every problem of a property file is reported at once, with its line and a suggestion", () => {
  const problems = check(`models:
  - name: a
    descripton: x
    config:
      materialised: table
    columns:
      - nmae: id
      - name: b
        description: 5
exposures:
  - {name: e, type: dashbord, owner: {name: o}}
sources:
  - name: s
    tabels: []
`);
  assert.deepEqual(summary(problems), [
    '3 CustomKeyInObjectDeprecation Did you mean "description"?',
    '5 CustomKeyInConfigDeprecation Did you mean "materialized"?',
    '7 CustomKeyInObjectDeprecation Did you mean "name"?',
    '7 error Is "nmae" meant to be "name"?',
    "9 error Put quotes around it.",
    '11 error Did you mean "dashboard"?',
    '14 error Did you mean "tables"?',
  ]);
  const settings = settingsWith();
  assert.equal(
    errorOf(() => reportProblems(problems, settings.events)).match(/Parsing Error/g)?.length,
    4,
  );
  assert.equal(settings.lines.length, 3);
});

Deno.test("what dbt accepts is at most a warning, even under --warn-error", () => {
  const problems = check(`shared: 1
models:
  - name: a
    materialized: table
    meta: {}
    config: {enabled: 3, on_schema_change: later}
    columns: [{name: b, data_tests: [{unique: {config: {sevrity: warn}}}]}]
sources:
  - {name: s, overrides: other, description: null}
`);
  assert.deepEqual(problems.map(({ warning }) => warning), [
    "CustomTopLevelKeyDeprecation",
    "PropertyMovedToConfigDeprecation",
    "PropertyMovedToConfigDeprecation",
    "SuspectValue",
    "SuspectValue",
    "CustomKeyInConfigDeprecation",
    "SuspectValue",
    "SourceOverrideDeprecation",
  ]);
  reportProblems(problems, settingsWith({ flags: { warn_error: true } }).events);
});

Deno.test("an item of the wrong shape is an error, although its keys are only advice", () => {
  assert.deepEqual(check("models: [{name: a, constraints: [x]}]").map(({ warning }) => warning), [
    undefined,
  ]);
});

Deno.test("Sluice's additions and version 1 files are known", () => {
  assert.deepEqual(check("models: [{name: a, options: {extends: [b], strict: true}}]"), []);
  assert.deepEqual(check("sources: [{name: s, tables: [{name: t, sql_table_name: a.b}]}]"), []);
  assert.deepEqual(check("version: 1\norders: {constraints: {not_null: [id]}}"), []);
  assert.deepEqual(check("models: [{name: a, options: mine, quote_columns: true}]"), []);
  assert.equal(check("models: [{name: a, options: {extends: 1}}]")[0].warning, undefined);
  assert.match(check("models: [{name: a, options: {extend: b}}]")[0].hint ?? "", /"extends"/);
});

Deno.test("an adapter's keys are checked for that adapter alone", () => {
  const text = "models: [{name: a, config: {unlogged: 3, location: 4, sort: [x]}}]";
  const names = (adapter: string) =>
    check(text, adapter).map(({ message }) => /config.(\w+)/.exec(message)?.[1]);
  assert.deepEqual([names("postgres"), names("duckdb")], [["unlogged"], ["location"]]);
});

Deno.test("a config() call fails on what dbt rejects, and only on that", () => {
  const place = { path: "a.sql", line: 1 };
  assert.deepEqual(
    summary(validateConfig("model", { enabled: "True", materialised: "x" }, { place })),
    [
      '1 CustomKeyInConfigDeprecation Did you mean "materialized"?',
      '1 error Remove the quotes, or end its Jinja with "| as_bool".',
    ],
  );
  assert.deepEqual(
    validateConfig("test", { severity: "WARN", limit: "5", where: null }, { place }),
    [],
  );
  assert.match(
    validateConfig("test", { severity: "fatal" }, { place })[0].message,
    /warn or error/,
  );
});

Deno.test("the configs of dbt_project.yml are checked folder by folder", () => {
  const settings = settingsWith();
  const text = `name: p
models:
  p:
    materialized: view
    docs:
      +materialised: table
    empty:
    staging:
      +enabled: maybe
      persist_docs: {relation: true}
name: p
target-path: out
`;
  loadProjects(memoryTree({ "dbt_project.yml": text }), settings);
  assert.deepEqual(
    settings.lines.map((line) => /\[(\w+)\]: [\w.]+:(\d+)/.exec(line)?.slice(1).join(" ")),
    [
      "DuplicateYAMLKeysDeprecation 11",
      "MissingPlusPrefixDeprecation 4",
      "CustomKeyInConfigDeprecation 6",
      "SuspectValue 9",
      "MissingPlusPrefixDeprecation 10",
      "ConfigTargetPathDeprecation 12",
    ],
  );
});

Deno.test("the errors of dbt_project.yml and packages.yml come all at once", () => {
  const error = (files: Record<string, string>) =>
    errorOf(() => loadProjects(memoryTree(files), settingsWith()));
  assert.match(
    error({ "dbt_project.yml": "name: p\nmodel_paths: [a]\nseed-paths: a" }),
    /yml:2:1[^]*Did you mean "model-paths"[^]*yml:3:1[^]*must be a list/,
  );
  assert.match(
    error({
      "dbt_project.yml": "name: p",
      "packages.yml": "packages:\n- package: a/b\n- {git: x, revison: 1}",
    }),
    /yml:2[^]*"version" is missing[^]*yml:3[^]*Did you mean "revision"/,
  );
});
