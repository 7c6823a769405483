import assert from "node:assert/strict";
import { testProject } from "../support/mod.ts";

const DAY = "error_after: { count: 1, period: day }";
const SOURCES = `
sources:
  - name: raw
    config: { loaded_at_field: loaded }
    tables:
      - { name: aging, identifier: t }
      - { name: stale, identifier: t, config: { freshness: { filter: "id = 1", ${DAY} } } }
      - { name: empty, identifier: t, config: { freshness: { filter: "id < 0", ${DAY} } } }
      - { name: unchecked, identifier: t, config: { freshness: null } }
      - name: fresh
        identifier: t
        config: { loaded_at_query: "select max(loaded) + interval '2 hours' from {{ this }}" }
      - { name: missing }
      - { name: mistyped, identifier: t, config: { loaded_at_field: id } }`;

for (const adapter of ["postgres", "duckdb"]) {
  Deno.test(`freshness is judged by the thresholds that a table inherits on ${adapter}`, async () => {
    await using project = await testProject({ "models/sources.yml": SOURCES }, {
      adapter,
      project: "sources: { +freshness: { warn_after: { count: 1, period: hour } } }",
    });
    await project.query(`create schema raw; create table raw.t as
      select 1 as id, now() - interval '3 days' as loaded union all select 2, now() - interval '2 hours'`);
    const { exitCode, statuses, output } = await project.run("source freshness");
    assert.equal(exitCode, 1);
    assert.deepEqual(statuses, {
      "raw.aging": "warn",
      "raw.stale": "error",
      "raw.empty": "error",
      "raw.fresh": "pass",
      "raw.missing": "runtime error",
      "raw.mistyped": "runtime error",
    });
    assert.match(output, /id must be a timestamp/);
    const { results } = JSON.parse(project.read("target/sources.json"));
    assert.equal(results.length, 4);
    const aging = results.find(({ unique_id: id }) => id.endsWith("aging"));
    assert.equal(Math.round(aging.max_loaded_at_time_ago_in_s / 3600), 2);
    assert.equal((await project.run("source freshness -s source:raw.aging")).exitCode, 0);
  });
}
