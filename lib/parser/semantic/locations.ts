import type { Place } from "../../errors/mod.ts";
import type { GraphMember, MeasureInput, Metric } from "../../manifest/mod.ts";
import type { SemanticLink } from "../semantic_seam.ts";
import type { KeyPath } from "../shape.ts";

/** Returns where a key of a resource's entry is written, or at least its file. */
export function placeIn(link: SemanticLink, resource: GraphMember, keyPath: KeyPath): Place {
  return link.placeOf(resource.unique_id, keyPath) ?? { path: resource.original_file_path };
}

/** Returns the key at which the `index`th input of a ratio or derived metric is written. */
export function inputKeyPath(metric: Metric, index: number): KeyPath {
  if (metric.type === "derived") return ["type_params", "metrics", index];
  return ["type_params", index === 0 ? "numerator" : "denominator"];
}

/** Returns the measures that a metric names itself, each with the key at which it is written. */
export function measureInputsOf({ type, type_params: params }: Metric): [MeasureInput, KeyPath][] {
  if (type === "simple" || type === "cumulative") {
    return [[params.measure!, ["type_params", "measure"]]];
  }
  if (type !== "conversion") return [];
  return (["base_measure", "conversion_measure"] as const).map((key) => [
    params.conversion_type_params![key],
    ["type_params", "conversion_type_params", key],
  ]);
}
