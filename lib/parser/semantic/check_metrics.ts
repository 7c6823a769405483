import {
  GRAINS,
  impliedMeasure,
  inputMetricsOf,
  type Measure,
  type Metric,
  type SemanticModel,
  type TimeWindow,
} from "../../manifest/mod.ts";
import { checkFilter } from "./check_filters.ts";
import { checkMeasure } from "./check_semantic_models.ts";
import { measureInputsOf, metricInputsOf, placeIn } from "./locations.ts";
import type { At, Review } from "./review.ts";

type Owners = ReadonlyMap<string, SemanticModel>;

const CHECKS: Partial<
  Record<Metric["type"], (review: Review, metric: Metric, owners: Owners) => void>
> = {
  simple: checkSimple,
  cumulative: checkCumulative,
  derived: checkDerived,
  conversion: checkConversion,
};

/** Checks each metric's settings and filters. */
export function checkMetrics(review: Review): void {
  const owners = new Map(review.models.flatMap((it) => it.measures.map((m) => [m.name, it])));
  const uniqueLabel = review.uniqueness("label");
  const uniqueAlias = review.uniqueness("measure alias");
  for (const metric of review.metrics) {
    uniqueLabel([metric, "label"], metric.label);
    checkFilter(review, [metric, "filter"], metric.filter);
    for (const [{ filter, alias }, keyPath] of measureInputsOf(metric)) {
      if (metric.type !== "conversion") checkFilter(review, [metric, ...keyPath, "filter"], filter);
      if (alias === null) continue;
      const at: At = [metric, ...keyPath, "alias"];
      review.expectValidName(at, alias);
      uniqueAlias(at, alias);
      if (owners.has(alias)) review.error(at, `The alias "${alias}" is the name of a measure`);
    }
    for (const [{ filter }, keyPath] of metricInputsOf(metric)) {
      checkFilter(review, [metric, ...keyPath, "filter"], filter);
    }
    CHECKS[metric.type]?.(review, metric, owners);
  }
}

function checkWindow(review: Review, at: At, window: TimeWindow | null, custom: string[]): void {
  if (!window || custom.includes(window.granularity.replace(/s$/, ""))) return;
  review.expectOneOf(at, window.granularity, [...GRAINS, ...custom], "a grain for this window");
}

function checkGrain(review: Review, at: At, grain: string | null): void {
  if (grain) review.expectOneOf(at, grain, GRAINS, "a standard time grain");
}

/** Returns what a simple metric aggregates. */
function sourceOf({ link }: Review, metric: Metric): [SemanticModel, Measure] {
  const model = link.manifest.semantic_models[metric.depends_on.nodes[0]];
  const { measure } = metric.type_params;
  return [model, measure ? measureIn(model, measure.name) : impliedMeasure(metric, model)];
}

function measureIn(model: SemanticModel, name: string): Measure {
  return model.measures.find((it) => it.name === name)!;
}

/** Returns the metric at `at`, which is an input that has to aggregate rows by itself. */
function simpleInput(review: Review, metric: Metric, position: number): Metric | undefined {
  const [{ name, offset_window, offset_to_grain }, keyPath] = metricInputsOf(metric)[position];
  const at: At = [metric, ...keyPath];
  if (offset_window || offset_to_grain) {
    const hint = "Offset this metric in a derived one.";
    const message = `The input of a ${metric.type} metric cannot be offset`;
    review.untilQueried(metric, () => review.error(at, message, hint));
  }
  const input = review.link.index.metric(metric, { name })!;
  if (input.type === "simple") return review.link.manifest.metrics[input.unique_id];
  review.error(at, `The input of a ${metric.type} metric must be simple, but "${name}" is not`);
}

function checkSimple(review: Review, metric: Metric): void {
  if (!metric._flat) return;
  review.untilQueried(metric, () => checkMeasure(review, [metric], ...sourceOf(review, metric)));
}

