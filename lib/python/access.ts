import { PyFunction } from "./function.ts";
import { formatMethods } from "./methods/format.ts";
import { builtInAttribute, tableMethod } from "./methods/mod.ts";
import { type Kwargs, type Method, NO_KWARGS, PyObject, textOf, type Value } from "./object.ts";
import { call } from "./protocols.ts";
import { getItem } from "./subscript.ts";
import { Undefined } from "./undefined.ts";

// A field such as "{0.name}" looks a member up, so these methods are built on top of look-up.
const FORMAT_METHODS = formatMethods({ attribute: lookUpAttr, item: lookUpItem });

function findMethod(value: Value, name: string): Method<Value> | undefined {
  const method = tableMethod(value, name);
  if (method || typeof value !== "string") return method;
  return FORMAT_METHODS.get(name) as Method<Value> | undefined;
}

/** Python's `getattr`, or `undefined`. Only what a table lists can be reached. */
export function getAttr(value: Value, name: string): Value | undefined {
  const attribute = value instanceof PyObject ? value.getAttr(name) : undefined;
  if (attribute !== undefined) return attribute;
  const method = findMethod(value, name);
  if (!method) return builtInAttribute(value, name);
  return new PyFunction(name, (args, kwargs) => method(value, args, kwargs));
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
  const name = found === undefined ? textOf(key) : undefined;
  if (name !== undefined) found = getAttr(value, name);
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
