import {
  advisory,
  also,
  anything,
  closed,
  each,
  flag,
  ifKey,
  type Keys,
  list,
  mapping,
  nullable,
  number,
  optional,
  ref,
  type Schema,
  text,
  textOrTexts,
  texts,
  whole,
} from "../../lib/config/schemas/mod.ts";

const filter = textOrTexts("Conditions on the rows, with Dimension() and the like.");
const window = text('A span of time, such as "7 days".');
const grain_to_date = text("The period from whose start values add up.");
const LABELS: Keys = optional({
  description: text("What it is."),
  label: text("A title to show."),
});
const PART: Keys = {
  "name!": text("Its name."),
  ...LABELS,
  expr: nullable(text("Its SQL, if not the column of its name.")),
  config: mapping("Its `meta`."),
};

const input = (what: string, keys: Keys): Schema =>
  also(
    "string null",
    closed(`A ${what}: its name, or its name and settings.`, {
      "name!": text(`The name of the ${what}.`),
      ...optional({ filter, alias: text("The name it goes by in `expr`.") }),
      ...keys,
    }),
  );

const filled = (name: string): Schema => ({ type: ["object", "string"], allOf: [ref(name)] });

const GAPS: Keys = {
  join_to_timespine: flag("Give a row for every period, even without data."),
  fill_nulls_with: nullable(whole("The value of periods without data.")),
};

/** What the semantic layer's sections refer to. */
export const SEMANTIC_DEFINITIONS: Keys = {
  measure_input: input("measure", GAPS),
  metric_input: input(
    "metric",
    optional({
      offset_window: text('How far back to look, such as "1 month".'),
      offset_to_grain: text("Look back to the start of this period."),
    }),
  ),
};

const METRIC: Keys = {
  "name!": text("The name of the metric."),
  description: text("What it measures."),
  config: anything(),
  ...optional({ filter, time_granularity: text("The grain that queries use by default.") }),
};
const type = text("simple, ratio, derived, cumulative or conversion.");
const CUMULATIVE: Keys = {
  ...optional({ window, grain_to_date }),
  period_agg: text("The value of a coarser period: first, last or average."),
};
const entity = text("The entity that links the two events.");
const CONVERSION: Keys = {
  calculation: text("conversion_rate or conversions."),
  window: nullable(window),
  constant_properties: nullable(list(
    "What both events must agree in.",
    closed(undefined, {
      "base_property!": text("In the base event."),
      "conversion_property!": text("In the conversion event."),
    }),
  )),
};

const nestedMetric = closed(undefined, {
  ...METRIC,
  "label!": text("A title to show."),
  "type!": type,
  meta: mapping("Keys and values of your own."),
  tags: texts("Labels to select by."),
  "type_params!": closed(
    "The settings of its type.",
    optional({
      measure: ref("measure_input"),
      numerator: ref("metric_input"),
      denominator: ref("metric_input"),
      expr: also("boolean", text("The formula of a derived metric.")),
      metrics: list("The metrics in `expr`.", filled("metric_input")),
      window,
      grain_to_date,
      cumulative_type_params: closed("How a cumulative metric adds up.", CUMULATIVE),
      conversion_type_params: closed("What counts as a conversion.", {
        "base_measure!": filled("measure_input"),
        "conversion_measure!": filled("measure_input"),
        "entity!": entity,
        ...CONVERSION,
      }),
    }),
  ),
});

const agg_time_dimension = nullable(text("The time dimension that measures are summed over."));

const agg = text(
  "sum, min, max, average, median, count, count_distinct, percentile or sum_boolean.",
);

const flatMetric = closed(undefined, {
  ...METRIC,
  type,
  ...optional({
    label: text("A title to show."),
    hidden: flag("Leave it out of the list of metrics."),
    agg,
    expr: also("integer", text("What a simple metric aggregates, or a derived one's formula.")),
    percentile: number("Between 0 and 1."),
    percentile_type: text("discrete or continuous."),
    ...GAPS,
    agg_time_dimension,
    non_additive_dimension: closed("A dimension that values do not add up over.", {
      "name!": text("The time dimension."),
      "window_agg!": text("Which of its values counts: min or max."),
      group_by: texts("The entities to choose it for."),
    }),
    input_metrics: list("The metrics in `expr`.", filled("metric_input")),
    entity,
  }),
  ...Object.fromEntries(
    ["input_metric", "numerator", "denominator", "base_metric", "conversion_metric"]
      .map((key) => [key, ref("metric_input")]),
  ),
  ...CUMULATIVE,
  ...CONVERSION,
});

