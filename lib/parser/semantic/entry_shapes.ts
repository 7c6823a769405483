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

const entityType = choice("primary", "unique", "foreign", "natural");
const dimensionType = choice("categorical", "time");
const validity_params = closed({ is_start: boolean, is_end: boolean });
const entity = closed({ ...element, type: entityType, role: text }, "name", "type");

const dimension = closed(
  {
    ...element,
    type: dimensionType,
    is_partition: boolean,
    type_params: closed({
      time_granularity: choice(...GRAINS),
      validity_params,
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
const conversionSettings = {
  entity: text,
  calculation: choice("conversions", "conversion_rate"),
  window,
  constant_properties: listOf(
    closed({ base_property: text, conversion_property: text }, ...properties),
  ),
};
const conversion = closed(
  { base_measure: measureInput, conversion_measure: measureInput, ...conversionSettings },
  ...["base_measure", "conversion_measure", "entity"],
);
const cumulativeSettings = {
  window,
  grain_to_date: text,
  period_agg: choice("first", "last", "average"),
};

const metricParams = closed({
  measure: measureInput,
  numerator: metricInput,
  denominator: metricInput,
  expr: either(text, boolean),
  window,
  grain_to_date: choice(...GRAINS),
  metrics: listOf(metricInput),
  conversion_type_params: conversion,
  cumulative_type_params: closed(cumulativeSettings),
});

const metricBasics = {
  ...described,
  name: matching(
    /^[A-Za-z][\p{L}\p{N}_]{0,249}$/u,
    "at most 250 letters, digits and underscores, starting with a letter",
  ),
  type: choice("simple", "ratio", "cumulative", "derived", "conversion"),
  filter,
  time_granularity: text,
};

/** The shape of a metric that is written without `type_params`. */
export const FLAT_METRIC_SHAPE: Shape = closed({
  ...metricBasics,
  hidden: boolean,
  agg: choice(...AGGREGATIONS),
  expr: either(text, integer),
  percentile: number,
  percentile_type: choice("discrete", "continuous"),
  join_to_timespine: boolean,
  fill_nulls_with: integer,
  agg_time_dimension: text,
  non_additive_dimension: closed(
    { name: text, window_agg: choice(...AGGREGATIONS), group_by: texts },
    ...["name", "window_agg"],
  ),
  input_metric: metricInput,
  ...cumulativeSettings,
  numerator: metricInput,
  denominator: metricInput,
  input_metrics: listOf(metricInput),
  base_metric: metricInput,
  conversion_metric: metricInput,
  ...conversionSettings,
}, "name");

const ownEntity = { ...described, type: entityType };
const ownDimension = { ...described, type: dimensionType, is_partition: boolean, validity_params };
const granularity = choice(...GRAINS);
const DERIVED_NEEDS = ["name", "type", "expr"];

/** The shape of what a model's entry says to the semantic layer. */
export const DESCRIBED_MODEL_SHAPE: Shape = record({
  semantic_model: either(
    boolean,
    closed({ name: text, enabled: boolean, group: text, config: closed({ meta: mapping }) }),
  ),
  agg_time_dimension: text,
  primary_entity: text,
  columns: listOf(record({
    granularity,
    entity: either(entityType, closed(ownEntity, "type")),
    dimension: either(dimensionType, closed(ownDimension, "type")),
  })),
  derived_semantics: closed({
    entities: listOf(closed({ ...ownEntity, expr: text }, ...DERIVED_NEEDS)),
    dimensions: listOf(closed({ ...ownDimension, expr: text, granularity }, ...DERIVED_NEEDS)),
  }),
  metrics: listOf(FLAT_METRIC_SHAPE),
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
    ...metricBasics,
    type_params: metricParams,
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
