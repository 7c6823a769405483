/** What a type can hold, as far as its name says. */
interface Capacity {
  family: "exact" | "float" | "moment" | "text" | "json" | "other";
  /** Digits before the point, characters, or a rank within the family. */
  size: number;
  /** Digits after the point. */
  scale: number;
  /** Whether it is an integer type, which does not hold every number of its `size`. */
  binary?: boolean;
}

/** The most digits that every database allows in a decimal. */
const PORTABLE_PRECISION = 38;

const named = (names: string, capacity: Capacity): [string, Capacity][] =>
  names.split(", ").map((name) => [name, capacity]);
const integers = (names: string, size: number): [string, Capacity][] =>
  named(names, { family: "exact", size, scale: 0, binary: true });
const ranked = (family: Capacity["family"], names: string, size: number): [string, Capacity][] =>
  named(names, { family, size, scale: 0 });

/** The types without their sizes in brackets. */
const CAPACITIES: ReadonlyMap<string, Capacity> = new Map([
  ...integers("tinyint, int1, byte", 3),
  ...integers("smallint, int2, short", 5),
  ...integers("integer, int, int4", 10),
  ...integers("bigint, int8, int64, long", 19),
  ...integers("hugeint", 39),
  ...named("numeric, decimal, number", { family: "exact", size: Infinity, scale: Infinity }),
  ...ranked("float", "real, float4", 1),
  ...ranked("float", "float", 2),
  ...ranked("float", "double, double precision, float8, float64", 3),
  ...ranked("moment", "date", 1),
  ...ranked(
    "moment",
    "timestamp, timestamp without time zone, timestamp with time zone, timestamptz, datetime, " +
      "timestamp_ntz, timestamp_ltz, timestamp_tz",
    2,
  ),
  ...ranked("text", "text, string, varchar, character varying, character, char, bpchar", Infinity),
  ...ranked("json", "json, xml", 0),
]);

function capacityOf(type: string): Capacity {
  const [brackets = "", first, second] = /\s*\((\d+)(?:, *(\d+))?\)/.exec(type) ?? [];
  const known = CAPACITIES.get(type.replace(brackets, "").toLowerCase());
  if (!known) return { family: "other", size: 0, scale: 0 };
  if (!brackets || known.size !== Infinity) return known;
  const scale = Number(second ?? 0);
  return { family: known.family, size: Number(first) - scale, scale };
}

function holds(wide: Capacity, narrow: Capacity): boolean {
  if (wide.family !== narrow.family || ["json", "other"].includes(wide.family)) return false;
  // Moments of one rank may differ in their zone, so neither stands for the other.
  const strictly = wide.family === "moment" || wide.binary && !narrow.binary;
  return wide.scale >= narrow.scale &&
    (strictly ? wide.size > narrow.size : wide.size >= narrow.size);
}

/** Whether values of this type are dates or timestamps. */
export function isMoment(type: string): boolean {
  return capacityOf(type).family === "moment";
}

/** Returns the type for a `stored` column that is to take `incoming` values. It is never narrower. */
export function fittingType(stored: string, incoming: string): string {
  if (stored.endsWith("[]") && incoming.endsWith("[]")) {
    return `${fittingType(stored.slice(0, -2), incoming.slice(0, -2))}[]`;
  }
  const [old, next] = [capacityOf(stored), capacityOf(incoming)];
  if (holds(old, next)) return stored;
  if (holds(next, old) || old.family !== "exact" || next.family !== "exact") return incoming;
  const scale = Math.max(old.scale, next.scale);
  const most = Math.max(PORTABLE_PRECISION, old.size + old.scale, next.size + next.scale);
  const precision = Math.min(Math.max(old.size, next.size) + scale, most);
  return `${(next.binary ? stored : incoming).split("(")[0]}(${precision},${scale})`;
}

/** Whether a `stored` column silently rounds some `incoming` numbers or times. */
export function mayRound(stored: string, incoming: string): boolean {
  const [old, next] = [capacityOf(stored), capacityOf(incoming)];
  if (old.family === "exact" && next.family === "exact") return old.scale < next.scale;
  if (old.family === "exact") return next.family === "float" && old.scale !== Infinity;
  return (old.family === "float" || old.family === "moment") && holds(next, old) &&
    !holds(old, next);
}

/**
 * Returns the condition that a cast of `column` changes its value, or `null` if none can. Text and
 * JSON count as unchanged when what they say is: "007" may become 7, and "7.5" may not.
 */
export function lossCondition(column: string, from: string, to: string): string | null {
  const [old, next] = [capacityOf(from), capacityOf(to)];
  if (holds(next, old) || next.family === "text" && next.size === Infinity) return null;
  const converted = `cast(${column} as ${to})`;
  const vanishes = `${column} is not null and ${converted} is null`;
  if (old.family === "json") return vanishes;
  if (old.family !== "text" || next.family === "text") {
    return `${vanishes} or cast(${converted} as ${from}) <> ${column}`;
  }
  const finer = finerType(next);
  return finer ? `${vanishes} or ${converted} <> cast(${column} as ${finer})` : vanishes;
}

function finerType({ family, size, scale }: Capacity): string | undefined {
  if (family === "moment" && size === 1) return "timestamp";
  if (family !== "exact" || size + scale >= PORTABLE_PRECISION) return undefined;
  return `decimal(${PORTABLE_PRECISION},${PORTABLE_PRECISION - size})`;
}
