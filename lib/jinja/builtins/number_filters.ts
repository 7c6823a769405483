import { SluiceError } from "../../errors/mod.ts";
import {
  absolute,
  add,
  compare,
  divide,
  expectInt,
  Float,
  formatValue,
  isTruthy,
  type MethodBody,
  multiply,
  type Optional,
  power,
  round,
  textOf,
  toFloat,
  toInt,
  toRepr,
  Undefined,
  type Value,
  valueError,
} from "../../python/mod.ts";

/** Returns `undefined` where Python would refuse the conversion. */
function attempt<T>(convert: () => T): T | undefined {
  try {
    return convert();
  } catch (error) {
    if (error instanceof SluiceError) return undefined;
    throw error;
  }
}

const ROUNDING_DIRECTIONS: ReadonlyMap<Value, number> = new Map([["ceil", 1], ["floor", -1]]);

function roundToward(value: Value, precision: Value, direction: number): Value {
  const scale = power(10, precision);
  const scaled = multiply(value, scale);
  const whole = toInt(scaled);
  return divide(direction * compare(scaled, whole) > 0 ? add(whole, direction) : whole, scale);
}

function fileSize(bytes: number, binary: boolean): string {
  const base = binary ? 1024 : 1000;
  if (bytes === 1) return "1 Byte";
  if (bytes < base) return `${toInt(new Float(bytes))} Bytes`;
  const prefixes = binary ? "KMGTPEZY" : "kMGTPEZY";
  let index = 0;
  while (index < prefixes.length - 1 && bytes >= base ** (index + 2)) index++;
  const size = formatValue(new Float(base * bytes / base ** (index + 2)), ".1f");
  return `${size} ${prefixes[index]}${binary ? "iB" : "B"}`;
}

/** The filters that make or format numbers, by signature. */
export const NUMBER_FILTERS: Record<string, MethodBody<Value>> = {
  "abs()": (value) => absolute(value),
  "int(default?, base?)": (value, fallback: Value = 0, base: Value = 10) => {
    if (value instanceof Undefined) value.fail();
    const direct = () =>
      textOf(value) !== undefined ? toInt(value, expectInt(base, "The base")) : toInt(value);
    return attempt(direct) ?? attempt(() => toInt(new Float(toFloat(value)))) ?? fallback;
  },
  "float(default?)": (value, fallback: Value = new Float(0)) => {
    if (value instanceof Undefined) value.fail();
    return attempt(() => new Float(toFloat(value))) ?? fallback;
  },
  "round(precision?, method?)": (value, precision: Value = 0, method: Value = "common") => {
    if (method === "common") {
      return round(value, precision === null ? undefined : expectInt(precision, "The precision"));
    }
    const direction = ROUNDING_DIRECTIONS.get(method);
    if (direction) return roundToward(value, precision, direction);
    throw valueError(`Cannot round by ${toRepr(method)}`, "Use 'common', 'ceil' or 'floor'.");
  },
  "filesizeformat(binary?)": (value, binary: Optional) =>
    fileSize(toFloat(value), isTruthy(binary)),
};
