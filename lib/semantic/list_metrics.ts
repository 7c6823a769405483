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

/** Describes every metric, in order of name. */
export function listMetrics(layer: SemanticLayer): MetricSummary[] {
  return [...layer.metrics.keys()].sort().map((name) => {
    const metric = layer.metric(name);
    const { type, label, description } = metric;
    return { name, type, label, description, group_by: choicesFor(layer, layer.factsOf([metric])) };
  });
}
