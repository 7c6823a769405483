import type { Grain } from "../manifest/mod.ts";
import type { DatePart } from "./grains.ts";
import { refusal } from "./refusal.ts";

/** What differs between databases in the SQL of a metric. All else is standard SQL. */
export interface SqlDialect {
  name: string;
  quote(identifier: string): string;
  /** Longer names would be cut short, and could then clash. */
  maxNameLength: number;
  double: string;
  truncate(grain: Grain, time: string): string;
  subtract(time: string, count: number, grain: Grain): string;
  /** Monday is day 1 of the week. */
  extract(part: DatePart, time: string): string;
  percentile(value: string, fraction: number, discrete: boolean): string;
  approximatePercentile?(value: string, fraction: number): string;
}

const POSTGRES: SqlDialect = {
  name: "postgres",
  quote: (identifier) => `"${identifier.replaceAll('"', '""')}"`,
  maxNameLength: 63,
  double: "double precision",
  truncate: (grain, time) => `date_trunc('${grain}', ${time})`,
  subtract: (time, count, grain) =>
    `${time} - interval '${grain === "quarter" ? `${count * 3} month` : `${count} ${grain}`}'`,
  extract: (part, time) => `extract(${part === "dow" ? "isodow" : part} from ${time})`,
  percentile: (value, fraction, discrete) =>
    `percentile_${discrete ? "disc" : "cont"}(${fraction}) within group (order by ${value})`,
};

const DIALECTS: Record<string, SqlDialect> = {
  postgres: POSTGRES,
  duckdb: {
    ...POSTGRES,
    name: "duckdb",
    maxNameLength: Infinity,
    approximatePercentile: (value, fraction) => `approx_quantile(${value}, ${fraction})`,
  },
};

/** Returns the dialect of an adapter, or of the nearest adapter that it is based on. */
export function sqlDialectFor(adapter: { type: string; parents: readonly string[] }): SqlDialect {
  const type = [adapter.type, ...adapter.parents].find((name) => Object.hasOwn(DIALECTS, name));
  if (type) return DIALECTS[type];
  const hint = `They can be queried on: ${Object.keys(DIALECTS).join(", ")}.`;
  throw refusal(`Metrics cannot be queried on ${adapter.type}`, hint);
}
