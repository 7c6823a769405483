import assert from "node:assert/strict";
import { testProject } from "../support/mod.ts";

const EPHEMERAL = "{{ config(materialized='ephemeral') }}";
const FILES = {
  "models/one.sql": `${EPHEMERAL}with t as (select 1 as id) select * from t`,
  "models/two.sql": `${EPHEMERAL}select id + 1 as id from {{ ref('one') }}`,
};

Deno.test("ephemeral models join a query's with clause, once each and parents first", async () => {
  await using project = await testProject({
    ...FILES,
    "models/plain.sql": "/* with */ select * from {{ ref('two') }} union all from {{ ref('one') }}",
    "models/counting.sql": `-- up to three
      WITH RECURSIVE t(id) as (from {{ ref('two') }} union all select id + 1 from t where id < 3)
      from t`,
  });
  const { statuses, results } = await project.run("run");
  assert.deepEqual(statuses, { counting: "success", plain: "success" });
  assert.deepEqual(results.plain.compiled_code.match(/\w+(?= as \(\n)/g), [
    "__dbt__cte__one",
    "__dbt__cte__two",
  ]);
  assert.deepEqual(await project.query("from analytics.counting"), [{ id: 2 }, { id: 3 }]);
  assert.ok(project.exists("target/compiled/test/models/two.sql"));
});

Deno.test("an ephemeral model that is not selected is still compiled for its readers", async () => {
  await using project = await testProject({ ...FILES, "models/a.sql": "from {{ ref('two') }}" });
  assert.ok((await project.run("run -s a")).success);
  assert.deepEqual(await project.query("from analytics.a"), [{ id: 2 }]);
});

Deno.test("a broken ephemeral model skips its readers, and its error is shown", async () => {
  await using project = await testProject({
    "models/broken.sql": `${EPHEMERAL}select\n{% if execute %}{{ 1 / 0 }}{% endif %}`,
    "models/a.sql": "from {{ ref('broken') }}",
  });
  const { exitCode, statuses, output } = await project.run("run");
  assert.deepEqual([exitCode, statuses], [1, { a: "skipped" }]);
  assert.match(output, /in model broken \(models\/broken\.sql:2:/);
});

Deno.test("a broken ephemeral model that nothing selected reads is not passed over", async () => {
  await using project = await testProject({
    "models/broken.sql": `${EPHEMERAL}select\n{% if execute %}{{ 1 / 0 }}{% endif %}`,
  });
  assert.match((await project.run("run")).output, /in model broken \(models\/broken\.sql:2:/);
});

Deno.test("1,500 ephemeral models in a row overflow no stack", async () => {
  const files = {
    "models/e0.sql": `${EPHEMERAL}select 1`,
    "models/a.sql": "from {{ ref('e1499') }}",
  };
  for (let n = 1; n < 1500; n++) {
    files[`models/e${n}.sql`] = `${EPHEMERAL}from {{ ref('e${n - 1}') }}`;
  }
  await using project = await testProject(files);
  const { success, output, results } = await project.run("compile -s a -q --no-write-json");
  assert.ok(success, output);
  assert.equal(results.a.compiled_code.match(/ as \(\n/g).length, 1500);
});
