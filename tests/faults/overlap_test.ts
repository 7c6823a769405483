import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import postgres from "postgres";
import { model, rowsOf } from "../macros/project.ts";
import { type TestProject, testProject } from "../support/mod.ts";

const GATE = 42;
const WINDOW = "--event-time-start 2024-01-01 --event-time-end 2024-01-03";

/** A row for each `v` so far. The query stops at a gate that the test holds. */
const ROWS = `select n as id, timestamp '2024-01-01' as at_time
  from generate_series(1, {{ var('v') }}) n, pg_advisory_xact_lock_shared(${GATE})`;
const NEW_ROWS = `${ROWS} {% if is_incremental() %}
  where n > {{ run_query('select max(id) from ' ~ this)[0][0] }} {% endif %}`;
const incremental = (config, sql = ROWS) => model(`materialized='incremental', ${config}`, sql);

const MODELS = {
  appended: incremental("", NEW_ROWS),
  hooked: incremental("pre_hook=before_begin('select 1')", NEW_ROWS),
  replaced: incremental("unique_key='id'"),
  merged: incremental("unique_key='id', incremental_strategy='merge'"),
  batched: incremental(
    "unique_key='id', incremental_strategy='microbatch', event_time='at_time', batch_size='day', begin='2024-01-01'",
  ),
  whole: model("materialized='table'", ROWS),
};
const NODES = [...Object.keys(MODELS), "history"];
const FILES = {
  ...Object.fromEntries(Object.entries(MODELS).map(([name, sql]) => [`models/${name}.sql`, sql])),
  "snapshots/history.sql": `{% snapshot history %}
    {{ config(unique_key='id', strategy='check', check_cols='all') }}${ROWS}{% endsnapshot %}`,
};

/** Starts a second build while the first is in the middle of every node, and then lets both end. */
async function overlap(project: TestProject, v: number, nodes: string[]): Promise<void> {
  const { host, port, user, password, dbname } =
    JSON.parse(project.read("profiles.yml")).test.outputs.dev;
  const sql = postgres({ host, port, user, password, database: dbname, max: 1 });
  const runs = [];
  async function start(folder: string): Promise<void> {
    let ended = false;
    const command = `build ${WINDOW} --vars 'v: ${v}' --target-path ${folder} -s ${
      nodes.join(" ")
    }`;
    runs.push(project.run(command).finally(() => ended = true));
    while (!ended) {
      const [{ n }] = await sql`select count(*)::int as n from pg_stat_activity
        where datname = ${dbname} and wait_event_type = 'Lock'`;
      if (n === runs.length * nodes.length) return;
      await sleep(100);
    }
  }
  try {
    await sql`select pg_advisory_lock(${GATE})`;
    await start("first");
    await start("second");
  } finally {
    await sql.end();
  }
  const [first, second] = await Promise.all(runs);
  assert.ok(first.success && second.success, first.output + second.output);
  assert.doesNotMatch(first.output, /Waiting/);
  for (const name of nodes) {
    assert.match(second.output, new RegExp(`Waiting for another run that is building .*"${name}"`));
    assert.deepEqual(await rowsOf(project, name, "id"), ["1", "2"].slice(0, v), name);
  }
}

Deno.test("the second of two runs waits, and decides afresh whether to add rows", async () => {
  await using project = await testProject(FILES, {
    adapter: "postgres",
    target: { threads: NODES.length },
  });
  await overlap(project, 1, NODES);
  // A transaction that began before the wait would not see the other run's rows.
  await project.query(`do $$ begin execute format(
    'alter database %I set default_transaction_isolation = ''repeatable read''', current_database()); end $$`);
  await overlap(project, 2, ["appended", "merged"]);
});

Deno.test("runs take turns on a target with autocommit too", async () => {
  await using project = await testProject(FILES, {
    adapter: "postgres",
    target: { autocommit: true },
  });
  await overlap(project, 1, ["appended"]);
});
