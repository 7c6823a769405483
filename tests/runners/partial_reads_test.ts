import assert from "node:assert/strict";
import { testProject } from "../support/mod.ts";

Deno.test("--empty reads no rows, and --sample only those in its window", async () => {
  await using project = await testProject({
    "models/events.sql": `{{ config(materialized='table', event_time='happened') }}
      select 1 as id, timestamp '2024-01-01 12:00' as happened
      union all select 2, timestamp '2024-01-02 12:00' union all select 3, now()::timestamp - interval '1 day'`,
    "models/some.sql": "{{ config(materialized='table') }}select id from {{ ref('events') }}",
    "models/whole.sql":
      "{{ config(materialized='table') }}select id from {{ ref('events').render() }}",
  }, { adapter: "postgres" });
  await project.run("run -s events");
  async function idsAfter(flags) {
    assert.ok((await project.run(`run -s some whole ${flags}`)).success);
    assert.equal((await project.query("table analytics.whole")).length, 3);
    return (await project.query("table analytics.some")).map(({ id }) => id);
  }
  assert.deepEqual(await idsAfter("--empty"), []);
  assert.deepEqual(await idsAfter(`--sample "{start: 2024-01-02, end: 2024-01-03}"`), [2]);
  assert.deepEqual(await idsAfter(`--sample "3 days"`), [3]);
});
