import { type Data, isTagged, toJson } from "../../python/mod.ts";

/** Returns a string that holds exactly `text`. Spark would fill in `${name}` even inside one. */
export function stringLiteral(text: string): string {
  return `'${text.replace(/[\\']|(?<=\$)\{/g, "\\$&")}'`;
}

const CASTS: Record<string, string> = { date: "date", datetime: "timestamp", float: "double" };

/** Returns a bound value as SQL. */
export function literal(value: Data): string {
  if (typeof value === "string") return stringLiteral(value);
  // The space keeps a minus sign from making a comment of the one before it.
  if (typeof value !== "object" || value === null) return String(value).replace(/^-/, " -");
  if (Array.isArray(value)) return `array(${value.map(literal).join(", ")})`;
  if (!isTagged(value) || value.$py === "dict") return stringLiteral(toJson(value));
  const { $py: tag, value: text } = value;
  if (tag === "int" || tag === "decimal") return ` ${text}BD`;
  return tag in CASTS ? `cast(${stringLiteral(text)} as ${CASTS[tag]})` : stringLiteral(text);
}
