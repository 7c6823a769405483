import assert from "node:assert/strict";
import { testProject } from "../support/mod.ts";

Deno.test("retry repeats the last command, with its flags, for what did not succeed", async () => {
  await using project = await testProject({
    "models/fine.sql": "select 1 as id",
    "models/broken.sql": "select nope",
    "models/after.sql": "select {{ var('n') }} as n from {{ ref('broken') }}",
    "models/left_out.sql": "select nope",
  });
  await project.run("build --exclude left_out --vars '{n: 5}' --target prod");
  assert.deepEqual((await project.run("retry")).statuses, { broken: "error", after: "skipped" });
  project.write("models/broken.sql", "select 1 as id");
  assert.deepEqual((await project.run("retry")).statuses, { broken: "success", after: "success" });
  assert.deepEqual(await project.query("from prod.after"), [{ n: 5 }]);
  const { exitCode, statuses } = await project.run("retry");
  assert.deepEqual([exitCode, statuses], [0, {}]);
});

Deno.test("retry repeats an operation only if it failed", async () => {
  await using project = await testProject({
    "macros/m.sql":
      `{% macro add(n) %}{% do run_query("insert into main.t values (" ~ n ~ ")") %}{% endmacro %}`,
  });
  assert.equal((await project.run("run-operation add --args '{n: 4}'")).exitCode, 1);
  await project.query("create table main.t (n int)");
  assert.equal((await project.run("retry")).exitCode, 0);
  assert.equal((await project.run("retry")).exitCode, 0);
  assert.deepEqual(await project.query("from main.t"), [{ n: 4 }]);
});

Deno.test("retry without an earlier run says so", async () => {
  await using project = await testProject();
  const { exitCode, output } = await project.run("retry");
  assert.equal(exitCode, 2);
  assert.match(output, /no run_results\.json/);
});
