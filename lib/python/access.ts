import { codePoints } from "./code_points.ts";
import { PyFunction } from "./function.ts";
import { findMethod, numberAttribute } from "./methods/mod.ts";
import { type Kwargs, NO_KWARGS, PyObject, typeName, type Value, valueError } from "./object.ts";
import { call } from "./protocols.ts";
import { itemAt, sliceIndexes, sliceItems } from "./slices.ts";
import { Undefined } from "./undefined.ts";

/** Python's `getattr`, or `undefined`. Only what a table lists can be reached. */
export function getAttr(value: Value, name: string): Value | undefined {
  const attribute = value instanceof PyObject ? value.getAttr(name) : numberAttribute(value, name);
  if (attribute !== undefined) return attribute;
  const method = findMethod(value, name);
  return method && new PyFunction(name, (args, kwargs) => method(value, args, kwargs));
}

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

/** Jinja's `value.name`: the attribute, else the item, else Undefined. */
export function lookUpAttr(value: Value, name: string, lenient = false): Value {
  let found = getAttr(value, name);
  if (found === undefined && value instanceof PyObject) found = value.getItem(name);
  return found === undefined ? new Undefined(name, { owner: value, lenient }) : found;
}

/** Jinja's `value[key]`: the item, else the attribute, else Undefined. */
export function lookUpItem(value: Value, key: Value, lenient = false): Value {
  let found = getItem(value, key);
  if (found === undefined && typeof key === "string") found = getAttr(value, key);
  return found === undefined ? new Undefined(key, { owner: value, lenient }) : found;
}

/** Jinja's `value.name(...)`. A method in a table is called without being bound first. */
export function callMethod(
  value: Value,
  name: string,
  args: Value[],
  kwargs: Kwargs = NO_KWARGS,
  lenient = false,
): Value {
  const attribute = value instanceof PyObject ? value.getAttr(name) : undefined;
  if (attribute !== undefined) return call(attribute, args, kwargs);
  const method = findMethod(value, name);
  if (method) return method(value, args, kwargs);
  return call(lookUpAttr(value, name, lenient), args, kwargs);
}
