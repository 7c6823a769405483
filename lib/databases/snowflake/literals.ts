import { type Data, isTagged, toJson } from "../../python/mod.ts";

/** Returns a string that holds exactly `text`. A backslash escapes in Snowflake's strings. */
export function stringLiteral(text: string): string {
  return `'${text.replace(/[\\']/g, "$&$&").replaceAll("\0", "\\x00")}'`;
}

/** Returns a bound value as SQL. A list gives its items, as for `in (%s)`. */
export function literal(value: Data): string {
  if (typeof value === "string") return stringLiteral(value);
  // The space keeps a minus sign from making a comment of the one before it.
  if (typeof value !== "object" || value === null) return String(value).replace(/^-/, " -");
  if (Array.isArray(value)) return value.map(literal).join(", ");
  if (!isTagged(value) || value.$py === "dict") return stringLiteral(toJson(value));
  const { $py: tag, value: text } = value;
  if (tag === "int" || tag === "decimal") return ` ${text}`;
  if (tag === "float") return `${stringLiteral(text)}::float`;
  return stringLiteral(tag === "datetime" ? text.replace("T", " ") : text);
}
