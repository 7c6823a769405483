import type { DescribedColumn } from "./relation_diff.ts";

/** `opaque` values, such as JSON, have no `=` on some databases, and are compared as text. */
type ColumnKind = "integer" | "fraction" | "plain" | "opaque";

const KINDS: [ColumnKind, RegExp][] = [
  ["integer", /^u?(?:tiny|small|big|huge)?int(?:eger|\d+)?$/],
  ["fraction", /^(?:real|float\d*|double(?: precision)?|(?:big)?(?:decimal|numeric)|number)$/],
  ["plain", /^(?:bool(?:ean)?|uuid|bytea|bytes|blob|(?:var)?binary)$/],
  ["plain", /^(?:text|string|(?:var)?char|character(?: varying)?)$/],
  ["plain", /^(?:date|datetime|time(?:stamp)?(?:_?[ln]?tz)?)(?: with(?:out)? time zone)?$/],
];

/** Returns a column's type in lower case, without its sizes. */
export function baseType({ type }: DescribedColumn): string {
  return type.replace(/\([\d, ]*\)/g, "").toLowerCase();
}

/** Returns how a column's values can be compared. */
export function kindOf(column: DescribedColumn): ColumnKind {
  return KINDS.find(([, pattern]) => pattern.test(baseType(column)))?.[0] ?? "opaque";
}
