import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { testProject } from "../support/mod.ts";
import { columnsOf, model, rowsOf, step, testOnBoth } from "./project.ts";

/** Row 1 changes, then gains a value in a new column. Row 2 vanishes, then returns. */
const PEOPLE = model(
  "materialized='table'",
  `select id, 'k'::text as part, name::text as name, changed::timestamp as changed
    {% if v == 3 %}, 7 as added {% endif %}
  from (values
    {% if v == 1 %} (1, null, '2020-01-01') {% else %} (1, 'b', '2020-01-02') {% endif %}
    {% if v != 2 %}, (2, 'c', '2020-01-01') {% endif %}
  ) t(id, name, changed)`,
);
const CLOCK =
  "{% macro default__snapshot_get_time() %}timestamp '2021-01-1{{ var('v') }}'{% endmacro %}";
const BY_TIME = { strategy: "timestamp", updated_at: "changed", unique_key: "id" };
const BY_CHECK = { strategy: "check", check_cols: ["NAME"], unique_key: ["id", "part"] };

function files(snapshots: Record<string, object>): Record<string, string> {
  return {
    "models/people.sql": PEOPLE,
    "macros/clock.sql": CLOCK,
    "snapshots/all.yml": JSON.stringify({
      snapshots: Object.entries(snapshots).map(([name, config]) => ({
        name,
        relation: "ref('people')",
        config,
      })),
    }),
  };
}

function days(from = "dbt_valid_from", to = "dbt_valid_to"): string {
  return `id, extract(day from ${from})::int as opened, extract(day from ${to})::int as closed`;
}

function md5(text: string): string {
  return createHash("md5").update(text).digest("hex");
}

testOnBoth("snapshots record changes, deletions and returns", async (adapter) => {
  await using project = await testProject(
    files({
      ignoring: BY_TIME,
      closing: { ...BY_TIME, hard_deletes: "invalidate" },
      older: { ...BY_TIME, invalidate_hard_deletes: true },
      marking: { ...BY_CHECK, hard_deletes: "new_record" },
      everything: { ...BY_CHECK, check_cols: "all" },
      renamed: {
        ...BY_CHECK,
        hard_deletes: "new_record",
        dbt_valid_to_current: "timestamp '9999-12-31'",
        snapshot_meta_column_names: { dbt_valid_to: "ends", dbt_is_deleted: "gone" },
      },
    }),
    { adapter },
  );
  for (const v of [1, 2, 2, 3]) await step(project, "build", v);

  assert.deepEqual(await rowsOf(project, "ignoring", days()), ["1|1|2", "1|2|-", "2|1|-"]);
  for (const name of ["closing", "older"]) {
    assert.deepEqual(await rowsOf(project, name, days()), ["1|1|2", "1|2|-", "2|13|-", "2|1|12"]);
  }
  assert.deepEqual(await rowsOf(project, "marking", `${days()}, dbt_is_deleted, added`), [
    "1|11|12|False|-",
    "1|12|-|False|-",
    "2|11|12|False|-",
    "2|12|13|True|-",
    "2|13|-|False|7",
  ]);
  assert.deepEqual(await rowsOf(project, "renamed", `${days(undefined, "ends")}, gone`), [
    "1|11|12|False",
    "1|12|31|False",
    "2|11|12|False",
    "2|12|13|True",
    "2|13|31|False",
  ]);
  assert.deepEqual(
    await rowsOf(project, "everything", days()),
    ["1|11|12", "1|12|13", "1|13|-", "2|11|13", "2|13|-"],
  );
  assert.deepEqual(
    (await columnsOf(project, "ignoring")).slice(4),
    ["dbt_scd_id", "dbt_updated_at", "dbt_valid_from", "dbt_valid_to", "added"],
  );

  const first = md5("2|k|2021-01-11 00:00:00");
  assert.deepEqual(
    await rowsOf(project, "marking where id = 2 and added is null", "dbt_scd_id"),
    [first, md5(`${first}|2021-01-12 00:00:00`)].sort(),
  );
  assert.deepEqual(
    await rowsOf(project, "ignoring where id = 2", "dbt_scd_id"),
    [md5("2|2020-01-01 00:00:00")],
  );
});

testOnBoth("a project's own strategy is found, and a missing one is named", async (adapter) => {
  await using project = await testProject({
    ...files({
      own: { strategy: "test.always", unique_key: "id" },
      unknown: { strategy: "never", unique_key: "id" },
    }),
    "macros/always.sql": `{% macro snapshot_always_strategy(node, old, new, settings, exists) %}
      {{ return({'unique_key': 'id', 'updated_at': snapshot_get_time(), 'row_changed': 'true',
        'scd_id': snapshot_hash_arguments(['id', var('v')])}) }}
    {% endmacro %}`,
  }, { adapter });
  await step(project, "build", 1, ["unknown"]);
  assert.match((await step(project, "snapshot", 2, ["unknown"])).output, /snapshot_never_strategy/);
  assert.deepEqual(await rowsOf(project, "own", days()), [
    "1|11|12",
    "1|12|-",
    "2|11|12",
    "2|12|-",
  ]);
});

testOnBoth("a snapshot does not take over a table or view of another kind", async (adapter) => {
  await using project = await testProject(files({ t: BY_TIME, w: BY_TIME }), { adapter });
  await project.query(`create schema analytics; create table analytics.t as select 5 as id;
    create view analytics.w as select 5 as id`);
  assert.match((await step(project, "build", 1, ["t", "w"])).output, /dbt_scd_id/);
  assert.deepEqual(await rowsOf(project, "t"), ["5"]);
});
