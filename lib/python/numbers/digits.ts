import { checkSize } from "../size_limit.ts";

/** An exact decimal number: `coefficient * 10 ** exponent`, and a sign. */
export interface Digits {
  readonly negative: boolean;
  readonly coefficient: bigint;
  readonly exponent: number;
}

/** The most digits that a number may be expanded to. */
export const MAX_DIGITS = 1_000_000;

/** Given the kept digits and how the dropped ones compare with a half, whether to round up. */
type Rounding = (kept: bigint, half: number, negative: boolean) => boolean;

/** The rounding modes of Python's `decimal`. */
export const ROUNDINGS: ReadonlyMap<string, Rounding> = new Map<string, Rounding>([
  ["ROUND_HALF_EVEN", (kept, half) => half > 0 || (half === 0 && kept % 2n === 1n)],
  ["ROUND_HALF_UP", (_kept, half) => half >= 0],
  ["ROUND_HALF_DOWN", (_kept, half) => half > 0],
  ["ROUND_UP", () => true],
  ["ROUND_DOWN", () => false],
  ["ROUND_CEILING", (_kept, _half, negative) => !negative],
  ["ROUND_FLOOR", (_kept, _half, negative) => negative],
  ["ROUND_05UP", (kept) => kept % 5n === 0n],
]);

/** Returns `10 ** exponent`. */
export function powerOfTen(exponent: number): bigint {
  return 10n ** BigInt(checkSize(exponent, MAX_DIGITS));
}

/** Returns the digits of `value * 10 ** exponent`. */
export function digitsOfInt(value: bigint, exponent = 0): Digits {
  return { negative: value < 0n, coefficient: value < 0n ? -value : value, exponent };
}

/** Returns the exact value of a finite float. */
export function digitsOfFloat(value: number): Digits {
  let scaled = Math.abs(value);
  let doublings = 0;
  for (; !Number.isInteger(scaled); doublings++) scaled *= 2;
  return {
    negative: value < 0 || Object.is(value, -0),
    coefficient: BigInt(scaled) * 5n ** BigInt(doublings),
    exponent: 0 - doublings,
  };
}

/** Returns the nearest float. */
export function floatOfDigits({ negative, coefficient, exponent }: Digits): number {
  return Number(`${negative ? "-" : ""}${coefficient}e${exponent}`);
}

/** Returns the coefficient with its sign, as it would be at a lower or equal exponent. */
export function signedAt(digits: Digits, exponent: number): bigint {
  const size = digits.coefficient * powerOfTen(digits.exponent - exponent);
  return digits.negative ? -size : size;
}

/** Returns the power of ten of the first digit. */
export function magnitude({ coefficient, exponent }: Digits): number {
  return String(coefficient).length + exponent - 1;
}

/** Pads or rounds the number so that it has the given exponent. */
export function rescale(digits: Digits, exponent: number, mode = "ROUND_HALF_EVEN"): Digits {
  const { negative, coefficient } = digits;
  const shift = exponent - digits.exponent;
  if (shift <= 0) return { negative, coefficient: coefficient * powerOfTen(-shift), exponent };
  const unit = powerOfTen(Math.min(shift, String(coefficient).length + 1));
  const kept = coefficient / unit;
  const dropped = coefficient % unit;
  const half = 2n * dropped > unit ? 1 : 2n * dropped === unit ? 0 : -1;
  const up = dropped !== 0n && ROUNDINGS.get(mode)?.(kept, half, negative);
  return { negative, coefficient: up ? kept + 1n : kept, exponent };
}

/** Pads or rounds the number so that it has `count` significant digits. */
export function withSignificant(digits: Digits, count: number): Digits {
  if (digits.coefficient === 0n) return digits;
  const rounded = rescale(digits, magnitude(digits) + 1 - count);
  const carried = String(rounded.coefficient).length > count;
  return carried ? rescale(rounded, rounded.exponent + 1) : rounded;
}

/** Drops zeros from the end of the coefficient, raising the exponent no higher than `limit`. */
export function withoutTrailingZeros(digits: Digits, limit = Infinity): Digits {
  let { coefficient, exponent } = digits;
  if (coefficient === 0n) return { ...digits, exponent: Number.isFinite(limit) ? limit : 0 };
  for (; exponent < limit && coefficient % 10n === 0n; exponent++) coefficient /= 10n;
  return { negative: digits.negative, coefficient, exponent };
}

/** Writes the number without sign or exponent. */
export function fixedText({ coefficient, exponent }: Digits): string {
  checkSize(Math.abs(exponent), MAX_DIGITS);
  if (exponent >= 0) return coefficient === 0n ? "0" : coefficient + "0".repeat(exponent);
  const text = String(coefficient).padStart(1 - exponent, "0");
  return `${text.slice(0, exponent)}.${text.slice(exponent)}`;
}

/** Writes the number without sign as `d.ddde+X`. */
export function scientificText(digits: Digits, exponentWidth: number): string {
  const text = String(digits.coefficient);
  const power = magnitude(digits);
  const tail = text.length > 1 ? `.${text.slice(1)}` : "";
  const powerText = String(Math.abs(power)).padStart(exponentWidth, "0");
  return `${text[0]}${tail}e${power < 0 ? "-" : "+"}${powerText}`;
}
