import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { rowsOf, testOnBoth } from "../macros/project.ts";
import { CHECKOUT, testProject } from "../support/mod.ts";

testOnBoth("a project written for dbt Core 1.12 builds", async (adapter) => {
  await using p = await testProject({}, { adapter });
  cpSync(join(CHECKOUT, "tests/cases/dbt-1-12"), p.root, { recursive: true });
  const [seed, emptySeed, risky, rest, sql] = p.read("steps.txt").trim().split("\n")
    .map((step) => () => p.run(`${step} --profile test`));
  await seed();
  assert.deepEqual(await rowsOf(p, "parcels"), ["1|2", "2|3"]);
  assert.ok((await emptySeed()).success);
  assert.deepEqual(await rowsOf(p, "parcels"), []);
  assert.deepEqual((await risky()).statuses, { flaky: "error", after_flaky: "success" });
  for (const step of [rest, sql]) {
    const { success, output } = await step();
    assert.ok(success, output);
  }
  assert.deepEqual(await rowsOf(p, "settings"), ["hello|Oban, Scotland|1.12"]);
  assert.deepEqual(await rowsOf(p, "fares"), ["2"]);
  assert.deepEqual(await rowsOf(p, "made"), ["1"]);
});

Deno.test("a .env file counts only under 1.12, below the shell's variables", async () => {
  await using p = await testProject({
    ".env": "WHO=file\nDBT_TARGET=prod\nSLUICE_LIMITS=nonsense\n",
    "models/a.sql": `{{ config(alias=env_var('WHO', 'nobody') ~ '_' ~ target.name) }} select 1`,
  });
  const listed = async (flags, env) =>
    (await p.run(`ls --output json --output-keys alias ${flags}`, { env })).output;
  assert.match(await listed(""), /\.env file is ignored.*--dbt-version 1\.12[^]*nobody_dev/);
  assert.match(await listed("--dbt-version 1.12"), /file_prod/);
  assert.match(await listed("", { SLUICE_DBT_VERSION: "1.12", WHO: "shell" }), /shell_prod/);
});

Deno.test("in the sandbox, a .env file reaches nothing that was not granted", async () => {
  await using p = await testProject({ "other.txt": "A=1" }, {
    project: 'require-dbt-version: ">=1.12.0"',
    env: { PRIVATE: "hidden" },
  });
  async function refusalOf(text) {
    if (text) p.write(".env", text);
    const { exitCode, output } = await p.run("parse --sandbox");
    assert.equal(exitCode, 2, output);
    return output;
  }
  assert.match(await refusalOf(`DBT_LOG_PATH=${p.path("elsewhere")}`), /cannot set DBT_LOG_PATH/);
  assert.match(await refusalOf("DBT_TARGET=${PRIVATE}"), /cannot refer to PRIVATE/);
  p.remove(".env");
  Deno.symlinkSync(p.path("other.txt"), p.path(".env"));
  assert.match(await refusalOf(), /cannot be a link/);
});

Deno.test("mistakes in what 1.12 added are named", async () => {
  await using p = await testProject({
    "models/a.sql": "select 1",
    "selectors.yml": `selectors: [{name: loop, definition: "selector:lo*"}]`,
  }, { project: "vars: {a: 1}" });
  const outputOf = async (command) => (await p.run(command)).output;
  assert.match(await outputOf("ls -s selector:lop"), /Did you mean "loop"/);
  assert.match(await outputOf("run-operation"), /either the name of a macro or --sql/);
  p.write("vars.yml", "vars: {b: 2}");
  assert.match(await outputOf("parse"), /both vars\.yml and dbt_project\.yml/);
});
