// decimal.js has these too, but loading it costs every thread 6 ms for functions that are rare.
import { valueError } from "../object.ts";
import { type Digits, digitsOfInt, magnitude, powerOfTen, rescale, signedAt } from "./digits.ts";

/** Working values are integers that count units of `10 ** -PLACES`. */
const PLACES = 80;
const ONE = 10n ** BigInt(PLACES);

function fixed(digits: Digits): bigint {
  return signedAt(rescale(digits, -PLACES), -PLACES);
}

/** Sums the series of `2 * atanh((x - 1) / (x + 1))`, which is quick for x from 1 to 10. */
function logNearOne(x: bigint): bigint {
  const ratio = (x - ONE) * ONE / (x + ONE);
  let sum = 0n;
  for (let term = ratio, n = 1n; term !== 0n; term = term * ratio * ratio / ONE / ONE, n += 2n) {
    sum += term / n;
  }
  return 2n * sum;
}

/** Returns the natural logarithm, to far more digits than a Decimal keeps. */
export function naturalLog(digits: Digits): Digits {
  if (digits.negative || digits.coefficient === 0n) {
    throw valueError("Only a positive number has a logarithm or a fractional power");
  }
  const power = magnitude(digits);
  const mantissa = fixed({ ...digits, exponent: digits.exponent - power });
  return digitsOfInt(logNearOne(mantissa) + BigInt(power) * logNearOne(10n * ONE), -PLACES);
}

/** Returns `e ** digits`, to far more digits than a Decimal keeps. */
export function exponential(digits: Digits): Digits {
  const x = fixed(digits);
  const logOfTen = logNearOne(10n * ONE);
  const rest = x % logOfTen;
  let sum = 0n;
  for (let term = ONE, n = 1n; term !== 0n; term = term * rest / ONE / n++) sum += term;
  return digitsOfInt(sum, Number(x / logOfTen) - PLACES);
}

/** Returns the square root, cut off after far more digits than a Decimal keeps. */
export function squareRoot({ negative, coefficient, exponent }: Digits): Digits {
  if (negative && coefficient !== 0n) throw valueError("A negative number has no square root");
  const shift = PLACES + Math.abs(exponent % 2);
  const square = coefficient * powerOfTen(shift);
  let root = square;
  for (let next = (root + 1n) / 2n; next < root; next = (root + square / root) / 2n) root = next;
  return digitsOfInt(root, (exponent - shift) / 2);
}
