import type { Grain } from "../manifest/mod.ts";
import type { DatePart } from "./grains.ts";
import type { CustomGrain } from "./semantic_layer.ts";

export const METRIC_TIME = "metric_time";

/** How a time is shown. */
export interface TimeForm {
  /** For a custom grain or a date part, the standard grain that it is worked out from. */
  grain: Grain;
  custom?: CustomGrain;
  part?: DatePart;
}

/** Something to group or filter by, resolved for the metrics of a query. */
export interface Item {
  /** Its name in results, as in `metric_time__month`. Equal items have equal names. */
  column: string;
  /** The entities and the element, without a grain. */
  name: string;
  time?: TimeForm;
  /** Set for `Metric()`: the value of `metric` for each `per`, joined on the entity in `name`. */
  lookup?: { metric: string; per: Item };
}

/** One condition of a filter. */
export interface Condition {
  /** Names the items by their columns. */
  sql: string;
  items: Item[];
}

/** Returns a time dimension in one form. */
export function timeItem(name: string, time: TimeForm): Item {
  const suffix = time.part ? `extract_${time.part}` : time.custom?.name ?? time.grain;
  return { column: `${name}__${suffix}`, name, time };
}

/** Returns `items` and those that `conditions` read, each once. */
export function itemsWith(items: readonly Item[], conditions: readonly Condition[] = []): Item[] {
  const all = [...items, ...conditions.flatMap((condition) => condition.items)];
  return [...new Map(all.map((item) => [item.column, item])).values()];
}

/** Tells whether a condition can be tested on rows that have only `items`. */
export function readsOnly(condition: Condition, items: readonly Item[]): boolean {
  return condition.items.every(({ column }) => items.some((item) => item.column === column));
}

/** Tells whether an item is a time at a standard grain. */
export function isStandardTime({ time }: Item): boolean {
  return time !== undefined && !time.custom && !time.part;
}
