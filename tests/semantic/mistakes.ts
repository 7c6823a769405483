/** A small valid semantic layer, and edits that each make one mistake in it. */

export const MODELS: Record<string, string> = {
  "models/days.sql": "select 1 as date_day",
  "models/sales.sql": "select 1 as id",
};

export const VALID = `models:
  - name: days
    time_spine: { standard_granularity_column: date_day }
    columns: [{ name: date_day, granularity: day }]
semantic_models:
  - name: sales
    model: ref('sales')
    defaults: { agg_time_dimension: sold_on }
    entities:
      - { name: sale, type: primary }
      - { name: buyer, type: foreign }
    dimensions:
      - { name: sold_on, type: time, type_params: { time_granularity: day } }
      - { name: shop, type: categorical }
    measures:
      - { name: amount, agg: sum }
      - { name: sale_rows, agg: count, expr: 1 }
metrics:
  - { name: takings, label: Takings, type: simple, type_params: { measure: amount } }
  - name: doubled
    label: Doubled
    type: derived
    filter: "{{ Dimension('sale__shop') }} = 'north'"
    type_params: { expr: takings * 2, metrics: [takings] }
  - name: running
    label: Running
    type: cumulative
    type_params: { measure: amount, cumulative_type_params: { window: 7 days } }
  - name: repeats
    label: Repeats
    type: conversion
    type_params:
      conversion_type_params: { base_measure: sale_rows, conversion_measure: sale_rows, entity: buyer }
saved_queries:
  - name: by_shop
    query_params:
      metrics: [takings]
      group_by: ["Dimension('sale__shop')"]
      order_by: ["Metric('takings').descending(True)"]
    exports: [{ name: shops, config: { export_as: table } }]
`;

const over = (settings: string) => `agg: sum, non_additive_dimension: { ${settings} } }`;
const offset = (settings: string) => `metrics: [{ name: takings, ${settings} }] }`;

/** The text to replace, its replacement, the line of the error and its message. */
export const MISTAKES: [string, string, number, RegExp][] = [
  ["ref('sales')", "ref('sails')", 6, /Cannot find model "sails"/],
  ["ref('sales')", "sales", 7, /must be a ref/],
  ["agg: sum", "agg: total", 16, /must be one of sum, /],
  ["type: foreign", "kind: foreign", 11, /kind/],
  ["label: Takings, ", "", 19, /label/],
  ["name: running", "name: 7 days", 25, /starting with a letter/],
  ["name: running", "name: Running", 25, /Invalid name "Running"/],
  ["name: shop,", "name: month,", 14, /"month" is reserved/],
  ["name: shop,", "name: select,", 14, /SQL keyword/],
  ["name: running", "name: takings", 25, /takings/],
  ["label: Running", "label: Takings", 26, /label "Takings" is already used/],
  ["name: shop,", "name: buyer,", 14, /"buyer" is a dimension here, but an entity/],
  [
    "{ name: amount, agg: sum }",
    "{ name: amount, agg: sum }\n      - { name: amount, agg: max }",
    17,
    /"amount" is already used/,
  ],
  ["measure: amount }", "measure: amuont }", 19, /Cannot find measure "amuont"[^]*"amount"/],
  ["{ measure: amount }", "{}", 19, /needs type_params.measure/],
  ["metrics: [takings] }", "metrics: [taking] }", 24, /Cannot find metric "taking"/],
  ["metrics: [takings] }", "metrics: [doubled] }", 24, /cycle: doubled --> doubled/],
  ["metrics: [takings] }", "metrics: [] }", 24, /needs type_params.metrics/],
  ["type: simple,", "type: simple, config: { enabled: false },", 24, /it is disabled/],
  ["    defaults:", "    config: { enabled: false }\n    defaults:", 20, /"sales" is disabled/],
  ["type: simple,", "type: simple, config: { enabled: often },", 19, /enabled/],
  ["type: simple,", "type: simple, config: { group: nobody },", 19, /nobody/],
  ["    defaults: { agg_time_dimension: sold_on }", "", 16, /no time dimension/],
  ["agg_time_dimension: sold_on", "agg_time_dimension: shop", 8, /not a time dimension/],
  ["type: primary", "type: unique", 6, /needs a primary entity/],
  ["type: foreign", "type: primary", 9, /one primary entity/],
  ["type: foreign", "type: natural", 9, /needs dimensions with validity_params/],
  [", expr: 1", "", 17, /count needs an expr/],
  ["agg: sum", "agg: percentile", 16, /percentile above 0/],
  ["agg: sum }", over("name: shop, window_choice: max"), 16, /not a time dimension/],
  ["agg: sum }", over("name: sold_on, window_choice: sum"), 16, /not a window choice/],
  [
    "agg: sum }",
    over("name: sold_on, window_choice: max, window_groupings: [shop]"),
    16,
    /not an entity/,
  ],
  ["7 days", "a week", 28, /a count and a grain/],
  ["7 days", "7 moons", 28, /"moons" is not a grain/],
  ["7 days", "7 days, grain_to_date: month", 28, /not both/],
  ["metrics: [takings] }", offset("offset_window: 1 day, offset_to_grain: month"), 24, /not both/],
  ["metrics: [takings] }", offset("offset_to_grain: moon"), 24, /not a standard time grain/],
  ["entity: buyer", "entity: seller", 33, /"seller" is not an entity of sales/],
  ["base_measure: sale_rows", "base_measure: amount", 33, /does not count/],
  ["{{ Dimension('sale__shop') }}", "{{ Dimension('shop') }}", 23, /exactly one entity/],
  ["{{ Dimension('sale__shop') }}", "{{ dimension('sale__shop') }}", 23, /Cannot read/],
  ["{{ Dimension('sale__shop') }}", "{{ Metric('takings') }}", 23, /needs group_by/],
  ["      metrics: [takings]", "      metrics: [losses]", 37, /Cannot find metric "losses"/],
  ["[\"Dimension('sale__shop')", "[\"Dimension('sale__stop')", 38, /Cannot find "stop"/],
  ["[\"Dimension('sale__shop')", '["sale__shop', 38, /Cannot read/],
  ["Metric('takings').", "Metric('doubled').", 39, /not one of the query's/],
  [", config: { export_as: table }", "", 40, /needs export_as/],
  ["    time_spine: { standard_granularity_column: date_day }", "", 6, /needs a time spine/],
  ["date_day, granularity: day", "date_day, granularity: month", 6, /a day or finer/],
  [
    "date_day }",
    "date_day, custom_granularities: [{ name: amount, column_name: date_day }] }",
    3,
    /already names/,
  ],
];
