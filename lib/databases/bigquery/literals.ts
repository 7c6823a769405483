import { type Data, isTagged, toJson } from "../../python/mod.ts";

const TYPES: Record<string, string> = { decimal: "bignumeric", date: "date", time: "time" };

/** Returns text with the escapes that it needs inside a string of any kind of quotes. */
export function escapeText(text: string): string {
  return text.replace(/[\\'"]/g, "\\$&").replaceAll("\n", "\\n").replaceAll("\r", "\\r");
}

/** Returns a bound value as SQL. */
export function literal(value: Data): string {
  if (Array.isArray(value)) return `[${value.map(literal).join(", ")}]`;
  // A sign after a minus would start a comment.
  if (typeof value === "number" && value < 0) return `(${value})`;
  if (typeof value === "string") return `'${escapeText(value)}'`;
  if (typeof value !== "object" || value === null) return `${value}`;
  if (!isTagged(value) || value.$py === "dict") return `json ${literal(toJson(value))}`;
  const { $py: tag, value: text } = value;
  if (tag === "int" || tag === "float") return `cast('${text}' as ${tag}64)`;
  if (tag === "datetime") return `${/[+-]\d\d:\d\d$/.test(text) ? "timestamp" : tag} '${text}'`;
  return `${TYPES[tag] ?? ""} ${literal(text)}`.trim();
}
