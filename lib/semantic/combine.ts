import { type Figure, VALUE } from "./compilation.ts";
import type { Item } from "./item.ts";
import type { Steps } from "./steps.ts";

/** Returns `value`, or `fill` where it is null. */
export function filled(value: string, fill: number | null): string {
  return fill === null ? value : `coalesce(${value}, ${fill})`;
}

/** Returns the SQL for a ratio, which is null where the denominator is 0. */
export function ratio({ dialect }: Steps, numerator: string, denominator: string): string {
  const { double } = dialect;
  return `cast(${numerator} as ${double}) / cast(nullif(${denominator}, 0) as ${double})`;
}

/** Adds a step that has figures side by side, each under its name, for every row of any. */
export function combine(steps: Steps, items: readonly Item[], named: Map<string, Figure>): string {
  const keys = steps.names(items);
  const parts = [...named].map(([name, figure], at) => ({ ...figure, name, alias: `f${at + 1}` }));
  const keyOf = (key: string, count = parts.length): string => {
    const sides = parts.slice(0, count).map(({ alias }) => `${alias}.${key}`);
    return count === 1 ? sides[0] : `coalesce(${sides.join(", ")})`;
  };
  // Null keys do not match in a join. Grouping afterwards brings their rows together.
  const regroups = parts.length > 1 && keys.length > 0;
  return steps.add("combined", {
    columns: [
      ...keys.map((key) => `${keyOf(key)} as ${key}`),
      ...parts.map(({ alias, name, fill }) => {
        const value = regroups ? filled(`max(${alias}.${VALUE})`, fill) : `${alias}.${VALUE}`;
        return `${value} as ${steps.name(name)}`;
      }),
    ],
    from: `${parts[0].step} ${parts[0].alias}`,
    joins: parts.slice(1).map(({ step, alias }, at) => {
      const on = keys.map((key) => `${keyOf(key, at + 1)} = ${alias}.${key}`).join(" and ");
      return on ? `full outer join ${step} ${alias} on ${on}` : `cross join ${step} ${alias}`;
    }),
    groupBy: regroups ? keys.map((key) => keyOf(key)) : [],
  });
}

/** Adds the step that gives a metric its value. */
export function valueStep(
  steps: Steps,
  label: string,
  items: readonly Item[],
  from: string,
  value: string,
): string {
  if (value === VALUE) return from;
  return steps.add(label, { columns: [...steps.names(items), `${value} as ${VALUE}`], from });
}
