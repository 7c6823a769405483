import type { Metric, MetricInput } from "../manifest/mod.ts";
import type { Condition, Item } from "./item.ts";
import type { SemanticLayer } from "./semantic_layer.ts";
import type { Steps } from "./steps.ts";

/** The name of the column in which a step holds its measure or metric. No item can have it. */
export const VALUE = "_value";

/** How far back a metric is read. */
export type Offset = Pick<MetricInput, "offset_window" | "offset_to_grain">;

/** What is asked of a metric or a measure. */
export interface Request {
  items: Item[];
  conditions: Condition[];
  offset?: Offset;
}

/** A step that has one row for each combination of the request's items, with its `VALUE`. */
export interface Figure {
  step: string;
  /** What stands for the value where another figure has a row and this one has none. */
  fill: number | null;
}

/** The state of compiling one query. */
export interface Compilation {
  layer: SemanticLayer;
  steps: Steps;
  compute(metric: Metric, request: Request): Figure;
}
