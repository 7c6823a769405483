import { SluiceError } from "../../errors/mod.ts";
import { type Data, entriesOf, isTagged, toJson } from "../../python/mod.ts";
import { quoteString } from "../dialect.ts";

const CASTS: Record<string, string> = { date: "date", time: "time", timedelta: "interval" };

function stringLiteral(text: string): string {
  // The E form reads the same whatever `standard_conforming_strings` is set to.
  return text.includes("\\")
    ? ` E${quoteString(text.replaceAll("\\", "\\\\"))}`
    : quoteString(text);
}

// The space keeps a minus sign from making a comment of the one before it.
const numberLiteral = (digits: string) => digits.startsWith("-") ? ` ${digits}` : digits;

function literal(value: Data): string {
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

/** Writes values into the `%s` and `%(name)s` placeholders of `sql`, as psycopg2 does. */
export function bindValues(sql: string, bindings: Data | undefined): string {
  const named = new Map(entriesOf(bindings));
  const positional = Array.isArray(bindings) ? bindings : [];
  if (named.size + positional.length === 0) return sql;
  const mismatch = () =>
    new SluiceError("Runtime", "The bindings do not match the placeholders in the SQL", {
      hint: "Give one value for each %s, and write a percent sign as %%.",
    });

  let used = 0;
  const bound = sql.replace(/%(?:%|(?:\((\w+)\))?s)/g, (placeholder, name?: string) => {
    if (placeholder === "%%") return "%";
    const value = name === undefined ? positional[used++] : named.get(name);
    if (value === undefined) throw mismatch();
    return literal(value);
  });
  if (used < positional.length) throw mismatch();
  return bound;
}
