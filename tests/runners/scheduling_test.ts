import assert from "node:assert/strict";
import { testProject } from "../support/mod.ts";

const from = (name) => `select * from {{ ref('${name}') }}`;
const NOT_NULL = "models: [{ name: a, columns: [{ name: id, data_tests: [not_null] }] }]";

Deno.test("independent nodes run at the same time, in different worker threads", async () => {
  // Each model takes a number and then waits until all three have: in turn, none could finish.
  const model = `{{ config(materialized='table') }}
    {% do run_query("select public.meet(3)") %}select '{{ thread_id }}'::text as thread`;
  await using project = await testProject(
    { "models/a.sql": model, "models/b.sql": model, "models/c.sql": model },
    { adapter: "postgres" },
  );
  await project.query(`
    create sequence public.arrivals;
    create function public.meet(wanted int) returns void language plpgsql as $$
    begin
      perform nextval('public.arrivals');
      for attempt in 1..2400 loop
        if (select last_value from public.arrivals) >= wanted then return; end if;
        perform pg_sleep(0.05);
      end loop;
      raise 'the others never came';
    end $$`);
  const { success, output, results } = await project.run("run --threads 3");
  assert.ok(success, output);
  const rows = await project.query(
    "table analytics.a union table analytics.b union table analytics.c",
  );
  const threads = [1, 2, 3].map((number) => `Thread-${number} (worker)`);
  assert.deepEqual(rows.map(({ thread }) => thread).sort(), threads);
  assert.deepEqual(Object.values(results).map(({ thread_id }) => thread_id).sort(), threads);
});

Deno.test("an error skips what is downstream, also past nodes that are not selected", async () => {
  await using project = await testProject({
    "models/a.sql": "select nope",
    "models/b.sql": from("a"),
    "models/c.sql": from("b"),
    "models/other.sql": "select 1 as id",
  });
  const { exitCode, statuses, output } = await project.run("run -s a c other");
  assert.equal(exitCode, 1);
  assert.deepEqual(statuses, { a: "error", c: "skipped", other: "success" });
  assert.match(output, /Database Error in model a \(models\/a\.sql/);
  assert.match(output, /compiled code at target\/run\/test\/models\/a\.sql/);
  assert.match(output, /Done\. PASS=1 WARN=0 ERROR=1 SKIP=1 NO-OP=0 TOTAL=3/);
});

Deno.test("in build a failing test blocks what is downstream, and a warning does not", async () => {
  await using project = await testProject({
    "models/a.sql": "select null::int as id",
    "models/b.sql": from("a"),
    "models/s.yml": NOT_NULL,
  });
  const blocked = await project.run("build");
  assert.deepEqual(blocked.statuses, { a: "success", not_null_a_id: "fail", b: "skipped" });
  project.write(
    "dbt_project.yml",
    `${project.read("dbt_project.yml")}data_tests: { +severity: warn }`,
  );
  const warned = await project.run("build");
  assert.deepEqual(warned.statuses, { a: "success", not_null_a_id: "warn", b: "success" });
  assert.equal(warned.exitCode, 0);
  assert.equal((await project.run("build --warn-error")).statuses.b, "skipped");
});

Deno.test("--fail-fast cancels running queries, and skips the rest", async () => {
  await using project = await testProject({
    "models/slow.sql": "{{ config(materialized='table') }}select pg_sleep(600)::text as s",
    "models/after_slow.sql": from("slow"),
    "models/broken.sql": "{% do run_query('select pg_sleep(0.5)') %}select nope",
  }, { adapter: "postgres" });
  const { exitCode, statuses, results } = await project.run("run --fail-fast");
  assert.equal(exitCode, 1);
  assert.deepEqual(statuses, { broken: "error", slow: "skipped", after_slow: "skipped" });
  assert.equal(results.after_slow.message, "Skipping due to fail_fast");
});

Deno.test("a cycle is reported with its path", async () => {
  await using project = await testProject({ "models/a.sql": from("b"), "models/b.sql": from("a") });
  const { exitCode, output } = await project.run("run");
  assert.equal(exitCode, 2);
  assert.match(output, /(model\.test\.[ab]\W+){3}/);
});

Deno.test("a chain of 5,000 models overflows no stack", async () => {
  const files = { "models/m0.sql": "select 1 as id" };
  for (let n = 1; n < 5000; n++) files[`models/m${n}.sql`] = from(`m${n - 1}`);
  await using project = await testProject(files);
  const { success, statuses } = await project.run("compile --log-level-file none");
  assert.ok(success);
  assert.equal(Object.keys(statuses).length, 5000);
});

Deno.test("32 threads rebuild a dense graph of views and tables without a deadlock", async () => {
  const files = {};
  for (let layer = 0; layer < 4; layer++) {
    for (let n = 0; n < 12; n++) {
      const parents = [0, 1, 5, 7].map((step) => from(`m${layer - 1}_${(n + step) % 12}`));
      const kind = (layer + n) % 3 === 0 ? "table" : "view";
      files[`models/m${layer}_${n}.sql`] = `{{ config(materialized='${kind}') }}` +
        (layer === 0 ? `select ${n} as id` : parents.join(" union "));
    }
  }
  await using project = await testProject(files, { adapter: "postgres" });
  for (const _ of [1, 2, 3]) {
    const { success, output } = await project.run("run --threads 32");
    assert.ok(success, output);
  }
  const tables = "select from information_schema.tables where table_schema = 'analytics'";
  assert.equal((await project.query(tables)).length, 48);
});

Deno.test("a Python model fails alone where none can run", async () => {
  await using project = await testProject({
    "models/a.sql": "select 1 as id",
    "models/p.py": "def model(dbt, session):\n    return dbt.ref('a')\n",
    "models/after.sql": from("p"),
  }, { adapter: "postgres" });
  const { statuses, results } = await project.run("run");
  assert.deepEqual(statuses, { a: "success", p: "error", after: "skipped" });
  assert.match(results.p.message, /models\/p\.py[^]*cannot run Python models/);
});
