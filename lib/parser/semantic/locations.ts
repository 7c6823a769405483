import type { Place } from "../../errors/mod.ts";
import {
  type GraphMember,
  inputMetricsOf,
  type MeasureInput,
  type Metric,
  type MetricInput,
} from "../../manifest/mod.ts";
import type { SemanticLink } from "../semantic_seam.ts";
import type { KeyPath } from "../shape.ts";

const CONVERSION = ["type_params", "conversion_type_params"];

/** What a metric without `type_params` calls the keys that are found under it. */
const FLAT_KEYS: Record<string, string> = {
  metrics: "input_metrics",
  metric: "input_metric",
  agg_params: "percentile",
  window_choice: "window_agg",
  window_groupings: "group_by",
};

/** Returns where a key of a resource's entry is written, or at least its file. */
export function placeIn(link: SemanticLink, resource: GraphMember, keyPath: KeyPath): Place {
  return link.placeOf(resource.unique_id, asWritten(resource, keyPath)) ??
    { path: resource.original_file_path };
}

/** The checks name keys as the manifest does, and the YAML of dbt Core 1.12 has them elsewhere. */
function asWritten(resource: GraphMember, keyPath: KeyPath): KeyPath {
  if (resource.resource_type === "metric" && resource._flat) {
    return keyPath.filter((key) => !/type_params$/.test(`${key}`)).map((key) =>
      FLAT_KEYS[key] ?? key
    );
  }
  if (resource.resource_type !== "semantic_model" || !resource._element_paths) return keyPath;
  const [list, index, ...rest] = keyPath;
  const element = resource._element_paths[list]?.[index as number];
  return element ? [...element, ...rest] : keyPath.filter((key) => key !== "defaults");
}

/** Returns the metrics that a metric names, each with the key at which it is written. */
export function metricInputsOf(metric: Metric): [MetricInput, KeyPath][] {
  const { cumulative_type_params: cumulative, conversion_type_params: conversion } =
    metric.type_params;
  if (cumulative?.metric) return [[cumulative.metric, ["metric"]]];
  if (conversion?.base_metric) {
    return (["base_metric", "conversion_metric"] as const).map((key) => [conversion[key]!, [key]]);
  }
  return inputMetricsOf(metric).map((input, at) => [
    input,
    [
      "type_params",
      ...metric.type === "derived" ? ["metrics", at] : [at ? "denominator" : "numerator"],
    ],
  ]);
}

/** Returns the measures that a metric names itself, each with the key at which it is written. */
export function measureInputsOf(
  { type, type_params: params, _flat }: Metric,
): [MeasureInput, KeyPath][] {
  if (_flat) return [];
  if (type === "simple" || type === "cumulative") {
    return [[params.measure!, ["type_params", "measure"]]];
  }
  if (type !== "conversion") return [];
  return (["base_measure", "conversion_measure"] as const)
    .map((key) => [params.conversion_type_params![key]!, [...CONVERSION, key]]);
}
