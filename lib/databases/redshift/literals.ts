import { quoteString } from "../../adapters/mod.ts";
import type { Data } from "../../python/mod.ts";
import { literal as postgresLiteral } from "../postgres/literals.ts";

/** Returns text as SQL. Between plain quotes, Redshift would read a backslash as an escape. */
export function stringLiteral(text: string): string {
  if (!text.includes("\\")) return quoteString(text);
  let mark = "$s$";
  while (`${text}$`.includes(mark)) mark = `$s${mark.slice(1)}`;
  return ` ${mark}${text}${mark}`;
}

/** Returns a bound value as SQL. */
export function literal(value: Data): string {
  return typeof value === "string" ? stringLiteral(value) : postgresLiteral(value);
}
