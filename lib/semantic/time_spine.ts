import type { Grain } from "../manifest/mod.ts";
import { type Compilation, type Offset, VALUE } from "./compilation.ts";
import { findRoute } from "./find_route.ts";
import { finest, isFiner, isGrain } from "./grains.ts";
import { type Condition, isStandardTime, type Item, itemsWith } from "./item.ts";
import { refusal } from "./refusal.ts";
import type { Fact } from "./semantic_layer.ts";
import { TimeColumns } from "./time_columns.ts";

/** Returns a test for whether an item is the time by which all of `facts` are aggregated. */
export function clockTest({ layer }: Compilation, facts: Fact[]): (item: Item) => boolean {
  return (item) =>
    item.time !== undefined && facts.every((fact) => {
      const { hops, element } = findRoute(layer, fact, item.name);
      return hops.length === 0 && element === fact.time;
    });
}

/** Tells whether a condition reads the aggregation time and nothing else. */
export function isAboutTime({ items }: Condition, isClock: (item: Item) => boolean): boolean {
  return items.length > 0 && items.every(isClock);
}

/** Adds a step that has the start of each period of `grain`, in the column `period`. */
export function periods({ layer, steps }: Compilation, grain: Grain): string {
  const spine = layer.spineFor(grain);
  return steps.add(`each_${grain}`, {
    distinct: spine.grain !== grain,
    columns: [`${steps.dialect.truncate(grain, `spine.${spine.column}`)} as period`],
    from: `${spine.relation.relation_name} spine`,
  });
}

/** Returns the grain by which an offset moves. */
export function offsetGrain({ offset_window, offset_to_grain }: Offset): Grain {
  const grain = offset_window?.granularity ?? offset_to_grain!;
  if (isGrain(grain)) return grain;
  throw customOffsetRefusal(grain);
}

export function customOffsetRefusal(grain: string): Error {
  return refusal(
    `An offset by the custom granularity "${grain}" is not supported here`,
    "It works on a simple metric of an additive measure, at the grain of its spine or coarser.",
  );
}

/** Returns the SQL for the time whose value is shown at `time`. */
export function movedBack({ steps }: Compilation, time: string, offset: Offset): string {
  const { subtract, truncate } = steps.dialect;
  const grain = offsetGrain(offset);
  return offset.offset_window
    ? subtract(time, offset.offset_window.count, grain)
    : truncate(grain, time);
}

/** Returns the one of these times from which the others follow, if there is one. */
export function leadingTime(times: readonly Item[]): Item | undefined {
  const standard = times.filter(isStandardTime);
  if (standard.length === 0) return undefined;
  const grain = finest(standard.map((item) => item.time!.grain));
  const follows = ({ time }: Item) =>
    grain === "week" ? time!.grain === "week" : !isFiner(time!.grain, grain);
  return times.every(follows) ? standard.find((item) => item.time!.grain === grain) : undefined;
}

/** How a step's rows are laid along a time spine. */
export interface SpineJoin {
  items: Item[];
  /** Those of `items` that the spine gives. With an offset, they must have a `leadingTime`. */
  times: Item[];
  /** Keep the periods that have no row. */
  keepEmpty: boolean;
  offset?: Offset;
  /** Conditions on the periods. */
  during: Condition[];
  /** Conditions on the result. */
  after: Condition[];
}

/** Joins an aggregated step to the periods of a time spine, and returns the new step. */
export function joinToSpine(compilation: Compilation, from: string, join: SpineJoin): string {
  const { layer, steps } = compilation;
  const { items, times, offset } = join;
  const needed = itemsWith(times, join.during);
  const grains = needed.map((item) => item.time!.grain);
  const spine = layer.spineFor(finest(grains.includes("week") ? [...grains, "day"] : grains));
  const forms = new TimeColumns(steps);
  const calendar = steps.add("calendar", {
    columns: needed.map(({ column, time }) =>
      `${forms.sql(`spine.${spine.column}`, time!)} as ${steps.name(column)}`
    ),
    from: `${spine.relation.relation_name} spine`,
    joins: forms.joins,
  });
  const shown = steps.add("periods", {
    distinct: true,
    columns: steps.names(times),
    from: calendar,
    where: join.during.map(({ sql }) => sql),
  });

  const on = steps.names(offset ? [leadingTime(times)!] : times).map((name) =>
    `${
      offset ? movedBack(compilation, `periods.${name}`, offset) : `periods.${name}`
    } = figures.${name}`
  );
  const joined = steps.add(offset ? "moved" : "filled", {
    columns: [
      ...items.map((it) =>
        `${times.includes(it) ? "periods" : "figures"}.${steps.name(it.column)}`
      ),
      `figures.${VALUE}`,
    ],
    from: `${shown} periods`,
    joins: [`${join.keepEmpty ? "left" : "inner"} join ${from} figures on ${on.join(" and ")}`],
  });
  if (join.after.length === 0) return joined;
  return steps.add("kept", { columns: ["*"], from: joined, where: join.after.map((it) => it.sql) });
}
