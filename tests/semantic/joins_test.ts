import assert from "node:assert/strict";
import type { MetricRows } from "../../lib/commands/metrics/query.ts";
import { testProject } from "../support/mod.ts";

const DAY = "type: time, type_params: { time_granularity: day }";

const keyed = (name: string, more: string) => `
  - name: ${name}
    model: ref('plans')
    primary_entity: ${name}_row
    entities: [{ name: account, type: unique }]
    dimensions: [{ name: ds, ${DAY}, is_partition: true }, ${more}]`;

const LAYER = `
models:
  - name: days
    time_spine: { standard_granularity_column: ds }
    columns: [{ name: ds, granularity: day }]
semantic_models:
  - name: events
    model: ref('events')
    defaults: { agg_time_dimension: ds }
    primary_entity: event
    entities: [{ name: account, type: foreign }]
    dimensions: [{ name: ds, ${DAY}, is_partition: true }, { name: kind, type: categorical }]
    measures: [{ name: hits, agg: sum, expr: 1, create_metric: true }]
${keyed("plans", "{ name: plan, type: categorical }, { name: owner, type: categorical }")}
${keyed("owners", "{ name: owner, type: categorical }")}
metrics:
  - name: circular
    label: Circular
    type: simple
    type_params: { measure: hits }
    filter: "{{ Metric('circular', ['account']) }} > 1"
  - name: bought
    label: Bought
    type: conversion
    type_params:
      conversion_type_params:
        entity: account
        calculation: conversions
        base_measure: { name: hits, filter: "{{ Dimension('event__kind') }} = 'view'" }
        conversion_measure: { name: hits, filter: "{{ Dimension('event__kind') }} = 'buy'" }
  - name: bought_before
    label: Bought the day before
    type: derived
    type_params: { expr: bought, metrics: [{ name: bought, offset_window: 1 day }] }
  - name: views_so_far
    label: Views so far
    type: cumulative
    type_params: { measure: { name: hits, filter: "{{ Dimension('event__kind') }} = 'view'" } }
`;

const FILES = {
  "models/days.sql": "select date '2024-01-01' as ds union all select date '2024-01-02'",
  "models/events.sql": `select * from (values (1, date '2024-01-01', 'view'),
    (1, date '2024-01-02', 'buy'), (1, date '2024-01-02', 'buy')) as events(account, ds, kind)`,
  "models/plans.sql": `select * from (values (1, date '2024-01-01', 'free'),
    (1, date '2024-01-02', 'paid')) as plans(account, ds, plan)`,
  "models/layer.yml": LAYER,
};

Deno.test("joins and filters that could give a wrong figure", async (test) => {
  await using p = await testProject(FILES);
  await p.run("run");
  const query = (args: string) => p.run(`metrics query --metrics ${args}`);
  const rowsOf = async (args: string) => ((await query(args)).result as MetricRows).rows;

  await test.step("a join also matches on partitions", async () => {
    assert.deepEqual(await rowsOf("hits --group-by account__plan"), [["free", 1], ["paid", 2]]);
  });

  await test.step("a name that two semantic models answer to is refused", async () => {
    const { output } = await query("hits --group-by account__owner");
    assert.match(output, /ambiguous.*through plans.*through owners/);
  });

  await test.step("a metric that is filtered by itself is refused", async () => {
    assert.match((await query("circular")).output, /needs its own value/);
  });

  await test.step("the filters of conversion and cumulative measures apply", async () => {
    assert.deepEqual(await rowsOf("bought,views_so_far"), [[2, 1]]);
  });

  await test.step("a conversion metric can be offset", async () => {
    assert.deepEqual(await rowsOf("bought_before --group-by metric_time"), [["2024-01-02", 2]]);
  });

  await test.step("an edit to a measure reaches the next query through the parse cache", async () => {
    p.write(
      "models/layer.yml",
      LAYER.replace("agg: sum, expr: 1", "agg: count_distinct, expr: kind"),
    );
    assert.deepEqual(await rowsOf("hits"), [[2]]);
  });
});
