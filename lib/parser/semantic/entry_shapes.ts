import { AGGREGATIONS, GRAINS } from "../../manifest/mod.ts";
import type { SemanticSection } from "../semantic_seam.ts";
import {
  boolean,
  either,
  integer,
  listOf,
  mapping,
  matching,
  number,
  record,
  type Shape,
  text,
} from "../shape.ts";

function closed(fields: Record<string, Shape>, ...required: string[]): Shape {
  return record(fields, { required, closed: true });
}

/** The semantic layer's choices may be written in any case. */
function choice(...choices: readonly string[]): Shape {
  return {
    noun: `one of ${choices.join(", ")}`,
    admits: (data) => typeof data === "string" && choices.includes(data.toLowerCase()),
  };
}

const texts = listOf(text);
const filter = either(text, texts);
const window = matching(/^\d+ [^ ]+$/, 'a count and a grain, as in "28 days"');
const described = { name: text, description: text, label: text, config: mapping };
const element = { ...described, expr: text, config: record({ meta: mapping }) };

const entity = closed(
  { ...element, type: choice("primary", "unique", "foreign", "natural"), role: text },
  "name",
  "type",
);

const dimension = closed(
  {
    ...element,
    type: choice("categorical", "time"),
    is_partition: boolean,
    type_params: closed({
      time_granularity: choice(...GRAINS),
      validity_params: closed({ is_start: boolean, is_end: boolean }),
    }, "time_granularity"),
  },
  "name",
  "type",
);

const measure = closed(
  {
    ...element,
    agg: choice(...AGGREGATIONS),
    expr: either(text, boolean, integer),
    agg_params: closed({
      percentile: number,
      use_discrete_percentile: boolean,
      use_approximate_percentile: boolean,
    }),
    non_additive_dimension: closed(
      { name: text, window_choice: choice(...AGGREGATIONS), window_groupings: texts },
      "name",
      "window_choice",
    ),
    agg_time_dimension: text,
    create_metric: boolean,
  },
  "name",
  "agg",
);

const input = { name: text, filter, alias: text };
const measureInput = either(
  text,
  closed({ ...input, join_to_timespine: boolean, fill_nulls_with: integer }, "name"),
);
const metricInput = either(
  text,
  closed({ ...input, offset_window: window, offset_to_grain: text }, "name"),
);

const properties = ["base_property", "conversion_property"];
const conversion = closed({
  base_measure: measureInput,
  conversion_measure: measureInput,
  entity: text,
  calculation: choice("conversions", "conversion_rate"),
  window,
  constant_properties: listOf(
    closed({ base_property: text, conversion_property: text }, ...properties),
  ),
}, ...["base_measure", "conversion_measure", "entity"]);

const metricParams = closed({
  measure: measureInput,
  numerator: metricInput,
  denominator: metricInput,
  expr: either(text, boolean),
  window,
  grain_to_date: choice(...GRAINS),
  metrics: listOf(metricInput),
  conversion_type_params: conversion,
  cumulative_type_params: closed({
    window,
    grain_to_date: text,
    period_agg: choice("first", "last", "average"),
  }),
});

const exportAs = choice("table", "view");

/** The shape of one entry of each section. */
export const ENTRY_SHAPES: Record<SemanticSection, Shape> = {
  semantic_models: closed(
    {
      ...described,
      model: text,
      defaults: closed({ agg_time_dimension: text }),
      entities: listOf(entity),
      measures: listOf(measure),
      dimensions: listOf(dimension),
      primary_entity: text,
    },
    "name",
    "model",
  ),
  metrics: closed({
    ...described,
    name: matching(
      /^[A-Za-z][\p{L}\p{N}_]{0,249}$/u,
      "at most 250 letters, digits and underscores, starting with a letter",
    ),
    type: choice("simple", "ratio", "cumulative", "derived", "conversion"),
    type_params: metricParams,
    filter,
    time_granularity: text,
    meta: mapping,
    tags: texts,
  }, ...["name", "label", "type", "type_params"]),
  saved_queries: closed(
    {
      ...described,
      query_params: closed({
        metrics: texts,
        group_by: texts,
        where: filter,
        order_by: texts,
        limit: integer,
      }),
      exports: listOf(closed({
        name: text,
        config: record({ export_as: exportAs, schema: text, alias: text, database: text }),
      }, "name")),
      tags: either(text, texts),
    },
    "name",
    "query_params",
  ),
};

/** The shape of a semantic resource's config, once the project's is merged in. */
export const CONFIG_SHAPE: Shape = record({
  enabled: boolean,
  group: text,
  meta: mapping,
  export_as: exportAs,
  schema: text,
  cache: record({ enabled: boolean }),
});
