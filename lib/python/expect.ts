import { Float, PyObject, textOf, typeName, type Value, valueError } from "./object.ts";

function wrongType(value: Value | undefined, what: string, wanted: string): Error {
  const given = value === undefined ? "missing" : `of type ${typeName(value)}`;
  const detail = value instanceof PyObject && value.typeName === "Undefined" ? "undefined" : given;
  return valueError(`${what} must be ${wanted}, but it is ${detail}`);
}

/** Returns the value if it is a string. `what` names it in the error. */
export function expectString(value: Value | undefined, what: string): string {
  const text = textOf(value);
  if (text !== undefined) return text;
  throw wrongType(value, what, "a string");
}

/** Returns an int or bool as a number. */
export function expectInt(value: Value | undefined, what: string): number {
  if (typeof value === "number") return value;
  if (typeof value === "boolean" || typeof value === "bigint") return Number(value);
  throw wrongType(value, what, "an integer");
}

/** Returns an int, bool or float as a number. */
export function expectNumber(value: Value | undefined, what: string): number {
  if (value instanceof Float) return value.value;
  if (typeof value === "number") return value;
  if (typeof value === "boolean" || typeof value === "bigint") return Number(value);
  throw wrongType(value, what, "a number");
}

/** Like `expectInt`, with `fallback` for an omitted argument or None. */
export function optionalInt(value: Value | undefined, what: string, fallback: number): number {
  return value === undefined || value === null ? fallback : expectInt(value, what);
}
