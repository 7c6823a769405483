import type { CumulativeParams, Grain, MeasureInput } from "../manifest/mod.ts";
import { aggregate } from "./aggregate.ts";
import { type Compilation, type Offset, type Request, VALUE } from "./compilation.ts";
import { customGrainOf, customMoves } from "./custom_offset.ts";
import { findRoute } from "./find_route.ts";
import { grainOf, isFiner } from "./grains.ts";
import { type Condition, isStandardTime, type Item, itemsWith, readsOnly } from "./item.ts";
import { RowSource } from "./row_source.ts";
import type { Fact } from "./semantic_layer.ts";
import {
  clockTest,
  customOffsetRefusal,
  isAboutTime,
  joinToSpine,
  leadingTime,
  movedBack,
  offsetGrain,
  periods,
} from "./time_spine.ts";

/** What is asked of a measure. */
export interface MeasureRequest extends Request {
  /** The conditions that define the metric. They choose rows, and never remove a filled period. */
  defining: Condition[];
  cumulative?: CumulativeParams;
}

/** Adds the steps that aggregate a measure, and returns the last. Nulls are not filled yet. */
export function measureFigure(
  compilation: Compilation,
  input: MeasureInput,
  request: MeasureRequest,
): string {
  const { items, offset, cumulative } = request;
  const fact = compilation.layer.fact(input.name);
  const isClock = clockTest(compilation, [fact]);
  const times = items.filter(isClock);
  const conditions = [...request.defining, ...request.conditions];
  const during = conditions.filter((condition) => isAboutTime(condition, isClock));
  const custom = offset && customGrainOf(compilation, offset);
  const movesFigures = offset !== undefined && !custom && canMoveFigures(times, offset);

  const source = new RowSource(compilation, fact);
  // A condition on the time of a moved figure is about where it is shown, not where it is from.
  const onRows = movesFigures ? conditions.filter((it) => !during.includes(it)) : conditions;
  const where = onRows.map(({ sql }) => sql);
  if (cumulative && times.length > 0) accumulate(compilation, source, fact, cumulative);
  const needed = itemsWith(items, onRows);
  if (offset && custom) {
    const isPlain = !cumulative && !fact.measure.non_additive_dimension;
    if (
      !isPlain || needed.some((it) => isClock(it) && isFiner(it.time!.grain, custom.spine.grain))
    ) {
      throw customOffsetRefusal(custom.name);
    }
    const moves = customMoves(compilation, custom, offset.offset_window!.count);
    source.spread(moves, (alias) => [`${alias}.origin = ${source.clock(custom.spine.grain)}`]);
  } else if (offset && !movesFigures) {
    source.spread(periods(compilation, grainOf(fact.time)), (alias) => [
      `${movedBack(compilation, `${alias}.period`, offset)} = ${source.clock()}`,
      ...offset.offset_to_grain ? atStartOfAny(compilation, `${alias}.period`, times) : [],
    ]);
  }
  const rows = fact.measure.non_additive_dimension
    ? chosenRows(compilation, source, fact, { items, needed, where })
    : { from: source.step(needed), where };
  const figures = aggregate(compilation.steps, fact.measure, items, rows);

  if (!movesFigures && !(input.join_to_timespine && times.length > 0)) return figures;
  return joinToSpine(compilation, figures, {
    items,
    times,
    keepEmpty: input.join_to_timespine,
    offset: movesFigures ? offset : undefined,
    during,
    after: request.conditions.filter((it) => !during.includes(it) && readsOnly(it, items)),
  });
}

/** Whole periods can be moved after aggregating. Otherwise each row is moved before. */
function canMoveFigures(times: readonly Item[], offset: Offset): boolean {
  const grain = leadingTime(times)?.time?.grain;
  if (grain === undefined || isFiner(offsetGrain(offset), grain)) return false;
  return grain !== "week" || !offset.offset_to_grain;
}

/** Many times move to the same start of a period. Only one of them may count in each figure. */
function atStartOfAny({ steps }: Compilation, period: string, times: readonly Item[]): string[] {
  const starts = times.filter(isStandardTime)
    .map(({ time }) => `${steps.dialect.truncate(time!.grain, period)} = ${period}`);
  return [`(${starts.join(" or ")})`];
}

function accumulate(
  compilation: Compilation,
  source: RowSource,
  fact: Fact,
  { window, grain_to_date }: CumulativeParams,
): void {
  const { subtract, truncate } = compilation.steps.dialect;
  const time = source.clock();
  source.spread(periods(compilation, grainOf(fact.time)), (alias) => {
    const period = `${alias}.period`;
    return [
      `${time} <= ${period}`,
      ...window ? [`${time} > ${subtract(period, window.count, window.granularity as Grain)}`] : [],
      ...grain_to_date ? [`${time} >= ${truncate(grain_to_date as Grain, period)}`] : [],
    ];
  });
}

/** Keeps the rows at the first or last time of each queried period, as for a balance. */
function chosenRows(
  { layer, steps }: Compilation,
  source: RowSource,
  fact: Fact,
  { items, needed, where }: { items: Item[]; needed: Item[]; where: string[] },
): { from: string; where: string[] } {
  const { name, window_choice, window_groupings } = fact.measure.non_additive_dimension!;
  const over = fact.model.dimensions.find((it) => it.name === name)!;
  const moment = over === fact.time
    ? source.clock()
    : steps.dialect.truncate(grainOf(over), source.own(over));
  const keys = window_groupings.map((_, at) => `_key_${at + 1}`);
  const rows = source.step(needed, [
    `${moment} as _moment`,
    ...window_groupings.map((entity, at) =>
      `${source.own(fact.model.entities.find((it) => it.name === entity)!)} as ${keys[at]}`
    ),
  ]);
  const within = items.filter((item) => findRoute(layer, fact, item.name).element === over);
  const partition = [...keys, ...steps.names(within)].join(", ");
  const chosen = `${window_choice}(_moment) over (${partition && `partition by ${partition}`})`;
  const from = steps.add(`${fact.measure.name}_chosen`, {
    columns: [...steps.names(items), VALUE, "_moment", `${chosen} as _chosen`],
    from: rows,
    where: [...where, ...keys.map((key) => `${key} is not null`)],
  });
  return { from, where: ["_moment = _chosen"] };
}
