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
type WrittenInput = string | Written<MetricInput, Named & { offset_window?: string }>;

type WrittenConversion = Written<ConversionParams, {
  base_measure: WrittenMeasure;
  conversion_measure: WrittenMeasure;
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
  cumulative_type_params?: Written<CumulativeParams, { window?: string }>;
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
  const base = baseOf(entry, "metrics", written);
  const type = lowered(written.type);
  const missing = NEEDED[type].find((key) => !written.type_params[key]);
  if (missing && base.config.enabled) {
    throw entryError(entry, ["type_params"], `A ${type} metric needs type_params.${missing}`);
  }
  return {
    ...base,
    resource_type: "metric",
    description: descriptionOf(entry, written) ?? "",
    label: written.label,
    type,
    type_params: paramsOf(written.type_params, type),
    filter: filterOf(written.filter),
    time_granularity: written.time_granularity ?? null,
    meta: entriesOf(base.config.meta)?.length ? base.config.meta : written.meta ?? {},
    tags: written.tags ?? [],
    sources: [],
    metrics: [],
  };
}

function paramsOf(written: WrittenParams, type: Metric["type"]): MetricParams {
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
    conversion_type_params: conversion ? conversionOf(conversion) : null,
    cumulative_type_params: type !== "cumulative" ? null : {
      window: windowOf(cumulative?.window ?? written.window),
      grain_to_date: cumulative?.grain_to_date ?? written.grain_to_date ?? null,
      period_agg: lowered(cumulative?.period_agg ?? "first"),
      metric: null,
    },
    metric_aggregation_params: null,
  };
}

function conversionOf(written: WrittenConversion): ConversionParams {
  return {
    base_measure: measureOf(written.base_measure),
    conversion_measure: measureOf(written.conversion_measure),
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
