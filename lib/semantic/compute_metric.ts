import { SluiceError } from "../errors/mod.ts";
import { inputMetricsOf, type Metric, subjectOf } from "../manifest/mod.ts";
import { combine, filled, ratio, valueStep } from "./combine.ts";
import { type Compilation, type Figure, type Request, VALUE } from "./compilation.ts";
import { conversionMetric } from "./conversion_metric.ts";
import { cumulativeMetric } from "./cumulative_metric.ts";
import { isFiner } from "./grains.ts";
import { isStandardTime, readsOnly } from "./item.ts";
import { measureFigure } from "./measure_figure.ts";
import { refusal } from "./refusal.ts";
import { resolveFilter } from "./resolve_item.ts";
import type { SemanticLayer } from "./semantic_layer.ts";
import { embedded, type Steps } from "./steps.ts";
import { clockTest, isAboutTime, joinToSpine, leadingTime, offsetGrain } from "./time_spine.ts";

type Computation = (compilation: Compilation, metric: Metric, request: Request) => Figure;

const COMPUTATIONS: Record<Metric["type"], Computation> = {
  simple: simpleMetric,
  cumulative: cumulativeMetric,
  conversion: movedAfterwards(conversionMetric),
  ratio: movedAfterwards(derivedMetric),
  derived: movedAfterwards(derivedMetric),
};

/** Starts compiling a query. */
export function newCompilation(layer: SemanticLayer, steps: Steps): Compilation {
  const known = new Map<string, Figure>();
  const started = new Set<string>();
  const compilation = { layer, steps, compute };

  function compute(metric: Metric, request: Request): Figure {
    const { items, conditions, offset } = request;
    const key = JSON.stringify([
      metric.name,
      steps.names(items),
      conditions.map((c) => c.sql),
      offset,
    ]);
    if (known.has(key)) return known.get(key)!;
    // A metric may be filtered by its own value, but not be defined by it.
    if (started.has(key)) {
      throw refusal(`The metric "${metric.name}" is defined by a filter that needs its own value`);
    }
    started.add(key);
    try {
      known.set(key, COMPUTATIONS[metric.type](compilation, metric, request));
    } catch (error) {
      if (!(error instanceof SluiceError)) throw error;
      throw error.within({
        subject: subjectOf(metric),
        place: { path: metric.original_file_path },
      });
    }
    return known.get(key)!;
  }

  return compilation;
}

function simpleMetric(compilation: Compilation, metric: Metric, request: Request): Figure {
  const input = metric.type_params.measure!;
  const fill = input.fill_nulls_with;
  const defining = [metric.filter, input.filter].flatMap((filter) =>
    resolveFilter(compilation, [metric], filter)
  );
  const from = measureFigure(compilation, input, { ...request, defining });
  const step = valueStep(compilation.steps, metric.name, request.items, from, filled(VALUE, fill));
  return { step, fill };
}

function derivedMetric(compilation: Compilation, metric: Metric, request: Request): Figure {
  const { layer, steps } = compilation;
  const { items } = request;
  const inputs = new Map<string, Figure>();
  for (const [at, input] of inputMetricsOf(metric).entries()) {
    const { name, alias, filter, offset_window, offset_to_grain } = input;
    const inner = layer.metric(name);
    const offset = offset_window || offset_to_grain
      ? { offset_window, offset_to_grain }
      : undefined;
    if (offset) expectTimes(compilation, inner, { ...request, offset });
    const conditions = [
      ...resolveFilter(compilation, [inner], filter),
      ...resolveFilter(compilation, [metric], metric.filter),
      ...request.conditions,
    ];
    const column = metric.type === "ratio" ? ["_numerator", "_denominator"][at] : alias ?? name;
    const figure = compilation.compute(inner, { items, conditions, offset });
    if (inputs.has(column) && inputs.get(column)!.step !== figure.step) {
      throw refusal(`Two different inputs are called "${column}"`, "Give each its own alias.");
    }
    inputs.set(column, figure);
  }
  const { expr } = metric.type_params;
  if (metric.type === "derived" && !expr) {
    throw refusal("A derived metric needs an expr to be queried");
  }
  const value = metric.type === "ratio"
    ? ratio(steps, "_numerator", "_denominator")
    : embedded(expr!);
  return {
    step: valueStep(steps, metric.name, items, combine(steps, items, inputs), value),
    fill: null,
  };
}

function expectTimes(compilation: Compilation, metric: Metric, { items, offset }: Request): void {
  const times = items.filter(clockTest(compilation, compilation.layer.factsOf([metric])));
  if (times.length === 0) {
    const message = `"${metric.name}" is offset in time, so it has a value only for a period`;
    throw refusal(message, "Add metric_time to the group-by.");
  }
  if (offset!.offset_to_grain && !times.every(isStandardTime)) {
    const message = "offset_to_grain is not supported with a date part or a custom granularity";
    throw refusal(message, "Group by a standard grain.");
  }
}

/** Offsets a metric that has no rows of its own to move, by moving its finished figures. */
function movedAfterwards(computation: Computation): Computation {
  return (compilation, metric, request) => {
    const { items, conditions, offset } = request;
    if (!offset) return computation(compilation, metric, request);
    const isClock = clockTest(compilation, compilation.layer.factsOf([metric]));
    const times = items.filter(isClock);
    const grain = leadingTime(times)?.time?.grain;
    const what = `An offset of the ${metric.type} metric "${metric.name}"`;
    if (!grain || (offset.offset_window && isFiner(offsetGrain(offset), grain))) {
      const hint = `Group by one standard grain of a ${offsetGrain(offset)} or finer.`;
      throw refusal(`${what} is not supported at this grain`, hint);
    }
    const during = conditions.filter((condition) => isAboutTime(condition, isClock));
    const timeless = conditions.filter((condition) => !condition.items.some(isClock));
    const after = conditions.filter((it) => !during.includes(it) && !timeless.includes(it));
    if (!after.every((condition) => readsOnly(condition, items))) {
      const message = `${what} is not supported with a condition on both time and a dimension`;
      throw refusal(message, "Give them as separate filters, or group by both.");
    }
    const { step } = compilation.compute(metric, { items, conditions: timeless });
    const join = { items, times, offset, keepEmpty: false, during, after };
    return { step: joinToSpine(compilation, step, join), fill: null };
  };
}
