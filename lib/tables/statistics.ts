import { Decimal, isInt, type Value } from "../python/mod.ts";

/** A width of signed integer. 256 stands for anything beyond 128. */
export type IntegerBits = 32 | 64 | 128 | 256;

/** Returns the narrowest width that holds an integer. */
export function bitsFor(value: bigint): IntegerBits {
  return ([32, 64, 128] as const).find((bits) => BigInt.asIntN(bits, value) === value) ?? 256;
}

/** Returns the most decimal places that any value needs. */
export function maxPrecision(values: readonly Value[]): number {
  let most = 0;
  for (const value of values) {
    if (!(value instanceof Decimal)) continue;
    const { coefficient, exponent } = value.digits;
    const zeros = coefficient === 0n ? Infinity : /0*$/.exec(String(coefficient))?.[0].length ?? 0;
    most = Math.max(most, -exponent - zeros);
  }
  return most;
}

/** Returns the width of integer that holds the whole part of every value. */
export function integerBits(values: readonly Value[]): IntegerBits {
  let widest: IntegerBits = 32;
  for (const value of values) {
    const isFinite = value instanceof Decimal && value.special === undefined;
    const bits = bitsFor(isFinite ? value.toBigInt() : isInt(value) ? BigInt(value) : 0n);
    if (bits > widest) widest = bits;
  }
  return widest;
}

/** Returns how many bytes text takes in UTF-8. */
export function utf8Length(text: string): number {
  let bytes = text.length;
  for (let at = 0; at < text.length; at++) {
    const unit = text.charCodeAt(at);
    // Each half of a surrogate pair accounts for two of its four bytes.
    if (unit >= 0x80) bytes += unit < 0x800 || (unit >= 0xd800 && unit < 0xe000) ? 1 : 2;
  }
  return bytes;
}

/** Returns the length in UTF-8 of the longest text. */
export function maxLength(values: readonly Value[]): number {
  return values.reduce<number>(
    (most, value) => typeof value === "string" ? Math.max(most, utf8Length(value)) : most,
    0,
  );
}
