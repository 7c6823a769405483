// `deno task fuzz` lengthens this through SLUICE_FUZZ_RUNS.
import assert from "node:assert/strict";
import { model, step, testOnBoth } from "../../macros/project.ts";
import { testProject } from "../../support/mod.ts";
import { FIRST_SEED, HISTORIES, type Item, RandomSource, STEPS } from "./random_source.ts";

const DAYS = 3;
const dayOf = ({ id }: Item) => id % DAYS;

const appended = (rows: Item[], added: Item[]) => [...rows, ...added];
const replaced = (rows: Item[], added: Item[]) =>
  appended(rows.filter((row) => !added.some(({ id }) => id === row.id)), added);
const labelKept = (rows: Item[], added: Item[]) =>
  replaced(
    rows,
    added.map((item) => ({
      ...item,
      label: (rows.find(({ id }) => id === item.id) ?? item).label,
    })),
  );

/** Each strategy's config, and the model of what it makes of the stored and the new rows. */
const STRATEGIES = {
  append: ["incremental_strategy='append'", appended],
  usual: ["unique_key='id'", replaced],
  deleting: ["incremental_strategy='delete+insert', unique_key=['part', 'rest']", replaced],
  merging: ["incremental_strategy='merge', unique_key=['part', 'rest']", replaced],
  sparing: [
    "incremental_strategy='merge', unique_key='id', merge_exclude_columns=['label']",
    labelKept,
  ],
  batched: [
    `incremental_strategy='microbatch', event_time='day', batch_size='day', begin='2024-01-01',
      unique_key='id' if target.type == 'postgres' else none`,
    replaced,
  ],
};

const MODELS = Object.entries(STRATEGIES).flatMap(([strategy, [config, combine]], at) =>
  ["ignore", at % 2 ? "append_new_columns" : "sync_all_columns"].map((policy) => ({
    name: `${strategy}_${policy}`,
    config: `materialized='incremental', on_schema_change='${policy}', ${config}`,
    isBatched: strategy === "batched",
    widens: policy !== "ignore",
    combine,
  }))
);

const FILES = {
  "models/sources.yml": "sources: [{name: raw, tables: [{name: items}]}]",
  "models/dated.sql": model(
    "materialized='table', event_time='day'",
    `select *, timestamp '2024-01-01' + id % ${DAYS} * interval '1 day' as day
    from {{ source('raw', 'items').render() }}`,
  ),
  ...Object.fromEntries(MODELS.map(({ name, config, isBatched }) => [
    `models/${name}.sql`,
    model(
      config,
      `select * from {{ ref('dated') }} ${
        isBatched ? "" : "{% if is_incremental() %} where step = {{ v }} {% endif %}"
      }`,
    ),
  ])),
};

const lineOf = ({ id, label, extra, step }) => [id, label, extra, step].join();

testOnBoth("incremental models of random histories match a model", async (adapter) => {
  for (let seed = FIRST_SEED; seed < FIRST_SEED + HISTORIES; seed++) {
    await using project = await testProject(FILES, { adapter });
    const source = new RandomSource(seed);
    const tables = MODELS.map(() => ({ rows: [] as Item[], wide: false }));
    const [dryStep, refreshStep] = [2 + source.random(STEPS - 1), 2 + source.random(2 * STEPS)];
    while (source.step < STEPS) {
      await source.advance(project);
      const isDry = source.step === dryStep;
      const anew = source.step === 1 || source.step === refreshStep && !isDry;
      const first = anew ? 0 : source.random(DAYS);
      const window = `--event-time-start 2024-01-0${first + 1} --event-time-end 2024-01-0${
        DAYS + 1
      }`;
      const flag = isDry ? "--empty" : anew ? "--full-refresh" : "";
      await step(project, `run ${window} ${flag}`, source.step);

      for (const [at, { isBatched, widens, combine }] of MODELS.entries()) {
        const table = tables[at];
        if (anew || widens) table.wide = source.isWide;
        if (isDry) continue;
        const items = [...source.items.values()]
          .filter((item) => anew || (isBatched ? dayOf(item) >= first : item.step === source.step))
          .map((item) => table.wide ? item : { ...item, extra: null });
        // DuckDB's batches replace whole days, and so also lose the rows that were deleted.
        const stays = (row: Item) =>
          !anew && !(isBatched && adapter === "duckdb" && dayOf(row) >= first);
        table.rows = combine(table.rows.filter(stays), items);
      }
      const stored = await project.query(
        MODELS.map(({ name }, at) =>
          `select ${at} as model, id, label, ${
            tables[at].wide ? "extra" : "null::int as extra"
          }, step
        from analytics.${name}`
        ).join(" union all "),
      );
      for (const [at, { name }] of MODELS.entries()) {
        assert.deepEqual(
          stored.filter((row) => row.model === at).map(lineOf).sort(),
          tables[at].rows.map(lineOf).sort(),
          `${name}, at step ${source.step} of seed ${seed}`,
        );
      }
    }
  }
});
