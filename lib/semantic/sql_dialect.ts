import { type Dialect, quoteIdentifier } from "../adapters/mod.ts";
import type { Grain } from "../manifest/mod.ts";
import type { DatePart } from "./grains.ts";

/** Writes what differs between databases in the SQL of a metric. All else is standard SQL. */
export interface SqlDialect {
  name: string;
  quote(identifier: string): string;
  /** Longer names would be cut short, and could then clash. */
  maxNameLength: number;
  double: string;
  truncate(grain: Grain, time: string): string;
  subtract(time: string, count: number, grain: Grain): string;
  extract(part: DatePart, time: string): string;
  /** Gives nothing where the database lacks that kind of percentile. */
  percentile(
    value: string,
    fraction: number,
    kind: { discrete: boolean; approximate: boolean },
  ): string | undefined;
}

/** Returns the writer for an adapter's dialect. */
export function sqlDialectFor({ type, quoteCharacter, relation, metrics }: Dialect): SqlDialect {
  const unit = (name: string) => metrics.units?.[name] ?? name;
  return {
    name: type,
    quote: (identifier) => quoteIdentifier(identifier, quoteCharacter),
    maxNameLength: relation.maxNameLength ?? Infinity,
    double: metrics.double,
    truncate: (grain, time) => fill(metrics.truncate, { grain: unit(grain), time }),
    subtract: (time, count, grain) =>
      grain === "quarter"
        ? fill(metrics.subtract, { time, count: count * 3, grain: "month" })
        : fill(metrics.subtract, { time, count, grain }),
    extract: (part, time) =>
      fill(part === "dow" ? metrics.weekday : metrics.extract, { part: unit(part), time }),
    percentile(value, fraction, { discrete, approximate }): string | undefined {
      const [continuous, stepped] = approximate
        ? [metrics.approximatePercentile, metrics.approximateDiscretePercentile]
        : [metrics.percentile, metrics.discretePercentile];
      const form = discrete ? stepped : continuous;
      return form === null ? undefined : fill(form, { value, fraction });
    },
  };
}

function fill(form: string, operands: Record<string, string | number>): string {
  return form.replace(/\{(\w+)\}/g, (_, name: string) => String(operands[name]));
}
