import { inputMetricsOf, type Metric } from "../manifest/mod.ts";
import { choicesFor } from "./find_route.ts";
import type { SemanticLayer } from "./semantic_layer.ts";

/** A metric, and what it can be grouped and filtered by. */
export interface MetricSummary {
  name: string;
  type: string;
  label: string;
  description: string;
  group_by: string[];
}

/** Describes every metric that is not hidden and can be queried, in order of name. */
export function listMetrics(layer: SemanticLayer): MetricSummary[] {
  const isSound = (metric: Metric): boolean =>
    !metric._fault && inputMetricsOf(metric).every(({ name }) => isSound(layer.metrics.get(name)!));
  const shown = layer.metrics.values().filter((it) => !it.type_params.is_private && isSound(it));
  return Array.from(shown, ({ name }) => name).sort().map((name) => {
    const metric = layer.metric(name);
    const { type, label, description } = metric;
    return { name, type, label, description, group_by: choicesFor(layer, layer.factsOf([metric])) };
  });
}
