import { compareText } from "./code_points.ts";
import {
  Float,
  type HashKey,
  normalizeInt,
  PyObject,
  typeName,
  type Value,
  valueError,
} from "./object.ts";
import { Walk } from "./walk.ts";

/** Returns an int, bool or float as a JavaScript number or bigint. */
export function numericValue(value: Value): number | bigint | undefined {
  if (typeof value === "number" || typeof value === "bigint") return value;
  if (typeof value === "boolean") return Number(value);
  return value instanceof Float ? value.value : undefined;
}

function compareNumbers(a: number | bigint, b: number | bigint): number {
  return a < b ? -1 : a > b ? 1 : a <= b ? 0 : NaN;
}

/** Python's `a == b`. Collections pass their `walk` on to their members. */
export function equals(a: Value, b: Value, walk?: Walk): boolean {
  if (a === b) return !(a instanceof Float && Number.isNaN(a.value));
  if (a instanceof PyObject) {
    // Two objects of one class would only give the same answer again.
    return a.equals(b, walk) ||
      (b instanceof PyObject && b.constructor !== a.constructor && b.equals(a, walk));
  }
  if (b instanceof PyObject) return b.equals(a);
  if (typeof a === "string" || typeof b === "string") return false;
  if (Array.isArray(a)) return Array.isArray(b) && sequencesEqual(a, b, walk);
  const x = numericValue(a);
  const y = numericValue(b);
  return x !== undefined && y !== undefined && compareNumbers(x, y) === 0;
}

/** Whether two sequences hold equal items. */
export function sequencesEqual(
  a: readonly Value[],
  b: readonly Value[],
  walk: Walk = new Walk(),
): boolean {
  if (a.length !== b.length) return false;
  walk.enter(a, a.length);
  return a.every((item, at) => item === b[at] || equals(item, b[at], walk));
}

/** Orders two values: negative, zero or positive, and NaN where `<`, `==` and `>` are all false. */
export function compare(a: Value, b: Value): number {
  if (typeof a === "number" && typeof b === "number") return a - b;
  if (typeof a === "string" && typeof b === "string") return compareText(a, b);
  if (Array.isArray(a) && Array.isArray(b)) return compareSequences(a, b);
  const x = numericValue(a);
  const y = numericValue(b);
  if (x !== undefined && y !== undefined) return compareNumbers(x, y);
  const forward = a instanceof PyObject ? a.compare?.(b) : undefined;
  if (forward !== undefined) return forward;
  const backward = b instanceof PyObject ? b.compare?.(a) : undefined;
  if (backward !== undefined) return -backward;
  throw valueError(`Cannot order a value of type ${typeName(a)} and one of type ${typeName(b)}`);
}

/** Orders two sequences by their first unequal items. */
export function compareSequences(a: readonly Value[], b: readonly Value[]): number {
  for (let at = 0; at < a.length && at < b.length; at++) {
    if (!equals(a[at], b[at])) return compare(a[at], b[at]);
  }
  return a.length - b.length;
}

/** Python's `sorted`: stable, also when reversed. */
export function sorted(
  items: Iterable<Value>,
  key: (item: Value) => Value = (item) => item,
  reverse = false,
): Value[] {
  const direction = reverse ? -1 : 1;
  return Array.from(items, (item) => ({ item, key: key(item) }))
    .sort((a, b) => direction * compare(a.key, b.key))
    .map(({ item }) => item);
}

/** Returns what the value is filed under in a dict or set; throws for an unhashable one. */
export function hashKey(value: Value): HashKey {
  if (typeof value === "boolean") return Number(value);
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof Float) {
    return Number.isInteger(value.value) ? normalizeInt(BigInt(value.value)) : value.value;
  }
  if (Array.isArray(value)) throw unhashable(value);
  return value.hashKey();
}

/** The error for a mutable value used as a key. */
export function unhashable(value: Value): Error {
  return valueError(
    `A ${typeName(value)} cannot be a dict key or a set member, because it can change`,
  );
}
