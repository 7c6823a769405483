import assert from "node:assert/strict";
import { batchesOf } from "../../lib/runners/batches.ts";
import { testProject } from "../support/mod.ts";

function microbatchProject(settings = "", extra = "", adapter = "postgres") {
  return testProject({
    "models/events.sql": `{{ config(materialized='table', event_time='happened') }}
      select n as id, timestamptz '2024-01-01 12:00:00+00' + (n - 1) * interval '1 day' as happened
      from generate_series(1, 4) as t(n)`,
    "models/daily.sql": `{{ config(materialized='incremental', incremental_strategy='microbatch',
        ${
      adapter === "postgres" ? "unique_key='id'," : ""
    } event_time='happened', batch_size='day', begin='2024-01-01', ${settings}) }}
      select *, '{{ model.batch.id if model.batch }}'::text as batch ${extra},
        1 / (id - {{ var('broken', 0) }}) as ratio
      from {{ ref('events') }}`,
    "models/after.sql": "select count(*) from {{ ref('daily') }}",
  }, { adapter });
}

const WINDOW = "--event-time-start 2024-01-01 --event-time-end 2024-01-05";
const batchesIn = async (project) =>
  (await project.query("select batch from analytics.daily order by id")).map(({ batch }) => batch);
const started = ({ events }) =>
  events.filter(({ info }) => info.name === "LogStartBatch").map(({ data }) => data.description);

Deno.test("a failed batch leaves the others, and retry runs only that one", async () => {
  await using project = await microbatchProject();
  const first = await project.run(`run ${WINDOW} --full-refresh --vars '{broken: 2}'`);
  assert.deepEqual(first.statuses, {
    events: "success",
    daily: "partial success",
    after: "skipped",
  });
  assert.match(first.output, /batch 2024-01-02 of analytics\.daily[^]*division by zero/);
  assert.deepEqual(await batchesIn(project), ["20240101", "20240103", "20240104"]);
  assert.ok(project.exists("target/compiled/test/models/daily/daily_2024-01-03.sql"));

  const second = await project.run("retry --vars '{broken: 0}'");
  assert.deepEqual(second.statuses, { daily: "success", after: "success" });
  assert.deepEqual(started(second), ["batch 2024-01-02 of analytics.daily"]);
  assert.deepEqual(await batchesIn(project), ["20240101", "20240102", "20240103", "20240104"]);
});

Deno.test("when the first batch fails, the others are skipped", async () => {
  await using project = await microbatchProject();
  const run = await project.run(`run ${WINDOW} --vars '{broken: 1}'`);
  assert.equal(run.statuses.daily, "error");
  assert.equal(started(run).length, 1);
  assert.equal(run.results.daily.batch_results.failed.length, 4);
});

Deno.test("pre-hooks run with the first batch, and post-hooks with the last", async () => {
  const hook = (name) =>
    `"insert into public.notes values ('${name} {{ model.batch.id if model.batch }}')"`;
  await using project = await microbatchProject(
    `pre_hook=${hook("pre")}, post_hook=${hook("post")}`,
  );
  await project.query("create table public.notes (note text)");
  assert.ok((await project.run(`run ${WINDOW}`)).success);
  assert.deepEqual(await project.query("table public.notes"), [{ note: "pre 20240101" }, {
    note: "post 20240104",
  }]);
});

Deno.test("the middle batches overlap, unless the model reads itself or forbids it", async () => {
  async function overlaps(settings, extra) {
    await using project = await microbatchProject(settings, extra, "duckdb");
    const { events, success, output } = await project.run(`run ${WINDOW}`);
    assert.ok(success, output);
    const names = events.map(({ info }) => info.name).filter((name) => name.includes("Batch"));
    assert.equal(names.length, 8);
    return names.join().includes("LogStartBatch,LogStartBatch");
  }
  assert.equal(await overlaps(), true);
  assert.equal(await overlaps("concurrent_batches=false"), false);
  assert.equal(await overlaps("", ", '{{ this.name }}' as own"), false);
});

Deno.test("batches are whole periods, from begin at first and from the lookback afterwards", () => {
  const labels = (config, end, incremental, start) =>
    batchesOf({ config: { lookback: 1, begin: "2023-11-15", ...config } }, {
      start: start && Date.parse(start),
      end: Date.parse(end),
      incremental,
    }).map(({ label }) => label).join(" ");
  const noon = "2024-01-31T12:30Z";
  assert.equal(labels({ batch_size: "month" }, noon, false), "2023-11 2023-12 2024-01");
  assert.equal(labels({ batch_size: "year" }, noon, false), "2023 2024");
  assert.equal(labels({ batch_size: "day" }, noon, true), "2024-01-30 2024-01-31");
  assert.equal(labels({ batch_size: "day", lookback: 0 }, noon, true), "2024-01-31");
  assert.equal(labels({ batch_size: "day" }, "2024-03-01T00:00Z", true), "2024-02-28 2024-02-29");
  assert.equal(
    labels({ batch_size: "hour" }, noon, true, "2024-01-31T11:59Z"),
    "2024-01-31T11 2024-01-31T12",
  );
});

Deno.test("a batch's times are in pytz's UTC", async () => {
  const zone = "{% if model.batch %}{{ [model.batch.event_time_end.tzinfo] }}{% endif %}";
  await using project = await microbatchProject("", `, '${zone}'::text as zone`);
  await project.run(`run ${WINDOW}`);
  const zones = await project.query("select distinct zone from analytics.daily");
  assert.deepEqual(zones.map(({ zone }) => zone), ["[<UTC>]"]);
});
