import assert from "node:assert/strict";
import { spawnSluice, testProject } from "../support/mod.ts";

const TABLE = "{{ config(materialized='table') }}";
const STALLS = {
  postgres: "select pg_sleep(600)::text as s",
  duckdb: "select count(*) as s from range(1000000000000) t(n) where n % 7 = 3",
};

/** Calls `act` once, when the model `slow` sends its statement. */
function onStall(act) {
  let acted = false;
  return ({ info, data }) => {
    if (acted || info.name !== "SQLQuery" || !/pg_sleep|range\(/.test(data.sql)) return;
    acted = true;
    setTimeout(act, 300);
  };
}

function stallingProject(adapter) {
  return testProject({
    "models/first.sql": `${TABLE}select 1 as id`,
    "models/slow.sql": `${TABLE}-- {{ ref('first') }}
      {% if env_var('STALL', '') %}${STALLS[adapter]}{% else %}select 1 as s{% endif %}`,
    "models/last.sql": "select * from {{ ref('slow') }}",
  }, { adapter });
}

for (const adapter of ["postgres", "duckdb"]) {
  Deno.test(`after an interrupt, retry finishes the rest on ${adapter}`, async () => {
    await using project = await stallingProject(adapter);
    const stop = new AbortController();
    const options = {
      env: { STALL: "1" },
      signal: stop.signal,
      onEvent: onStall(() => stop.abort()),
    };
    const { exitCode, statuses } = await project.run("build", options);
    assert.equal(exitCode, 2);
    assert.deepEqual(statuses, { first: "success", slow: "skipped", last: "skipped" });
    assert.deepEqual((await project.run("retry")).statuses, { slow: "success", last: "success" });
  });
}

Deno.test("a dropped connection fails its node, and leaves the previous table", async () => {
  await using project = await stallingProject("postgres");
  await project.run("run");
  const drop = Promise.withResolvers();
  const onEvent = onStall(() =>
    drop.resolve(project.query(`select pg_terminate_backend(pid) from pg_stat_activity
      where datname = current_database() and pid <> pg_backend_pid()`))
  );
  const { exitCode, statuses, results } = await project.run("run -s slow+", {
    env: { STALL: "1" },
    onEvent,
  });
  await drop.promise;
  assert.deepEqual([exitCode, statuses], [1, { slow: "error", last: "skipped" }]);
  assert.match(results.slow.message, /^Database Error in model slow[^]*connection/);
  assert.deepEqual(await project.query("table analytics.slow"), [{ s: 1 }]);
});

Deno.test("a second run in the same folder is told of the first", async () => {
  await using project = await stallingProject("postgres");
  const stop = new AbortController();
  const second = Promise.withResolvers();
  const onEvent = onStall(() =>
    second.resolve(project.run("run -s first").finally(() => stop.abort()))
  );
  const first = await project.run("run -s slow", {
    env: { STALL: "1" },
    signal: stop.signal,
    onEvent,
  });
  const { success, output } = await second.promise;
  assert.ok(success);
  assert.match(output, /Another run is using.*--target-path/);
  assert.doesNotMatch(first.output + (await project.run("run")).output, /Another run/);
});

Deno.test({
  name: "a full disk fails the node before its SQL is sent, and says so",
  // Only Linux has a device that is always full.
  ignore: Deno.build.os !== "linux",
  async fn() {
    await using project = await testProject({
      "models/a.sql": `${TABLE}select {{ var('v') }} as v`,
    });
    await project.run("run --vars '{v: 1}'");
    for (const path of ["target/run/test/models/a.sql", "logs/dbt.log"]) {
      project.remove(path);
      Deno.symlinkSync("/dev/full", project.path(path));
    }
    const { exitCode, results, output } = await project.run("run --vars '{v: 2}'");
    assert.equal(exitCode, 1, output);
    assert.match(results.a.message, /target\/run\/test\/models\/a\.sql[^]*(space|full)/i);
    assert.deepEqual(await project.query("from analytics.a"), [{ v: 1 }]);
  },
});

Deno.test("a regular expression that never ends fails its node alone", async () => {
  await using project = await testProject({
    "models/stuck.sql": "{{ modules.re.match('(a+)+$', 'a' * 80 ~ 'b') if execute }}",
    "models/then.sql": "select 1 as id",
  });
  const { statuses, results } = await project.run("run --threads 1 --limit-of render_seconds=2");
  assert.deepEqual(statuses, { stuck: "error", then: "success" });
  assert.match(results.stuck.message, /more than 2 seconds[^]*--limit-of render_seconds/);
});

Deno.test("Ctrl-C ends a parse that is stuck", async () => {
  await using project = await testProject({
    "models/stuck.sql": "{{ print('begun') }}{{ modules.re.match('(a+)+$', 'a' * 80 ~ 'b') }}",
  });
  await using child = spawnSluice(["parse"], { cwd: project.root });
  await Promise.all([child.stdin.close(), child.stderr.cancel()]);
  for await (const text of child.stdout.pipeThrough(new TextDecoderStream())) {
    if (text.includes("begun")) child.kill("SIGINT");
  }
  assert.equal((await child.status).signal, "SIGINT");
});
