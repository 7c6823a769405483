import assert from "node:assert/strict";
import { testProject } from "../support/mod.ts";

const PACKAGE = {
  "packages.yml": "packages: [{local: ../tools}]",
  "dbt_packages/tools/dbt_project.yml": "name: tools",
  "dbt_packages/tools/macros/m.sql": "{% macro cents_to_euros() %}1{% endmacro %}",
};

Deno.test("an unknown name gets the nearest known one", async () => {
  await using p = await testProject({
    ...PACKAGE,
    "macros/m.sql": "{% macro day_of_week() %}1{% endmacro %}",
    "models/marts/orders.sql": "{{ config(tags='nightly', materialized='table') }} select 1",
    "models/s.yml": "sources: [{name: shop, tables: [{name: payments}]}]",
    "selectors.yml": "selectors: [{name: morning, definition: orders}]",
  }, { project: "vars: {start_date: 1}" });
  const MEANT = {
    "ls -s +ordrs+": "orders",
    "ls -s orders --exclude mrts": "marts",
    "ls -s orders,tag:nighty": "tag:nightly",
    "ls -s nightly": "tag:nightly",
    "ls -s shop.payments": "source:shop.payments",
    "ls -s source:shop.paymnts": "source:shop.payments",
    "ls -s models/mart": "models/marts",
    "ls -s order.sql": "orders.sql",
    "ls -s config.materialized:tabel": "config.materialized:table",
    "ls -s tga:nightly": "tag",
    "ls --selector mornin": "morning",
    "ls -t prd": "prod",
    "compile --inline '{{ tools.cents_to_euro() }}'": "cents_to_euros",
    "compile --inline '{{ dbt.date_truc(1, 2) }}'": "date_trunc",
    "compile --inline '{{ tols.cents_to_euros() }}'": "tools",
    "compile --inline '{{ day_of_wek() }}'": "day_of_week",
    "compile --inline '{{ target.nme.upper() }}'": "name",
    [`compile --inline "{{ var('start_dat') }}"`]: "start_date",
  };
  for (const [command, meant] of Object.entries(MEANT)) {
    const { output } = await p.run(command);
    assert.ok(output.includes(`Did you mean "${meant}"?`), `${command}\n${output}`);
  }
  assert.doesNotMatch((await p.run("ls -s unrelated")).output, /Did you mean/);
  const { output } = await p.run("compile --inline '{{ tools.other() }}'");
  assert.match(output, /The package "tools" has no macro "other"/);
});

const DEPRECATED = {
  ...PACKAGE,
  "dbt_packages/tools/models/t.sql": "select 1 as n",
  "dbt_packages/tools/models/t.yml":
    "models: [{name: t, columns: [{name: n, data_tests: [accepted_values: {values: [1]}]}]}]",
  "models/a.sql": "select 1",
  "models/a.yml":
    "shared:\n  - &words Some words\nstray: 1\nmodels: [{name: a, description: *words}]",
};

Deno.test("deprecations that dbt Core does not print, or that are a package's, fold into a line", async () => {
  await using p = await testProject(DEPRECATED, { project: "models: {materialized: view}" });
  const { output } = await p.run("parse");
  assert.doesNotMatch(output, /WARNING/);
  assert.match(output, /4 minor deprecations are not shown without --show-all-deprecations/);
  const all = (await p.run("parse --show-all-deprecations")).output;
  assert.match(all, /"shared"\. It holds YAML anchors: move it under "anchors:"/);
  assert.match(all, /"stray"\. Remove it/);
  assert.match(all, /MissingPlusPrefix[^]*MissingArguments/);
  assert.equal((await p.run("parse --warn-error")).exitCode, 2);

  p.write("models/a.yml", "anchors:\n  - shared: [&w W]\nmodels: [{name: a, descriptin: *w}]");
  const moved = (await p.run("parse")).output;
  assert.match(moved, /Did you mean "description"/);
  assert.match(moved, /2 minor deprecations/);
});

Deno.test("on a warehouse, deprecations about keys are printed as dbt Core prints them", async () => {
  const output = { type: "snowflake", account: "a", user: "u", password: "dummy", database: "d" };
  const profiles = { test: { outputs: { default: { ...output, schema: "s" } } } };
  await using p = await testProject({ ...DEPRECATED, "profiles.yml": JSON.stringify(profiles) });
  assert.match((await p.run("parse")).output, /WARNING\]\[CustomTopLevelKeyDeprecation/);
});

Deno.test("a grant outside the sandbox is warned of, and SLUICE_SANDBOX turns the sandbox on", async () => {
  await using p = await testProject({ "models/a.sql": "select '{{ env_var('REGION', 'x') }}'" });
  const open = await p.run("parse --allow-net=localhost");
  assert.match(open.output, /nothing is limited by --allow-net\.\nAdd --sandbox/);
  assert.ok(open.success);
  assert.doesNotMatch((await p.run("parse", { env: { SLUICE_SANDBOX: "0" } })).output, /sandbox/);
  const misspelt = await p.run("parse", { env: { SLUICE_SANDBOX: "ture" } });
  assert.match(misspelt.output, /SLUICE_SANDBOX takes true or false/);
  const closed = await p.exec("parse --allow-ffi", { env: { SLUICE_SANDBOX: "1" } });
  assert.equal(closed.exitCode, 2);
  assert.match(closed.output, /--allow-env=REGION/);
  assert.doesNotMatch(closed.output, /sandbox is off/);
});

Deno.test("--version gives the version that templates and artifacts see", async () => {
  await using p = await testProject({ "models/a.sql": "{{ dbt_version }}" });
  for (const series of ["1.11", "1.12"]) {
    const env = { SLUICE_DBT_VERSION: series };
    const [, claimed] = /installed: (.*)/.exec((await p.run("--version", { env })).output);
    assert.ok(claimed.startsWith(`${series}.`));
    assert.equal((await p.run("compile -q -s a", { env })).output, `${claimed}\n`);
    assert.equal(p.manifest().metadata.dbt_version, claimed);
  }
});
