import assert from "node:assert/strict";
import { model, step } from "../macros/project.ts";
import type { TestProject } from "../support/mod.ts";
import { APPEND, type Needs } from "./project.ts";

/** Returns the rows of one of the project's relations as sorted lines. */
export type Read = (relation: string, columns?: string) => Promise<string[]>;

const WINDOW = "--event-time-start 2024-01-01 --event-time-end 2024-01-03";
const READINGS = "select * from {{ ref('readings') }}";

/** Returns the nodes that hold rows. Row 2 is missing while `v` is 2. */
export function storedFiles(
  { updates = "", batches = "", appends = APPEND, decimals }: Needs,
): Record<string, string> {
  const [wide, narrow] = decimals ?? ["decimal(10, 3)", "decimal(8, 1)"];
  const incremental = (config: string, sql: string) =>
    model(`materialized='incremental', ${config}`, sql);
  const snapshot = (name: string, config: string) =>
    `{% snapshot ${name} %}{{ config(unique_key='id', ${config}, ${updates}) }}${READINGS}{% endsnapshot %}`;
  return {
    "models/readings.sql": model(
      "event_time='at_time'",
      `select 1 as id, timestamp '2024-01-01 06:00:00' as at_time
      {% if v != 2 %} union all select 2, timestamp '2024-01-02 06:00:00' {% endif %}`,
    ),
    "models/totals.sql": incremental(
      `incremental_strategy='merge', unique_key='id', ${updates}`,
      `select 1 as id, count(*) as n from (${READINGS}) seen`,
    ),
    "models/batches.sql": incremental(
      `incremental_strategy='microbatch', event_time='at_time', batch_size='day',
        begin='2024-01-01', ${batches}`,
      `select cast(at_time as date) as day, id, at_time from (${READINGS}) seen`,
    ),
    "models/weights.sql": incremental(
      `${appends}, on_schema_change='sync_all_columns', ${updates}`,
      `select cast({{ '2.345 as ${wide}' if v == 1 else '7.5 as ${narrow}' }}) as weight
      {% if v != 4 %}, {{ v }} as v {% endif %}`,
    ),
    "snapshots/by_time.sql": snapshot(
      "by_time",
      "strategy='timestamp', updated_at='at_time', hard_deletes='new_record'",
    ),
    "snapshots/by_check.sql": snapshot(
      "by_check",
      "strategy='check', check_cols=['at_time', 'at_time'], hard_deletes='invalidate'",
    ),
  };
}

const CURRENT = "id, dbt_valid_to is null as is_current";
const SNAPSHOTS = "readings by_time by_check";

/** What no adapter does to stored rows. Each behaviour continues from the one before. */
export const STORED_BEHAVIOURS: Record<string, (p: TestProject, read: Read) => Promise<void>> = {
  async "--empty changes no row that a model or a snapshot holds"(p, read) {
    await step(p, `build ${WINDOW}`);
    await step(p, `build ${WINDOW} --empty`, 4);
    assert.deepEqual(await read("totals"), ["1|2"]);
    assert.deepEqual(await read("batches", "id"), ["1", "2"]);
    assert.deepEqual(await read("weights", "v"), ["1"]);
    assert.deepEqual(await read("by_time", CURRENT), ["1|true", "2|true"]);
    assert.deepEqual(await read("by_check", CURRENT), ["1|true", "2|true"]);
  },

  async "--sample takes no row outside the sample for deleted"(p, read) {
    await step(p, `build -s ${SNAPSHOTS} --sample '{start: 2024-01-02, end: 2024-01-03}'`);
    assert.deepEqual(await read("by_time", CURRENT), ["1|true", "2|true"]);
    assert.deepEqual(await read("by_check", CURRENT), ["1|true", "2|true"]);
  },

  async "a stored column is not narrowed"(p, read) {
    await step(p, `build -s ${SNAPSHOTS} weights`, 2);
    assert.deepEqual(await read("weights", "cast(weight * 1000 as int) as grams"), [
      "2345",
      "7500",
    ]);
  },

  async "a row that returns to a snapshot begins a later version, with an id of its own"(p, read) {
    await step(p, `build -s ${SNAPSHOTS}`, 3);
    const summary = `count(*) as n, count(distinct dbt_scd_id) as ids,
      count(distinct dbt_valid_from) as starts,
      count(case when dbt_valid_to < dbt_valid_from then 1 end) as backwards`;
    assert.deepEqual(await read("by_time where id = 2", summary), ["3|3|3|0"]);
    assert.deepEqual(await read("by_check where id = 2", summary), ["2|2|2|0"]);
    assert.deepEqual(await read("by_check", CURRENT), ["1|true", "2|false", "2|true"]);
  },
};
