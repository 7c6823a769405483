import { didYouMean, SluiceError } from "../errors/mod.ts";
import {
  type Dimension,
  type Grain,
  inputMetricsOf,
  type Manifest,
  type Measure,
  type Metric,
  type SemanticModel,
  type Spine,
  timeSpinesOf,
} from "../manifest/mod.ts";
import { coarsest, grainOf, isFiner } from "./grains.ts";
import { refusal } from "./refusal.ts";
import { type Route, routesFrom } from "./routes.ts";
import { withMeasures } from "./with_measures.ts";

/** A measure with the semantic model that holds it and the time by which it is aggregated. */
export interface Fact {
  measure: Measure;
  model: SemanticModel;
  time: Dimension;
}

/** A grain that a column of a time spine defines, such as a fiscal year. */
export interface CustomGrain {
  name: string;
  spine: Spine;
  column: string;
}

/** Looks things up in a manifest's semantic layer, which the parser has validated. */
export class SemanticLayer {
  readonly metrics: ReadonlyMap<string, Metric>;
  readonly models: readonly SemanticModel[];
  readonly customGrains: ReadonlyMap<string, CustomGrain>;
  readonly #spines: Spine[];
  readonly #routes = new Map<SemanticModel, Route[]>();

  constructor(manifest: Manifest) {
    ({ metrics: this.metrics, models: this.models } = withMeasures(manifest));
    this.#spines = timeSpinesOf(manifest).filter(({ relation }) => relation.relation_name !== null);
    this.customGrains = new Map(this.#spines.flatMap((spine) =>
      spine.customGrains.map((
        { name, column_name },
      ) => [name, { name, spine, column: column_name ?? name }])
    ));
  }

  metric(name: string): Metric {
    const metric = this.metrics.get(name.toLowerCase());
    if (metric?._fault) throw new SluiceError("Runtime", metric._fault.message, metric._fault);
    if (metric) return metric;
    const hint = didYouMean(name, this.metrics.keys()) ?? '"sluice metrics list" shows them all.';
    throw refusal(`Cannot find metric "${name}"`, hint);
  }

  fact(measureName: string): Fact {
    const model = this.models.find((it) => it.measures.some(({ name }) => name === measureName))!;
    const measure = model.measures.find(({ name }) => name === measureName)!;
    const time = measure.agg_time_dimension ?? model.defaults!.agg_time_dimension;
    return { measure, model, time: model.dimensions.find(({ name }) => name === time)! };
  }

  /** Returns the measures whose rows are grouped and filtered. For a conversion, that is the base. */
  factsOf(metrics: readonly Metric[]): Fact[] {
    const all = new Set(metrics);
    const names = new Set<string>();
    for (const metric of all) {
      for (const { name } of inputMetricsOf(metric)) all.add(this.metric(name));
      if (inputMetricsOf(metric).length === 0) names.add(metric.type_params.input_measures[0].name);
    }
    return [...names].map((name) => this.fact(name));
  }

  /** Returns the finest grain at which all of these metrics have a `metric_time`. */
  finestGrainOf(metrics: readonly Metric[]): Grain {
    const measures = metrics.flatMap((metric) => metric.type_params.input_measures);
    return coarsest(measures.map(({ name }) => grainOf(this.fact(name).time)));
  }

  routes(model: SemanticModel): Route[] {
    if (!this.#routes.has(model)) this.#routes.set(model, routesFrom(model, this.models));
    return this.#routes.get(model)!;
  }

  /** Returns the smallest time spine that has a row in every period of `grain`. */
  spineFor(grain: Grain): Spine {
    // Weeks do not nest in months, so a weekly spine serves only weeks.
    const fitting = this.#spines.filter((spine) =>
      spine.grain === grain || (spine.grain !== "week" && isFiner(spine.grain, grain))
    );
    if (fitting.length > 0) return fitting.reduce((a, b) => isFiner(a.grain, b.grain) ? b : a);
    const hint = 'Add a model at that granularity with the property "time_spine".';
    throw refusal(`This query needs a time spine with one row for each ${grain}`, hint);
  }
}
