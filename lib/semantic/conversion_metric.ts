import type { ConversionParams, Grain, Metric } from "../manifest/mod.ts";
import { aggregate } from "./aggregate.ts";
import { combine, filled, ratio, valueStep } from "./combine.ts";
import { type Compilation, type Figure, type Request, VALUE } from "./compilation.ts";
import { type Condition, type Item, itemsWith } from "./item.ts";
import { measureFigure } from "./measure_figure.ts";
import { resolveFilter } from "./resolve_item.ts";
import { RowSource } from "./row_source.ts";
import { clockTest, isAboutTime, joinToSpine } from "./time_spine.ts";

/** Credits each conversion to the latest base event of its entity that is within the window. */
export function conversionMetric(
  compilation: Compilation,
  metric: Metric,
  request: Request,
): Figure {
  const { steps } = compilation;
  const { items } = request;
  const params = metric.type_params.conversion_type_params!;
  const [base, conversion] = [params.base_measure!, params.conversion_measure!];
  const conditions = [
    ...resolveFilter(compilation, [metric], metric.filter),
    ...resolveFilter(compilation, [metric], base.filter),
    ...request.conditions,
  ];
  const converted = conversions(compilation, metric, items, conditions);
  const both = combine(
    steps,
    items,
    new Map([
      ["_base", {
        step: measureFigure(compilation, base, { items, conditions, defining: [] }),
        fill: null,
      }],
      ["_converted", { step: converted, fill: null }],
    ]),
  );
  const count = filled("_converted", conversion.fill_nulls_with);
  const value = params.calculation === "conversions"
    ? count
    : ratio(steps, count, filled("_base", base.fill_nulls_with));
  return { step: valueStep(steps, metric.name, items, both, value), fill: null };
}

function conversions(
  compilation: Compilation,
  metric: Metric,
  items: Item[],
  conditions: Condition[],
): string {
  const { layer, steps } = compilation;
  const params = metric.type_params.conversion_type_params!;
  const { window } = params;
  const input = params.conversion_measure!;
  const grain = layer.finestGrainOf([metric]);
  const own = resolveFilter(compilation, [asSimple(metric, params)], input.filter);
  const bases = events(compilation, params, "base", { grain, items, conditions });
  const later = events(compilation, params, "conversion", { grain, items: [], conditions: own });

  const keys = keyNames(params).map((key) => `base.${key} = later.${key}`);
  const earliest = window &&
    steps.dialect.subtract("later._time", window.count, window.granularity as Grain);
  const on = [
    ...keys,
    "base._time <= later._time",
    ...earliest ? [`base._time > ${earliest}`] : [],
  ];
  const shown = steps.names(items).map((name) => `base.${name}`);
  // Ordering by the items too makes the choice among simultaneous events the same on every run.
  const order = ["base._time desc", ...shown].join(", ");
  const pairs = steps.add(`${metric.name}_pairs`, {
    columns: [
      ...shown,
      `later.${VALUE}`,
      `row_number() over (partition by later._row order by ${order}) as _rank`,
    ],
    from: `${bases} base`,
    joins: [`inner join ${later} later on ${on.join(" and ")}`],
  });
  const { measure } = layer.fact(input.name);
  const figures = aggregate(steps, measure, items, { from: pairs, where: ["_rank = 1"] });

  const isClock = clockTest(compilation, layer.factsOf([metric]));
  const times = items.filter(isClock);
  if (!input.join_to_timespine || times.length === 0) return figures;
  const during = conditions.filter((condition) => isAboutTime(condition, isClock));
  return joinToSpine(compilation, figures, { items, times, keepEmpty: true, during, after: [] });
}

/** Adds a step with one side's events: their items, keys, `_time`, `_row` and value. */
function events(
  compilation: Compilation,
  params: ConversionParams,
  side: "base" | "conversion",
  { grain, items, conditions }: { grain: Grain; items: Item[]; conditions: Condition[] },
): string {
  const fact = compilation.layer.fact(params[`${side}_measure`]!.name);
  const source = new RowSource(compilation, fact);
  const elements = [...fact.model.entities, ...fact.model.dimensions];
  const properties = (params.constant_properties ?? []).map((pair) => pair[`${side}_property`]);
  const names = keyNames(params);
  const keys = [params.entity, ...properties].map((name, at) =>
    `${source.own(elements.find((it) => it.name === name)!)} as ${names[at]}`
  );
  return compilation.steps.add(`${side}_events`, {
    columns: ["*", ...side === "conversion" ? ["row_number() over (order by _time) as _row"] : []],
    from: source.step(itemsWith(items, conditions), [...keys, `${source.clock(grain)} as _time`]),
    where: conditions.map(({ sql }) => sql),
  });
}

function keyNames({ constant_properties: properties }: ConversionParams): string[] {
  return ["_entity", ...(properties ?? []).map((_, at) => `_property_${at + 1}`)];
}

/** The conversion measure's own filter is resolved as if the measure were a metric by itself. */
function asSimple(metric: Metric, { conversion_measure: measure }: ConversionParams): Metric {
  const type_params = { ...metric.type_params, measure, input_measures: [measure!] };
  return { ...metric, type: "simple", type_params };
}
