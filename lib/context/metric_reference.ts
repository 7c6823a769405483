import type { Metric } from "../manifest/mod.ts";
import {
  type Data,
  Dict,
  type Method,
  methodTable,
  PyObject,
  toValue,
  type Value,
} from "../python/mod.ts";

/** A metric with those that it is computed from. */
export interface MetricTree {
  metric: Metric;
  inputs: MetricTree[];
}

/** What `metric()` returns. At parse time it has only its name. */
export class MetricReference extends PyObject {
  readonly typeName = "MetricReference";

  constructor(
    readonly name: string,
    readonly packageName: string | null,
    readonly tree?: MetricTree,
  ) {
    super();
  }

  override getAttr(name: string): Value | undefined {
    if (name === "metric_name") return this.name;
    if (name === "package_name") return this.packageName;
    const metric = this.tree && toValue(this.tree.metric as unknown as Data) as Dict;
    return name === "node" ? metric : metric?.get(name);
  }

  override findMethod(name: string): Method<MetricReference> | undefined {
    return this.tree && METHODS.get(name);
  }

  override toStr(): string {
    return this.name;
  }
}

const isDerived = ({ type }: Metric): boolean => type === "derived" || type === "ratio";

function flatten({ metric, inputs }: MetricTree): Metric[] {
  return [metric, ...inputs.flatMap(flatten)];
}

function namesOf(keep: (metric: Metric) => boolean): (self: MetricReference) => Value {
  return ({ tree }) => [...new Set(flatten(tree!).filter(keep).map(({ name }) => name))];
}

function depths({ metric, inputs }: MetricTree, depth: number): Value[] {
  if (!isDerived(metric)) return [];
  return [new Dict([[metric.name, depth]]), ...inputs.flatMap((tree) => depths(tree, depth + 1))];
}

const METHODS = methodTable<MetricReference>({
  "full_metric_dependency()": namesOf(() => true),
  "base_metric_dependency()": namesOf((metric) => !isDerived(metric)),
  "derived_metric_dependency()": namesOf(isDerived),
  "derived_metric_dependency_depth()": ({ tree }) => depths(tree!, 1),
});
