import type { Compilation, Offset } from "./compilation.ts";
import type { CustomGrain } from "./semantic_layer.ts";

/** Returns the custom grain by which an offset moves, if it does. */
export function customGrainOf({ layer }: Compilation, offset: Offset): CustomGrain | undefined {
  const name = offset.offset_window?.granularity;
  if (name === undefined) return undefined;
  return layer.customGrains.get(name) ?? layer.customGrains.get(name.replace(/s$/, ""));
}

/**
 * Adds a step that pairs each time of the spine, `origin`, with the `period` at the same position
 * `count` custom periods later. Where that one is shorter, its last time takes what is left over.
 */
export function customMoves({ steps }: Compilation, grain: CustomGrain, count: number): string {
  const { spine } = grain;
  const time = `spine.${spine.column}`;
  const within = `partition by spine.${grain.column}`;
  const positions = steps.add(`${grain.name}_positions`, {
    columns: [
      `${time} as moment`,
      `row_number() over (${within} order by ${time}) as nth`,
      `count(*) over (${within}) as total`,
      `min(${time}) over (${within}) as opening`,
    ],
    from: `${spine.relation.relation_name} spine`,
  });
  const numbered = steps.add(`${grain.name}_numbered`, {
    columns: ["*", "dense_rank() over (order by opening) as ordinal"],
    from: positions,
  });
  const on =
    `later.ordinal = earlier.ordinal + ${count} and later.nth = least(earlier.nth, later.total)`;
  return steps.add(`${grain.name}_moves`, {
    columns: ["earlier.moment as origin", "later.moment as period"],
    from: `${numbered} earlier`,
    joins: [`inner join ${numbered} later on ${on}`],
  });
}
