import {
  callMethod,
  compare,
  contains,
  Decimal,
  DictView,
  equals,
  Float,
  isCallable,
  isInt,
  isIterable,
  isMapping,
  type MethodBody,
  modulo,
  PyObject,
  PySet,
  textOf,
  toStr,
  Undefined,
  type Value,
} from "../../python/mod.ts";
import { Markup } from "./markup.ts";

const COMPARISONS: [names: string[], holds: (a: Value, b: Value) => boolean][] = [
  [["==", "eq", "equalto"], equals],
  [["!=", "ne"], (a, b) => !equals(a, b)],
  [["<", "lt", "lessthan"], (a, b) => compare(a, b) < 0],
  [["<=", "le"], (a, b) => compare(a, b) <= 0],
  [[">", "gt", "greaterthan"], (a, b) => compare(a, b) > 0],
  [[">=", "ge"], (a, b) => compare(a, b) >= 0],
];

/** To Jinja, whatever has a length and can be indexed is a sequence, so a dict is one. */
function isSequence(value: Value): boolean {
  if (!(value instanceof PyObject)) return isIterable(value);
  return value.length !== undefined && !(value instanceof PySet || value instanceof DictView) &&
    value.getItem !== PyObject.prototype.getItem;
}

/** The tests that look at a value, by signature. */
export const VALUE_TESTS: Record<string, MethodBody<Value>> = {
  "defined()": (value) => !(value instanceof Undefined),
  "undefined()": (value) => value instanceof Undefined,
  "none()": (value) => value === null,
  "boolean()": (value) => typeof value === "boolean",
  "true()": (value) => value === true,
  "false()": (value) => value === false,
  "integer()": (value) => isInt(value),
  "float()": (value) => value instanceof Float,
  "number()": (value) =>
    isInt(value) || typeof value === "boolean" || value instanceof Float ||
    value instanceof Decimal,
  "string()": (value) => textOf(value) !== undefined,
  "mapping()": (value) => isMapping(value),
  "sequence()": isSequence,
  "iterable()": (value) => isIterable(value),
  "callable()": (value) => isCallable(value),
  "escaped()": (value) => value instanceof Markup,
  "lower()": (value) => callMethod(toStr(value), "islower", []),
  "upper()": (value) => callMethod(toStr(value), "isupper", []),
  "odd()": (value) => equals(modulo(value, 2), 1),
  "even()": (value) => equals(modulo(value, 2), 0),
  "divisibleby(num)": (value, divisor: Value) => equals(modulo(value, divisor), 0),
  "sameas(other)": (value, other: Value) => value === other,
  "in(seq)": (value, container: Value) => contains(container, value),
  ...Object.fromEntries(
    COMPARISONS.flatMap(([names, holds]) => names.map((name) => [`${name}(other)`, holds])),
  ),
};
