import assert from "node:assert/strict";
import { testProject } from "../support/mod.ts";

/** A project that has been built in `prod`, whose manifest is in state/. */
async function deployed(files = {}) {
  const project = await testProject({
    "models/a.sql": "{{ config(materialized='table') }}select '{{ target.name }}'::text as made_in",
    "models/passing.sql": "{{ config(materialized='ephemeral') }}select * from {{ ref('a') }}",
    "models/b.sql": "{{ config(materialized='table') }}select * from {{ ref('passing') }}",
    ...files,
  }, { adapter: "postgres" });
  assert.ok((await project.run("run --target prod --target-path state")).success);
  return project;
}

async function originOfB(project, flags) {
  const { success, output } = await project.run(`run ${flags}`);
  assert.ok(success, output);
  return (await project.query("table analytics.b"))[0].made_in;
}

Deno.test("--defer reads the state's relation unless this target has its own", async () => {
  await using project = await deployed();
  assert.equal(await originOfB(project, "-s b --defer --state state"), "prod");
  await project.run("run -s a");
  assert.equal(await originOfB(project, "-s b --defer --state state"), "dev");
  assert.equal(await originOfB(project, "-s b --defer --favor-state --defer-state state"), "prod");
  assert.equal(await originOfB(project, "-s a b --defer --favor-state --state state"), "dev");
});

Deno.test("--defer and clone say which flag gives the state", async () => {
  await using project = await testProject({ "models/a.sql": "select 1" });
  for (const command of ["run --defer", "clone", "clone --state nowhere"]) {
    const { exitCode, output } = await project.run(command);
    assert.equal(exitCode, 2);
    assert.match(output, /--state or --defer-state/);
  }
});

Deno.test("clone points at the state's relations, and leaves existing ones alone", async () => {
  await using project = await deployed();
  assert.deepEqual((await project.run("clone --state state")).statuses, {
    a: "success",
    b: "success",
  });
  assert.deepEqual(await project.query("table analytics.b"), [{ made_in: "prod" }]);
  await project.run("run -s a");
  assert.equal((await project.run("clone --state state -s a")).results.a.message, "No-op");
  assert.deepEqual(await project.query("table analytics.a"), [{ made_in: "dev" }]);
});

Deno.test("retry defers to the --defer-state of the command that it repeats", async () => {
  await using project = await deployed();
  await project.run("parse --target-path compared");
  const working = project.read("models/b.sql");
  project.write("models/b.sql", `${working} where nope`);
  assert.ok(!(await project.run("run -s b --defer --state compared --defer-state state")).success);
  project.write("models/b.sql", working);
  assert.deepEqual((await project.run("retry")).statuses, { b: "success" });
  assert.deepEqual(await project.query("table analytics.b"), [{ made_in: "prod" }]);
});
