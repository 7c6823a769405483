import {
  type ConversionParams,
  type CumulativeParams,
  GRAINS,
  type MeasureInput,
  type Metric,
  type MetricInput,
  type MetricParams,
  type TimeWindow,
} from "../../manifest/mod.ts";
import { type DataRecord, entriesOf } from "../../python/mod.ts";
import {
  baseOf,
  descriptionOf,
  type Entry,
  entryError,
  expressionOf,
  filterOf,
  lowered,
  type Written,
  type WrittenFilter,
} from "./entry.ts";

type Named = { name: string; filter?: WrittenFilter };
type WrittenMeasure = string | Written<MeasureInput, Named>;
export type WrittenInput = string | Written<MetricInput, Named & { offset_window?: string }>;

export type WrittenConversion = Written<ConversionParams, {
  base_measure?: WrittenMeasure;
  conversion_measure?: WrittenMeasure;
  base_metric?: WrittenInput;
  conversion_metric?: WrittenInput;
  entity: string;
  window?: string;
}>;

type WrittenParams = Written<MetricParams, {
  measure?: WrittenMeasure;
  numerator?: WrittenInput;
  denominator?: WrittenInput;
  metrics?: WrittenInput[];
  window?: string;
  conversion_type_params?: WrittenConversion;
  cumulative_type_params?: Written<CumulativeParams, { window?: string; metric?: WrittenInput }>;
}>;

export type WrittenMetric = Written<
  Metric,
  Named & { label: string; type: Metric["type"]; type_params: WrittenParams; config?: DataRecord }
>;

const NEEDED: Record<Metric["type"], (keyof WrittenParams)[]> = {
  simple: ["measure"],
  cumulative: ["measure"],
  ratio: ["numerator", "denominator"],
  derived: [],
  conversion: ["conversion_type_params"],
};

export function buildMetric(entry: Entry, written: WrittenMetric): Metric {
  const metric = metricOf(entry, written, entry.file.isNewer);
  const missing = NEEDED[metric.type].find((key) => !written.type_params[key]);
  if (!missing || !metric.config.enabled) return metric;
  throw entryError(entry, ["type_params"], `A ${metric.type} metric needs type_params.${missing}`);
}

/** Builds a metric without asking whether it has its inputs. `isNewer` gives it 1.12's fields. */
export function metricOf(entry: Entry, written: WrittenMetric, isNewer: boolean): Metric {
  const base = baseOf(entry, "metrics", written);
  const type = lowered(written.type);
  return {
    ...base,
    resource_type: "metric",
    description: descriptionOf(entry, written) ?? "",
    label: written.label,
    type,
    type_params: paramsOf(written.type_params, type, isNewer),
    filter: filterOf(written.filter),
    time_granularity: written.time_granularity ?? null,
    meta: entriesOf(base.config.meta)?.length ? base.config.meta : written.meta ?? {},
    tags: written.tags ?? [],
    sources: [],
    metrics: [],
  };
}

function paramsOf(written: WrittenParams, type: Metric["type"], isNewer: boolean): MetricParams {
  const { measure, numerator, denominator, conversion_type_params: conversion } = written;
  const cumulative = written.cumulative_type_params;
  return {
    measure: measure ? measureOf(measure) : null,
    input_measures: [],
    numerator: numerator ? inputOf(numerator) : null,
    denominator: denominator ? inputOf(denominator) : null,
    expr: expressionOf(written.expr),
    window: windowOf(written.window),
    grain_to_date: written.grain_to_date ? lowered(written.grain_to_date) : null,
    metrics: written.metrics?.map(inputOf) ?? [],
    conversion_type_params: conversion ? conversionOf(conversion, isNewer) : null,
    cumulative_type_params: type !== "cumulative" ? null : {
      window: windowOf(cumulative?.window ?? written.window),
      grain_to_date: cumulative?.grain_to_date ?? written.grain_to_date ?? null,
      period_agg: lowered(cumulative?.period_agg ?? "first"),
      metric: cumulative?.metric ? inputOf(cumulative.metric) : null,
    },
    metric_aggregation_params: written.metric_aggregation_params ?? null,
    ...isNewer && {
      fill_nulls_with: null,
      join_to_timespine: written.join_to_timespine ?? false,
      is_private: written.is_private ?? null,
    },
  };
}

function conversionOf(written: WrittenConversion, isNewer: boolean): ConversionParams {
  const { base_measure, conversion_measure, base_metric, conversion_metric } = written;
  return {
    base_measure: base_measure ? measureOf(base_measure) : null,
    conversion_measure: conversion_measure ? measureOf(conversion_measure) : null,
    ...isNewer && {
      base_metric: base_metric ? inputOf(base_metric) : null,
      conversion_metric: conversion_metric ? inputOf(conversion_metric) : null,
    },
    entity: written.entity,
    calculation: lowered(written.calculation ?? "conversion_rate"),
    window: windowOf(written.window),
    constant_properties: written.constant_properties ?? null,
  };
}

function measureOf(written: WrittenMeasure): MeasureInput {
  if (typeof written === "string") return measureOf({ name: written });
  return {
    name: written.name,
    filter: filterOf(written.filter),
    alias: written.alias ?? null,
    join_to_timespine: written.join_to_timespine ?? false,
    fill_nulls_with: written.fill_nulls_with ?? null,
  };
}

function inputOf(written: WrittenInput): MetricInput {
  if (typeof written === "string") return inputOf({ name: written });
  return {
    name: written.name,
    filter: filterOf(written.filter),
    alias: written.alias ?? null,
    offset_window: windowOf(written.offset_window),
    offset_to_grain: written.offset_to_grain ?? null,
  };
}

function windowOf(written: string | undefined): TimeWindow | null {
  if (!written) return null;
  const [count, unit] = written.toLowerCase().split(" ");
  return { count: Number(count), granularity: GRAINS.find((g) => `${g}s` === unit) ?? unit };
}
