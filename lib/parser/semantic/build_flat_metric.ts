import type {
  Aggregation,
  AggregationParams,
  CumulativeParams,
  Metric,
} from "../../manifest/mod.ts";
import { type Data, type DataRecord, untag } from "../../python/mod.ts";
import { metricOf, type WrittenConversion, type WrittenInput } from "./build_metric.ts";
import { type Entry, entryError, expressionOf, lowered, type WrittenFilter } from "./entry.ts";

/** A metric as dbt Core 1.12 lets it be written: without `type_params`, and without measures. */
export interface FlatMetric extends Partial<WrittenConversion> {
  name: string;
  type?: Metric["type"];
  label?: string;
  description?: string;
  filter?: WrittenFilter;
  time_granularity?: string;
  config?: DataRecord;
  hidden?: boolean;
  agg?: Aggregation;
  expr?: string | number;
  percentile?: Data;
  percentile_type?: string;
  join_to_timespine?: boolean;
  fill_nulls_with?: number;
  agg_time_dimension?: string;
  non_additive_dimension?: { name: string; window_agg: Aggregation; group_by?: string[] };
  input_metric?: WrittenInput;
  grain_to_date?: string;
  period_agg?: CumulativeParams["period_agg"];
  numerator?: WrittenInput;
  denominator?: WrittenInput;
  input_metrics?: WrittenInput[];
}

/** The semantic model in whose entry a metric is written. */
export type Home = Pick<AggregationParams, "semantic_model" | "agg_time_dimension">;

const NEEDED: Record<Metric["type"], (keyof FlatMetric)[]> = {
  simple: ["agg"],
  cumulative: ["input_metric"],
  ratio: ["numerator", "denominator"],
  derived: [],
  conversion: ["base_metric", "conversion_metric", "entity"],
};

export function buildFlatMetric(entry: Entry, written: FlatMetric, home?: Home): Metric {
  const { name, agg, window, grain_to_date, period_agg, input_metric } = written;
  const type = lowered(written.type ?? "simple");
  if (type === "simple" && !home) {
    const hint = 'Move it to "metrics" in its model\'s entry, or give it type_params.measure.';
    throw entryError(entry, [], "A simple metric needs a model or a measure", hint);
  }
  if (type !== "simple" && agg) throw entryError(entry, ["agg"], `A ${type} metric has no agg`);
  const missing = NEEDED[type].find((key) => !written[key]);
  if (missing) throw entryError(entry, [], `A ${type} metric needs the key "${missing}"`);

  const metric = metricOf(entry, {
    ...written,
    label: written.label || name,
    type,
    type_params: {
      numerator: written.numerator,
      denominator: written.denominator,
      expr: expressionOf(written.expr),
      metrics: written.input_metrics,
      conversion_type_params: type === "conversion" ? written as WrittenConversion : undefined,
      cumulative_type_params: { window, grain_to_date, period_agg, metric: input_metric },
      metric_aggregation_params: agg && aggregationOf(written, agg, home!),
      join_to_timespine: written.join_to_timespine,
      is_private: written.hidden ?? false,
    },
  }, true);
  return { ...metric, meta: {}, _flat: true, _fill: written.fill_nulls_with ?? undefined };
}

function aggregationOf(written: FlatMetric, agg: Aggregation, home: Home): AggregationParams {
  const over = written.non_additive_dimension;
  const kind = written.percentile_type?.toLowerCase();
  return {
    semantic_model: home.semantic_model,
    agg: lowered(agg),
    agg_params: {
      percentile: untag(written.percentile ?? null) as number | null,
      use_discrete_percentile: kind === "discrete",
      use_approximate_percentile: kind === "continuous",
    },
    agg_time_dimension: written.agg_time_dimension || home.agg_time_dimension,
    non_additive_dimension: !over ? null : {
      name: over.name,
      window_choice: lowered(over.window_agg),
      window_groupings: over.group_by ?? [],
    },
  };
}
