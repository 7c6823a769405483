import { type Dimension, type Grain, GRAINS } from "../manifest/mod.ts";

/** The parts that can be extracted from a time, each with the coarsest grain that still has it. */
export const DATE_PARTS = {
  year: "year",
  quarter: "quarter",
  month: "month",
  day: "day",
  dow: "day",
  doy: "day",
} as const satisfies Record<string, Grain>;

export type DatePart = keyof typeof DATE_PARTS;

export function isGrain(name: string): name is Grain {
  return (GRAINS as readonly string[]).includes(name);
}

export function isFiner(a: Grain, b: Grain): boolean {
  return GRAINS.indexOf(a) < GRAINS.indexOf(b);
}

export function coarsest(grains: readonly Grain[]): Grain {
  return grains.reduce((a, b) => isFiner(a, b) ? b : a);
}

export function finest(grains: readonly Grain[]): Grain {
  return grains.reduce((a, b) => isFiner(b, a) ? b : a);
}

/** Returns the finest grain at which a time dimension can be queried. */
export function grainOf(dimension: Dimension): Grain {
  return dimension.type_params?.time_granularity ?? "day";
}