function checkCumulative(review: Review, metric: Metric): void {
  if (metric._flat) review.untilQueried(metric, () => simpleInput(review, metric, 0));
  const { window: outerWindow, grain_to_date: outerGrain } = metric.type_params;
  const { window, grain_to_date } = metric.type_params.cumulative_type_params!;
  const at: At = [metric, "type_params", "cumulative_type_params"];
  checkWindow(review, [...at, "window"], window, []);
  checkGrain(review, [...at, "grain_to_date"], grain_to_date);
  if (window && grain_to_date) {
    review.error(at, "A cumulative metric has a window or a grain_to_date, not both");
  }
  if (outerWindow && JSON.stringify(outerWindow) !== JSON.stringify(window)) {
    review.error(at, "The metric has two different windows", "Remove type_params.window.");
  }
  if (!outerWindow && !outerGrain) return;
  const key = outerWindow ? "window" : "grain_to_date";
  const message = `${key} belongs under type_params.cumulative_type_params`;
  if (review.link.projectFlag("require_nested_cumulative_type_params")) {
    review.error([metric, "type_params", key], message, "Move it there.");
  } else {
    const place = placeIn(review.link, metric, ["type_params", key]);
    review.link.deprecate("MFCumulativeTypeParamsDeprecation", `${message}. Move it there.`, place);
  }
}

function checkDerived(review: Review, metric: Metric): void {
  const { expr } = metric.type_params;
  const inputs = inputMetricsOf(metric);
  const paramsAt: At = [metric, "type_params"];
  if (inputs.length === 0) {
    const key = metric._flat ? "input_metrics" : "type_params.metrics";
    review.error(paramsAt, `A derived metric needs ${key}`);
  }
  if (!expr) review.warn(paramsAt, `The derived metric ${metric.name} has no expr`);
  for (const [index, { name, alias, offset_window, offset_to_grain }] of inputs.entries()) {
    const at: At = [...paramsAt, "metrics", index];
    if (alias) review.expectValidName([...at, "alias"], alias);
    if (inputs.some((other) => other.name === alias)) {
      review.error([...at, "alias"], `The alias "${alias}" is the name of an input metric`);
    }
    checkWindow(review, [...at, "offset_window"], offset_window, review.customGrains);
    checkGrain(review, [...at, "offset_to_grain"], offset_to_grain);
    if (offset_window && offset_to_grain) {
      review.error(at, "An input has an offset_window or an offset_to_grain, not both");
    }
    if (expr && !expr.includes(alias ?? name)) {
      review.warn(at, `The expr of ${metric.name} does not use its input "${alias ?? name}"`);
    }
  }
}

function checkConversion(review: Review, metric: Metric, owners: Owners): void {
  const params = metric.type_params.conversion_type_params!;
  const at: At = [metric, "type_params", "conversion_type_params"];
  checkWindow(review, [...at, "window"], params.window, []);
  for (const side of ["base", "conversion"] as const) {
    const given = params[`${side}_measure`];
    const input = given ? undefined : simpleInput(review, metric, side === "base" ? 0 : 1);
    if (!given && !input) continue;
    const owner = given && owners.get(given.name)!;
    const [model, { name, agg, expr }] = owner
      ? [owner, measureIn(owner, given.name)]
      : sourceOf(review, input!);
    const entities = model.entities.map((it) => it.name);
    review.expectOneOf([...at, "entity"], params.entity, entities, `an entity of ${model.name}`);
    if (agg !== "count" && agg !== "count_distinct" && (agg !== "sum" || expr !== "1")) {
      const message =
        `"${name}" does not count: it must be a count, a count_distinct or a sum of 1`;
      review.error([...at, `${side}_${given ? "measure" : "metric"}`], message);
    }
    const elements = [...entities, ...model.dimensions.map((it) => it.name)];
    for (const [index, pair] of (params.constant_properties ?? []).entries()) {
      const key = `${side}_property` as const;
      const what = `an entity or dimension of ${model.name}`;
      review.expectOneOf([...at, "constant_properties", index, key], pair[key], elements, what);
    }
  }
  if (params.conversion_measure?.filter) {
    const message = "Sluice applies a filter on a conversion_measure, but MetricFlow ignores it";
    review.warn([...at, "conversion_measure", "filter"], message);
  }
}