const metric = { type: "object", ...ifKey("type_params", nestedMetric, flatMetric) };

/** A model's keys for the semantic layer. The parser checks them where the model is part of it. */
export const SEMANTIC_MODEL_KEYS: Keys = each(advisory, {
  semantic_model: also(
    "boolean null",
    mapping("Makes it a semantic model: true, or its `name`, `enabled`, `group` and `config`."),
  ),
  agg_time_dimension,
  primary_entity: nullable(text("The name of its rows, when no entity is primary.")),
  derived_semantics: nullable(mapping("The `entities` and `dimensions` that are not columns.")),
  metrics: nullable(list("The metrics of its semantic model.", flatMetric)),
});

const semanticModel = closed(undefined, {
  "name!": text("The name of the semantic model."),
  "model!": text("The ref() call for its model."),
  ...LABELS,
  primary_entity: nullable(text("The name of its rows, when no entity is primary.")),
  defaults: nullable(closed("Defaults of its measures.", { agg_time_dimension })),
  entities: list(
    "The keys that it is joined by.",
    closed(undefined, {
      ...PART,
      "type!": text("primary, unique, foreign or natural."),
      role: nullable(text("The part that the entity plays here.")),
    }),
  ),
  dimensions: list(
    "What it can be grouped and filtered by.",
    closed(undefined, {
      ...PART,
      "type!": text("categorical or time."),
      is_partition: flag("Whether it partitions the table."),
      type_params: nullable(closed("The settings of a time dimension.", {
        "time_granularity!": text("Its finest grain, such as day."),
        validity_params: nullable(closed("Its part in a slowly changing dimension.", {
          is_start: flag("A row is valid from this time."),
          is_end: flag("A row is valid until this time."),
        })),
      })),
    }),
  ),
  measures: list(
    "Its aggregations.",
    closed(undefined, {
      ...PART,
      expr: also("boolean integer", PART.expr),
      "agg!": agg,
      agg_time_dimension,
      create_metric: flag("Also define a simple metric of this name."),
      agg_params: nullable(closed("The settings of a percentile.", {
        percentile: nullable(number("Between 0 and 1.")),
        use_discrete_percentile: flag("Return a value that occurs."),
        use_approximate_percentile: flag("Trade exactness for speed."),
      })),
      non_additive_dimension: nullable(closed("A dimension that values do not add up over.", {
        "name!": text("The time dimension."),
        "window_choice!": text("Which of its values counts: min or max."),
        window_groupings: texts("The entities to choose it for."),
      })),
    }),
  ),
});

const savedQuery = closed(undefined, {
  "name!": text("The name of the query."),
  ...LABELS,
  tags: textOrTexts("Labels to select by."),
  "query_params!": closed("The query.", {
    metrics: texts("The metrics to compute."),
    group_by: texts("Dimension(), TimeDimension() and Entity() calls."),
    order_by: texts("What to sort by."),
    ...optional({ where: filter, limit: whole("The most rows to return.") }),
  }),
  exports: list(
    "Relations to write the result to.",
    closed(undefined, {
      "name!": text("The name of the export."),
      config: mapping("Its `export_as`, `schema` and `alias`."),
    }),
  ),
});

/** The semantic layer's sections of a property file. */
export const SEMANTIC_SECTIONS = [
  { key: "metrics", description: "Figures computed from measures.", kind: "metric", entry: metric },
  {
    key: "semantic_models",
    description: "Entities, dimensions and measures of models.",
    kind: "semantic_model",
    entry: semanticModel,
  },
  {
    key: "saved_queries",
    description: "Named queries of metrics.",
    kind: "saved_query",
    entry: savedQuery,
  },
];
