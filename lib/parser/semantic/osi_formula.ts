import type { Aggregation } from "../../manifest/mod.ts";

/** One aggregate call in the SQL of a metric. */
export interface Aggregate {
  agg: Aggregation;
  expr: string;
  percentile?: number;
  isDiscrete?: boolean;
}

const FUNCTIONS: Record<string, Aggregation> = {
  sum: "sum",
  avg: "average",
  min: "min",
  max: "max",
  count: "count",
};

const PERCENTILE =
  /^percentile_(cont|disc)\s*\(\s*([\d.]+)\s*\)\s*within\s+group\s*\(\s*order\s+by\s(.*)\)$/is;
const TALLY = /^case\s+when\s+((?:(?!\bwhen\b).)*)\s+then\s+1\s+else\s+0\s+end$/is;

/** Reads SQL that is one aggregate call and nothing else. */
export function aggregateOf(given: string): Aggregate | undefined {
  const sql = unwrapped(given);
  const [, kind, fraction, sorted] = PERCENTILE.exec(sql) ?? [];
  if (kind && isWhole(sorted) && !/\sdesc\b/i.test(sorted)) {
    const expr = sorted.replace(/\sasc\s*$/i, "").trim();
    const isDiscrete = kind.toLowerCase() === "disc";
    if (!isDiscrete && Number(fraction) === 0.5) return { agg: "median", expr };
    return { agg: "percentile", expr, percentile: Number(fraction), isDiscrete };
  }
  const [, name = "", distinct, inside] = /^(\w+)\s*\(\s*(distinct\b)?(.*)\)$/is.exec(sql) ?? [];
  if (!Object.hasOwn(FUNCTIONS, name.toLowerCase()) || !isWhole(inside)) return undefined;
  const [agg, expr] = [FUNCTIONS[name.toLowerCase()], inside.trim()];
  if (distinct) return agg === "count" ? { agg: "count_distinct", expr } : undefined;
  const condition = agg === "sum" && TALLY.exec(expr)?.[1];
  return condition ? { agg: "sum_boolean", expr: condition } : { agg, expr };
}

/** Reads SQL that is one thing divided by another. */
export function ratioOf(given: string): [numerator: string, denominator: string] | undefined {
  const sql = unwrapped(given);
  const outer = outline(sql);
  const at = outer.lastIndexOf("/");
  if (at === -1 || /[-+*]/.test(outer)) return undefined;
  const below = unwrapped(sql.slice(at + 1));
  // A ratio is null over zero in any case.
  const guarded = /^nullif\s*\((.*),\s*0\s*\)$/is.exec(below)?.[1];
  return [unwrapped(sql.slice(0, at)), guarded && isWhole(guarded) ? guarded : below];
}

/** Takes the names of `tables` off the columns in SQL, and tells which of them it found. */
export function unqualified(sql: string, tables: string[]): { expr: string; named: string[] } {
  const named = new Set<string>();
  const expr = sql.replace(/'[^']*'|(?<![\w.])(\w+)\./g, (all, table) => {
    if (!tables.includes(table)) return all;
    named.add(table);
    return "";
  });
  return { expr, named: [...named] };
}

/** Blanks what is in quotes or brackets. A bracket that closes too early becomes a comma. */
function outline(sql: string): string {
  let depth = 0;
  return sql.replace(/'[^']*'|"[^"]*"|./gs, (token) => {
    if (token === "(") depth++;
    if (token === ")" && --depth < 0) return ",";
    return depth > 0 || token === ")" || token.length > 1 ? " ".repeat(token.length) : token;
  });
}

/** Tells whether the text between two brackets is one expression. */
function isWhole(inside: string): boolean {
  return !outline(inside).includes(",");
}

function unwrapped(given: string): string {
  const sql = given.trim();
  const inside = /^\((.*)\)$/s.exec(sql)?.[1];
  return inside !== undefined && isWhole(inside) ? unwrapped(inside) : sql;
}
