import { numericValue } from "./comparison.ts";
import { checkSize } from "./size_limit.ts";
import { percentFormat } from "./formatting/percent_format.ts";
import { FLOAT_OPERATORS, INT_OPERATORS } from "./numbers/primitive_arithmetic.ts";
import { Float, type Operator, PyObject, typeName, type Value, valueError } from "./object.ts";
import { Tuple } from "./tuple.ts";

const MAX_REPEATED_ITEMS = 10_000_000;

function binary(operator: Operator, a: Value, b: Value): Value {
  const x = numericValue(a);
  const y = numericValue(b);
  if (x !== undefined && y !== undefined) {
    return a instanceof Float || b instanceof Float
      ? new Float(FLOAT_OPERATORS[operator](Number(x), Number(y)))
      : INT_OPERATORS[operator](BigInt(x), BigInt(y));
  }
  let result = a instanceof PyObject ? a.arithmetic?.(operator, b, false) : undefined;
  if (result === undefined && b instanceof PyObject) result = b.arithmetic?.(operator, a, true);
  if (result !== undefined) return result;
  const joinsText = operator === "+" && (typeof a === "string" || typeof b === "string");
  throw valueError(
    `Cannot apply "${operator}" to values of type ${typeName(a)} and ${typeName(b)}`,
    joinsText ? 'To join values as text, use "~".' : undefined,
  );
}

/** Python's `a + b`. */
export function add(a: Value, b: Value): Value {
  if (typeof a === "number" && typeof b === "number" && Number.isSafeInteger(a + b)) return a + b;
  if (typeof a === "string" && typeof b === "string") {
    checkSize(a.length + b.length);
    return a + b;
  }
  if (Array.isArray(a) && Array.isArray(b)) return concatenate(a, b);
  if (a instanceof Tuple && b instanceof Tuple) return new Tuple(concatenate(a.items, b.items));
  return binary("+", a, b);
}

function concatenate(a: readonly Value[], b: readonly Value[]): Value[] {
  checkSize(a.length + b.length, MAX_REPEATED_ITEMS);
  return a.concat(b);
}

/** Python's `a - b`. */
export function subtract(a: Value, b: Value): Value {
  if (typeof a === "number" && typeof b === "number" && Number.isSafeInteger(a - b)) return a - b;
  return binary("-", a, b);
}

/** Python's `a * b`. */
export function multiply(a: Value, b: Value): Value {
  if (typeof a === "number" && typeof b === "number" && Number.isSafeInteger(a * b)) {
    // Adding zero turns JavaScript's -0 into 0.
    return a * b + 0;
  }
  return repeat(a, b) ?? repeat(b, a) ?? binary("*", a, b);
}

function repeat(sequence: Value, count: Value): Value | undefined {
  if (typeof count === "object" || typeof count === "string") return undefined;
  const times = Math.max(0, Number(count));
  if (typeof sequence === "string") {
    checkSize(sequence.length * times);
    return sequence && sequence.repeat(times);
  }
  const items = sequence instanceof Tuple ? sequence.items : sequence;
  if (!Array.isArray(items)) return undefined;
  const length = checkSize(items.length * times, MAX_REPEATED_ITEMS);
  const repeated = Array.from({ length }, (_, at): Value => items[at % items.length]);
  return sequence instanceof Tuple ? new Tuple(repeated) : repeated;
}

/** Python's `a / b`. */
export function divide(a: Value, b: Value): Value {
  if (typeof a === "number" && typeof b === "number" && b !== 0) return new Float(a / b);
  return binary("/", a, b);
}

/** Python's `a // b`. */
export function floorDivide(a: Value, b: Value): Value {
  if (typeof a === "number" && typeof b === "number" && a >= 0 && b > 0) return (a - a % b) / b;
  return binary("//", a, b);
}

/** Python's `a % b`, which formats when `a` is a string. */
export function modulo(a: Value, b: Value): Value {
  if (typeof a === "number" && typeof b === "number" && a >= 0 && b > 0) return a % b;
  return typeof a === "string" ? percentFormat(a, b) : binary("%", a, b);
}

/** Python's `a ** b`. */
export function power(a: Value, b: Value): Value {
  return binary("**", a, b);
}

function unary(operator: "-" | "+" | "abs", value: Value): Value {
  if (value instanceof PyObject && value.unary) return value.unary(operator);
  const number = numericValue(value);
  if (number === undefined) {
    throw valueError(`Cannot apply "${operator}" to a value of type ${typeName(value)}`);
  }
  const flips = operator === "-" || (operator === "abs" && (number < 0 || Object.is(number, -0)));
  if (value instanceof Float) return flips ? new Float(-value.value) : value;
  return flips && number !== 0 ? -number : number;
}

/** Python's `-value`. */
export function negate(value: Value): Value {
  return unary("-", value);
}

/** Python's `+value`. */
export function positive(value: Value): Value {
  return unary("+", value);
}

/** Python's `abs(value)`. */
export function absolute(value: Value): Value {
  return unary("abs", value);
}
