import { type Operator, valueError } from "../object.ts";
import {
  type Digits,
  digitsOfInt,
  magnitude,
  powerOfTen,
  signedAt,
  withoutTrailingZeros,
  withSignificant,
} from "./digits.ts";
import { exponential, naturalLog } from "./transcendental.ts";

/** The precision of Python's default decimal context. */
export const PRECISION = 28;

/** Rounds a result to the context's precision. */
export function inContext(digits: Digits): Digits {
  const fits = String(digits.coefficient).length <= PRECISION;
  return fits ? digits : withSignificant(digits, PRECISION);
}

/** Returns both numbers as signed integers over one exponent. */
function align(a: Digits, b: Digits): [a: bigint, b: bigint, exponent: number] {
  const exponent = Math.min(a.exponent, b.exponent);
  return [signedAt(a, exponent), signedAt(b, exponent), exponent];
}

/** Orders two numbers. */
export function compareDigits(a: Digits, b: Digits): number {
  const [x, y] = align(a, b);
  return x < y ? -1 : x > y ? 1 : 0;
}

function add(a: Digits, b: Digits): Digits {
  const [x, y, exponent] = align(a, b);
  return digitsOfInt(x + y, exponent);
}

function divisor(b: Digits): Digits {
  if (b.coefficient === 0n) throw valueError("Cannot divide by zero");
  return b;
}

function divide(a: Digits, b: Digits): Digits {
  const shift = PRECISION + 1 + String(divisor(b).coefficient).length;
  const scaled = a.coefficient * powerOfTen(shift);
  const negative = a.negative !== b.negative;
  const ideal = a.exponent - b.exponent;
  const coefficient = scaled / b.coefficient;
  if (scaled % b.coefficient === 0n) {
    return withoutTrailingZeros({ negative, coefficient, exponent: ideal - shift }, ideal);
  }
  // The extra digit keeps an inexact quotient from looking like a tie.
  return { negative, coefficient: coefficient * 10n + 1n, exponent: ideal - shift - 1 };
}

function power(a: Digits, b: Digits): Digits {
  const whole = withoutTrailingZeros(b, 0);
  if (whole.exponent < 0 || magnitude(whole) > 3) {
    if (a.coefficient === 0n) return digitsOfInt(0n);
    return exponential(DECIMAL_OPERATORS["*"](naturalLog(a), b));
  }
  const times = signedAt({ ...whole, negative: false }, 0);
  const result = {
    negative: a.negative && times % 2n === 1n,
    coefficient: a.coefficient ** times,
    exponent: a.exponent * Number(times) + 0,
  };
  return b.negative ? divide(digitsOfInt(1n), result) : result;
}

/** Divides towards zero, as decimals do and ints do not. */
function divideWhole(a: Digits, b: Digits): { quotient: Digits; rest: Digits } {
  const [x, y, exponent] = align(a, divisor(b));
  const quotient = { ...digitsOfInt(x / y), negative: a.negative !== b.negative };
  if (magnitude(quotient) >= PRECISION) {
    throw valueError(`The quotient would need more than ${PRECISION} digits`);
  }
  return { quotient, rest: { ...digitsOfInt(x % y, exponent), negative: a.negative } };
}

/** The operators before rounding, with the exponent that Python gives each result. */
export const DECIMAL_OPERATORS: Record<Operator, (a: Digits, b: Digits) => Digits> = {
  "+": add,
  "-": (a, b) => add(a, { ...b, negative: !b.negative }),
  "*": (a, b) => ({
    negative: a.negative !== b.negative,
    coefficient: a.coefficient * b.coefficient,
    exponent: a.exponent + b.exponent,
  }),
  "/": divide,
  "//": (a, b) => divideWhole(a, b).quotient,
  "%": (a, b) => divideWhole(a, b).rest,
  "**": power,
};
