import { quoteString } from "../../adapters/mod.ts";
import { type Data, isTagged, toJson } from "../../python/mod.ts";

const CASTS: Record<string, string> = { date: "date", time: "time", timedelta: "interval" };

function stringLiteral(text: string): string {
  // The E form reads the same whatever `standard_conforming_strings` is set to.
  return text.includes("\\")
    ? ` E${quoteString(text.replaceAll("\\", "\\\\"))}`
    : quoteString(text);
}

// The space keeps a minus sign from making a comment of the one before it.
const numberLiteral = (digits: string) => digits.startsWith("-") ? ` ${digits}` : digits;

/** Returns a bound value as SQL. */
export function literal(value: Data): string {
  if (typeof value === "string") return stringLiteral(value);
  if (typeof value !== "object" || value === null) return numberLiteral(String(value));
  if (Array.isArray(value)) return value.length ? `array[${value.map(literal).join()}]` : "'{}'";
  if (!isTagged(value) || value.$py === "dict") return stringLiteral(toJson(value));
  const { $py: tag, value: text } = value;
  if (tag === "datetime") {
    return `${quoteString(text)}::timestamp${/[+-]\d\d:\d\d$/.test(text) ? "tz" : ""}`;
  }
  if (tag in CASTS) return `${quoteString(text)}::${CASTS[tag]}`;
  return /^-?\d[\d.e+-]*$/i.test(text) ? numberLiteral(text) : `${quoteString(text)}::float8`;
}
