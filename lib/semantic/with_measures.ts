import {
  type Filter,
  impliedMeasure,
  inputMetricsOf,
  type Manifest,
  type MeasureInput,
  type Metric,
  type MetricInput,
  type MetricParams,
  type SemanticModel,
} from "../manifest/mod.ts";

/** The semantic models of a project, and its metrics by name. */
export interface Definitions {
  models: SemanticModel[];
  metrics: Map<string, Metric>;
}

/**
 * Restates the metrics that are written without measures, as dbt Core 1.12 allows, in terms of
 * measures. Queries are then compiled from one form.
 */
export function withMeasures(manifest: Manifest): Definitions {
  const models = new Map(
    Object.entries(manifest.semantic_models).map(([id, it]) => [id, withGrains(it)]),
  );
  const taken = new Set(
    models.values().flatMap(({ measures }) => measures.map(({ name }) => name)),
  );
  const metrics = new Map(Object.values(manifest.metrics).map((it) => [it.name, it]));
  const change = (metric: Metric, params: Partial<MetricParams>): void =>
    void metrics.set(metric.name, { ...metric, type_params: { ...metric.type_params, ...params } });
  const flat = [...metrics.values()].filter((metric) => metric._flat);

  for (const metric of flat.filter(({ type }) => type === "simple")) {
    const model = models.get(metric.depends_on.nodes[0])!;
    // No name of the user's has two underscores in a row.
    const name = taken.has(metric.name) ? `${metric.name}__own` : metric.name;
    model.measures = [...model.measures, { ...impliedMeasure(metric, model), name }];
    const join_to_timespine = metric.type_params.join_to_timespine!;
    const fill_nulls_with = metric._fill ?? null;
    change(metric, {
      measure: { name, filter: null, alias: null, join_to_timespine, fill_nulls_with },
    });
  }

  for (const metric of flat) {
    const { cumulative_type_params: cumulative, conversion_type_params: conversion } =
      metric.type_params;
    const inputs = cumulative
      ? [cumulative.metric!]
      : conversion
      ? [conversion.base_metric!, conversion.conversion_metric!]
      : [];
    const _fault = metric._fault ??
      inputs.map(({ name }) => metrics.get(name)!._fault).find(Boolean);
    const [first, second] = _fault ? [] : inputs.map((input) => measureBehind(input, metrics));
    if (_fault) metrics.set(metric.name, { ...metric, _fault });
    else if (cumulative) change(metric, { measure: first });
    else if (conversion) {
      const measures = { base_measure: first, conversion_measure: second };
      change(metric, { conversion_type_params: { ...conversion, ...measures } });
    }
  }

  for (const metric of flat.length > 0 ? [...metrics.values()] : []) {
    change(metric, { input_measures: measuresOf(metric, metrics) });
  }
  return { models: [...models.values()], metrics };
}

function withGrains(model: SemanticModel): SemanticModel {
  const dimensions = model.dimensions.map((dimension) => {
    const time_granularity = dimension.type === "time" && model._grains?.[dimension.name];
    if (!time_granularity) return dimension;
    return { ...dimension, type_params: { time_granularity, validity_params: null } };
  });
  return { ...model, dimensions };
}

/** Returns the measure of a simple metric, under all the filters between it and its user. */
function measureBehind(input: MetricInput, metrics: Definitions["metrics"]): MeasureInput {
  const { filter, type_params: { measure } } = metrics.get(input.name)!;
  const filters: (Filter | null)[] = [measure!.filter, filter, input.filter];
  const where_filters = filters.flatMap((each) => each?.where_filters ?? []);
  return { ...measure!, filter: where_filters.length > 0 ? { where_filters } : null };
}

function measuresOf(start: Metric, metrics: Definitions["metrics"]): MeasureInput[] {
  const all = new Set([start]);
  for (const metric of all) {
    for (const { name } of inputMetricsOf(metric)) all.add(metrics.get(name)!);
  }
  return [...all].flatMap(
    ({ type, type_params: { measure, conversion_type_params: conversion } }) => {
      if (type === "conversion") return [conversion!.base_measure, conversion!.conversion_measure];
      return type === "simple" || type === "cumulative" ? [measure] : [];
    },
  ).filter((measure) => measure !== null);
}
