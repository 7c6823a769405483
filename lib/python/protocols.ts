import { textLength } from "./code_points.ts";
import { equals } from "./comparison.ts";
import { expectString } from "./expect.ts";
import {
  Float,
  type Kwargs,
  type Method,
  NO_KWARGS,
  PyObject,
  typeName,
  type Value,
  valueError,
} from "./object.ts";

/** Python's `bool(value)`. An omitted argument is false. */
export function isTruthy(value: Value | undefined): boolean {
  if (typeof value !== "object" || value === null) return Boolean(value);
  if (Array.isArray(value)) return value.length > 0;
  return value instanceof Float ? value.value !== 0 : value.isTruthy();
}

/** Whether the value can be looped over. */
export function isIterable(value: Value): boolean {
  return typeof value === "string" || Array.isArray(value) ||
    (value instanceof PyObject && value.iterate !== undefined);
}

/** Python's `iter(value)`. A list is returned itself. */
export function iterate(value: Value): Iterable<Value> {
  if (Array.isArray(value) || typeof value === "string") return value;
  if (value instanceof PyObject && value.iterate) return value.iterate();
  throw valueError(`Cannot loop over a value of type ${typeName(value)}`);
}

/** Python's `list(value)`: always a new list. */
export function toList(value: Value): Value[] {
  return Array.isArray(value) ? value.slice() : Array.from(iterate(value));
}

/** Python's `len(value)`. */
export function length(value: Value): number {
  if (Array.isArray(value)) return value.length;
  if (typeof value === "string") return textLength(value);
  if (value instanceof PyObject && value.length) return value.length();
  throw valueError(`A value of type ${typeName(value)} has no length`);
}

/** Python's `item in container`. */
export function contains(container: Value, item: Value): boolean {
  if (typeof container === "string") {
    return container.includes(expectString(item, 'The left side of "in <string>"'));
  }
  if (container instanceof PyObject && container.contains) return container.contains(item);
  if (!isIterable(container)) {
    throw valueError(`Cannot look for an item in a value of type ${typeName(container)}`);
  }
  for (const member of iterate(container)) if (member === item || equals(member, item)) return true;
  return false;
}

/** Whether the value can be called. */
export function isCallable(value: Value): boolean {
  return value instanceof PyObject && value.call !== undefined;
}

/** Whether the value is a dict or acts as one. */
export function isMapping(
  value: Value | undefined,
): value is PyObject & { entries(): Iterable<[Value, Value]> } {
  return value instanceof PyObject && value.entries !== undefined;
}

/** Calls a value. */
export function call(callee: Value, args: Value[], kwargs: Kwargs = NO_KWARGS): Value {
  if (callee instanceof PyObject && callee.call) return callee.call(args, kwargs);
  throw valueError(`A value of type ${typeName(callee)} cannot be called`);
}

/** Returns the pairs of a mapping, or of an iterable of pairs, as `dict(value)` reads them. */
export function pairsOf(value: Value): Iterable<[Value, Value]> {
  if (isMapping(value)) return value.entries();
  // Python takes anything with `keys()` for a mapping, such as the row of a table.
  const keys = value instanceof PyObject && value.findMethod?.("keys") as Method<Value> | undefined;
  if (keys) {
    return toList(keys(value, [], NO_KWARGS)).map((key) => [key, value.getItem(key) ?? null]);
  }
  return toList(value).map((item, at) => {
    const pair = toList(item);
    if (pair.length === 2) return [pair[0], pair[1]];
    throw valueError(`Item ${at} must be a key and a value, but it has ${pair.length} parts`);
  });
}
