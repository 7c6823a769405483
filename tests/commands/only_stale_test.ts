import assert from "node:assert/strict";
import { testProject } from "../support/mod.ts";

const table = (sql, rule) =>
  `{{ config(materialized='table'${rule ? `, freshness={'build_after': ${rule}}` : ""}) }}${sql}`;
const DAILY = "{'count': 1, 'period': 'day'}";

async function statusOf(project, name, flags = "") {
  const { success, output, statuses } = await project.run(`build --only-stale ${flags}`);
  assert.ok(success, output);
  return statuses[name];
}

Deno.test("--only-stale passes over a model that is not due, says why, and goes on", async () => {
  await using project = await testProject({
    "models/slow.sql": table("select 1 as id", DAILY),
    "models/after.sql": "from {{ ref('slow') }}",
  });
  assert.equal(await statusOf(project, "slow"), "success");
  const { statuses, output } = await project.run("build --only-stale");
  assert.deepEqual(statuses, { slow: "no-op", after: "success" });
  assert.match(output, /Not rebuilding slow: its code is unchanged.*build_after is 1 day/);
  assert.equal((await project.run("build")).statuses.slow, "success");
});

Deno.test("--only-stale builds when code above or in the model changed, or its table is gone", async () => {
  await using project = await testProject({
    "macros/m.sql": "{% macro one() %}1{% endmacro %}",
    "models/up.sql": "select {{ one() }} as id",
    "models/slow.sql": table("from {{ ref('up') }}", DAILY),
  });
  const changes = [
    () => project.write("models/slow.sql", table("select id from {{ ref('up') }}", DAILY)),
    () => project.write("macros/m.sql", "{% macro one() %}2{% endmacro %}"),
    () => project.query("drop table analytics.slow"),
    () => project.run("build --empty"),
    () => project.write("target/sluice_builds.json", "{"),
  ];
  await project.run("build");
  for (const change of changes) {
    await change();
    assert.equal(await statusOf(project, "slow"), "success", String(change));
  }
  assert.equal(await statusOf(project, "slow"), "no-op");
  assert.equal(await statusOf(project, "slow", "--vars '{n: 1}'"), "success");
});

Deno.test("once the period is over, updates_on decides by which inputs have new data", async () => {
  const both = "from {{ ref('a') }} union all from {{ ref('over_source') }}";
  const rule = (on) => `{'count': 0, 'period': 'minute', 'updates_on': '${on}'}`;
  await using project = await testProject({
    "models/s.yml": `sources: [{ name: raw, schema: main, tables: [{ name: t, config: {
      loaded_at_field: loaded, freshness: { warn_after: { count: 1, period: day } } } }] }]`,
    "models/a.sql": table("select 1 as id"),
    "models/over_source.sql": "select id from {{ source('raw', 't') }}",
    "models/eager.sql": table(both, rule("any")),
    "models/patient.sql": table(both, rule("all")),
  });
  await project.query("create table main.t as select 1 as id, timestamptz '2020-01-01' as loaded");
  await project.run("build");
  const round = async () => (await project.run("build --only-stale -s eager patient")).statuses;
  await project.run("source freshness");
  assert.deepEqual(await round(), { eager: "no-op", patient: "no-op" });
  await project.run("run -s a");
  assert.deepEqual(await round(), { eager: "success", patient: "no-op" });
  await project.query("update main.t set loaded = now()");
  await project.run("source freshness");
  assert.deepEqual(await round(), { eager: "success", patient: "success" });
});
