import { expectNumber } from "../expect.ts";
import {
  Float,
  type Int,
  isInt,
  normalizeInt,
  textOf,
  typeName,
  type Value,
  valueError,
} from "../object.ts";
import { floatRepr, toRepr } from "../repr.ts";
import { asciiDigits } from "../text.ts";
import { Undefined } from "../undefined.ts";
import { Decimal } from "./decimal.ts";
import { digitsOfFloat, digitsOfInt, floatOfDigits, rescale, signedAt } from "./digits.ts";

const PREFIX_BASES: Record<string, number> = { "0b": 2, "0o": 8, "0x": 16 };
const FLOAT_TEXT = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/;
const SPECIAL_FLOAT_TEXT = /^([+-]?)(?:(inf|infinity)|nan)$/;

/** Python's `int(text, base)`, or `undefined` where that fails. */
function parseIntText(text: string, base = 10): Int | undefined {
  if (base === 10 && /^-?\d{1,15}$/.test(text)) return Number(text) + 0;
  const [, sign, unsigned] = /^([+-]?)(.*)$/s.exec(asciiDigits(text).trim().toLowerCase()) ?? [];
  const marked = PREFIX_BASES[unsigned.slice(0, 2)];
  const hasPrefix = marked !== undefined && (base === 0 || base === marked);
  const radix = hasPrefix ? marked : base || 10;
  const body = hasPrefix ? unsigned.slice(2).replace(/^_/, "") : unsigned;
  if (radix < 2 || radix > 36 || !/^[0-9a-z]+(?:_[0-9a-z]+)*$/.test(body)) return undefined;
  if (base === 0 && !hasPrefix && /^0.*[1-9]/.test(body)) return undefined;
  let value = 0n;
  for (const character of body.replaceAll("_", "")) {
    const digit = parseInt(character, radix);
    if (Number.isNaN(digit)) return undefined;
    value = value * BigInt(radix) + BigInt(digit);
  }
  return normalizeInt(sign === "-" ? -value : value);
}

/** Python's `float(text)`, or `undefined` where that fails. */
function parseFloatText(text: string): number | undefined {
  const bare = asciiDigits(text).trim().toLowerCase().replace(/(?<=\d)_(?=\d)/g, "");
  if (FLOAT_TEXT.test(bare)) return Number(bare);
  const special = SPECIAL_FLOAT_TEXT.exec(bare);
  if (!special) return undefined;
  return special[2] ? Number(`${special[1]}Infinity`) : NaN;
}

function cannotConvert(value: Value, target: string): never {
  if (value instanceof Undefined) value.fail();
  const what = typeof value === "string" ? toRepr(value) : `a value of type ${typeName(value)}`;
  throw valueError(`Cannot convert ${what} to ${target}`);
}

/** Python's `int(value)`. `base` applies to strings. */
export function toInt(value: Value, base = 10): Int {
  if (isInt(value)) return value;
  if (typeof value === "boolean") return Number(value);
  const text = textOf(value);
  if (text !== undefined) return parseIntText(text, base) ?? cannotConvert(text, "an int");
  if (value instanceof Decimal) return normalizeInt(value.toBigInt());
  if (!(value instanceof Float)) return cannotConvert(value, "an int");
  if (Number.isFinite(value.value)) return normalizeInt(BigInt(Math.trunc(value.value)));
  throw valueError(`Cannot convert ${floatRepr(value.value)} to an int`);
}

/** Python's `float(value)`, as a plain number. */
export function toFloat(value: Value): number {
  if (value instanceof Float) return value.value;
  if (value instanceof Decimal) return value.toNumber();
  const text = textOf(value);
  if (text !== undefined) return parseFloatText(text) ?? cannotConvert(text, "a float");
  return typeof value === "object" ? cannotConvert(value, "a float") : Number(value);
}

/** Whether the value is an int, bool, float or Decimal. */
export function isNumber(value: Value): boolean {
  return isInt(value) || typeof value === "boolean" || value instanceof Float ||
    value instanceof Decimal;
}

/** Python's `round(value, places)`: halves go to the even side. Without `places`, an int. */
export function round(value: Value, places?: number): Value {
  if (value instanceof Decimal) {
    if (places === undefined) return normalizeInt(value.toBigInt("ROUND_HALF_EVEN"));
    return value.quantize(0 - places);
  }
  const number = expectNumber(value, "The value to round");
  if (!(value instanceof Float)) {
    const int = toInt(value);
    if (places === undefined || places >= 0) return int;
    return normalizeInt(signedAt(rescale(digitsOfInt(BigInt(int)), -places), 0));
  }
  if (!Number.isFinite(number)) return places === undefined ? toInt(value) : value;
  const digits = digitsOfFloat(number);
  if (places === undefined) return normalizeInt(signedAt(rescale(digits, 0), 0));
  return -places <= digits.exponent ? value : new Float(floatOfDigits(rescale(digits, -places)));
}
