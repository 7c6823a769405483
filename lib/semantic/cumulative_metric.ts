import type { CumulativeParams, Metric } from "../manifest/mod.ts";
import { filled, valueStep } from "./combine.ts";
import { type Compilation, type Figure, type Request, VALUE } from "./compilation.ts";
import { isStandardTime, METRIC_TIME, timeItem } from "./item.ts";
import { measureFigure } from "./measure_figure.ts";
import { refusal } from "./refusal.ts";
import { resolveFilter } from "./resolve_item.ts";
import { clockTest } from "./time_spine.ts";

const WHOLE = "rows between unbounded preceding and unbounded following";

const PERIOD_VALUES: Record<CumulativeParams["period_agg"], (by: string, time: string) => string> =
  {
    first: (by, time) =>
      `first_value(${VALUE}) over (partition by ${by} order by ${time} ${WHOLE})`,
    last: (by, time) => `last_value(${VALUE}) over (partition by ${by} order by ${time} ${WHOLE})`,
    average: (by) => `avg(${VALUE}) over (partition by ${by})`,
  };

/** Accumulates at the finest grain, then picks one value for each coarser period. */
export function cumulativeMetric(
  compilation: Compilation,
  metric: Metric,
  request: Request,
): Figure {
  const { layer, steps } = compilation;
  const input = metric.type_params.measure!;
  const cumulative = metric.type_params.cumulative_type_params!;
  const conditions = [
    ...resolveFilter(compilation, [metric], metric.filter),
    ...request.conditions,
  ];
  const isClock = clockTest(compilation, [layer.fact(input.name)]);
  const times = request.items.filter(isClock);

  const what = `The cumulative metric "${metric.name}"`;
  if (times.length === 0) {
    const hint = "Add metric_time to the group-by.";
    if (cumulative.window || cumulative.grain_to_date) {
      throw refusal(`${what} has a value only for a period of time`, hint);
    }
    if (conditions.some(({ items }) => items.some(isClock))) {
      throw refusal(`${what} can be filtered by time only when it is grouped by time`, hint);
    }
  }
  if (times.some(({ time }) => time!.part)) {
    throw refusal(`${what} cannot be grouped by a date part`, "Group by a grain instead.");
  }

  const grain = layer.finestGrainOf([metric]);
  const isCoarser = times.length > 0 &&
    !times.some((item) => isStandardTime(item) && item.time!.grain === grain);
  const moment = timeItem(METRIC_TIME, { grain });
  const items = isCoarser ? [...request.items, moment] : request.items;
  const totals = measureFigure(compilation, input, {
    items,
    conditions,
    offset: request.offset,
    defining: resolveFilter(compilation, [metric], input.filter),
    cumulative,
  });
  const from = valueStep(steps, metric.name, items, totals, filled(VALUE, input.fill_nulls_with));
  if (!isCoarser) return { step: from, fill: null };

  const keys = steps.names(request.items);
  const value = PERIOD_VALUES[cumulative.period_agg](keys.join(", "), steps.name(moment.column));
  const columns = [...keys, `${value} as ${VALUE}`];
  return { step: steps.add(metric.name, { distinct: true, columns, from }), fill: null };
}
