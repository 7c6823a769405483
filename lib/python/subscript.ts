import { codePoints } from "./code_points.ts";
import { PyObject, typeName, type Value, valueError } from "./object.ts";
import { itemAt, sliceIndexes, sliceItems } from "./slices.ts";

/** Python's `value[key]`, or `undefined`. */
export function getItem(value: Value, key: Value): Value | undefined {
  if (value instanceof PyObject) return value.getItem(key);
  if (Array.isArray(value)) return itemAt(value, key);
  return typeof value === "string" ? itemAt(codePoints(value), key) : undefined;
}

/** Python's `value[start:stop:step]`; an omitted bound is None. */
export function getSlice(value: Value, start: Value, stop: Value, step: Value = null): Value {
  if (Array.isArray(value)) return sliceItems(value, start, stop, step);
  if (typeof value === "string") {
    const points = codePoints(value);
    if (typeof points !== "string" || step !== null) {
      return sliceItems(points, start, stop, step).join("");
    }
    const [from, to] = sliceIndexes(points.length, start, stop, step);
    return points.slice(from, to);
  }
  if (value instanceof PyObject && value.slice) return value.slice(start, stop, step);
  throw valueError(`Cannot slice a value of type ${typeName(value)}`);
}
