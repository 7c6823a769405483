import { checkSize } from "../size_limit.ts";
import { Float, type Int, normalizeInt, type Operator, valueError } from "../object.ts";
import { MAX_DIGITS } from "./digits.ts";

function nonZero<T extends number | bigint>(divisor: T): T {
  if (divisor === 0 || divisor === 0n) throw valueError("Cannot divide by zero");
  return divisor;
}

function floatModulo(a: number, b: number): number {
  const rest = a % nonZero(b);
  if (rest === 0) return b < 0 ? -0 : 0;
  return rest < 0 === b < 0 ? rest : rest + b;
}

function floatPower(a: number, b: number): number {
  if (b < 0) nonZero(a);
  if (a < 0 && Number.isFinite(b) && !Number.isInteger(b)) {
    throw valueError("Cannot raise a negative number to a fractional power");
  }
  // V8's power function can be one unit off where the C library's is exact.
  const result = a === 10 && Number.isSafeInteger(b) ? Number(`1e${b}`) : a === 1 ? 1 : a ** b;
  if (Number.isFinite(result) || !Number.isFinite(a + b)) return result;
  throw valueError("The result is too large for a float");
}

/** The operators on floats. */
export const FLOAT_OPERATORS: Record<Operator, (a: number, b: number) => number> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / nonZero(b),
  "//": (a, b) => Math.round((a - floatModulo(a, b)) / b) || 0 * Math.sign(a / b),
  "%": floatModulo,
  "**": floatPower,
};

/** Returns the number of binary digits in `abs(value)`. */
export function bitLength(value: bigint): number {
  return value === 0n ? 0 : (value < 0n ? -value : value).toString(2).length;
}

function intModulo(a: bigint, b: bigint): bigint {
  const rest = a % nonZero(b);
  return rest !== 0n && rest < 0n !== b < 0n ? rest + b : rest;
}

/** Divides before converting, so that the quotient is rounded only once. */
function intDivide(a: bigint, b: bigint): number {
  const shift = Math.max(0, 66 + bitLength(nonZero(b)) - bitLength(a));
  const scaled = a << BigInt(shift);
  const sticky = scaled % b === 0n ? 0n : 1n;
  return Number((scaled / b) | sticky) * 2 ** -shift;
}

function intPower(a: bigint, b: bigint): Int | Float {
  if (b < 0n) return new Float(floatPower(Number(a), Number(b)));
  if (bitLength(a) <= 1) return Number(b === 0n ? 1n : a ** (2n - b % 2n));
  checkSize(bitLength(a) * Number(b) * Math.log10(2), MAX_DIGITS);
  return normalizeInt(a ** b);
}

/** The operators on ints of any size. */
export const INT_OPERATORS: Record<Operator, (a: bigint, b: bigint) => Int | Float> = {
  "+": (a, b) => normalizeInt(a + b),
  "-": (a, b) => normalizeInt(a - b),
  "*": (a, b) => {
    checkSize((bitLength(a) + bitLength(b)) * Math.log10(2), MAX_DIGITS);
    return normalizeInt(a * b);
  },
  "/": (a, b) => new Float(intDivide(a, b)),
  "//": (a, b) => normalizeInt((a - intModulo(a, b)) / b),
  "%": (a, b) => normalizeInt(intModulo(a, b)),
  "**": intPower,
};
