import { Bytes } from "../bytes.ts";
import { expectInt, expectString, optionalInt } from "../expect.ts";
import { checkSize } from "../size_limit.ts";
import { methodTable, type Optional } from "../function.ts";
import { MAX_DIGITS } from "../numbers/digits.ts";
import { bitLength } from "../numbers/primitive_arithmetic.ts";
import { Float, type Int, type Method, normalizeInt, type Value, valueError } from "../object.ts";
import { isTruthy, toList } from "../protocols.ts";
import { floatRepr } from "../repr.ts";
import { Tuple } from "../tuple.ts";

function toBytes(self: Int | boolean, length: Optional, order: Optional, signed: Optional): Bytes {
  const size = checkSize(optionalInt(length, "The length", 1), MAX_DIGITS);
  const value = BigInt(self);
  const wrap = isTruthy(signed) ? BigInt.asIntN : BigInt.asUintN;
  if (size < 0 || wrap(size * 8, value) !== value) {
    throw valueError(`${value} does not fit in ${size} bytes`);
  }
  const bytes = Uint8Array.from(
    { length: size },
    (_, at) => Number(value >> BigInt(8 * at) & 255n),
  );
  return new Bytes(order === "little" ? bytes : bytes.reverse());
}

function fromBytes(_self: Int | boolean, bytes: Value, order: Optional, signed: Optional): Int {
  const items = toList(bytes).map((byte) => BigInt(expectInt(byte, "A byte")));
  const value = (order === "little" ? items.reverse() : items).reduce((a, b) => a << 8n | b, 0n);
  return normalizeInt(isTruthy(signed) ? BigInt.asIntN(items.length * 8, value) : value);
}

/** The methods of `int` and `bool`. */
export const INT_METHODS: ReadonlyMap<string, Method<Int | boolean>> = methodTable({
  "bit_length()": (self) => bitLength(BigInt(self)),
  "bit_count()": (self) => BigInt(self).toString(2).replace(/[-0]/g, "").length,
  "conjugate()": (self) => normalizeInt(BigInt(self)),
  "as_integer_ratio()": (self) => new Tuple([normalizeInt(BigInt(self)), 1]),
  "to_bytes(length?, byteorder?, signed?)": toBytes,
  "from_bytes(bytes, byteorder?, signed?)": fromBytes,
});

function integerRatio({ value }: Float): Tuple {
  if (!Number.isFinite(value)) throw valueError(`${floatRepr(value)} is not a ratio of integers`);
  let numerator = value;
  let denominator = 1n;
  for (; !Number.isInteger(numerator); denominator *= 2n) numerator *= 2;
  return new Tuple([normalizeInt(BigInt(numerator)), normalizeInt(denominator)]);
}

function hex({ value }: Float): string {
  if (!Number.isFinite(value)) return floatRepr(value);
  const [bits] = new BigUint64Array(Float64Array.of(value).buffer);
  const sign = bits >> 63n ? "-" : "";
  if (value === 0) return `${sign}0x0.0p+0`;
  const biased = Number(bits >> 52n & 0x7ffn);
  const power = Math.max(biased, 1) - 1023;
  const fraction = BigInt.asUintN(52, bits).toString(16).padStart(13, "0");
  return `${sign}0x${biased ? 1 : 0}.${fraction}p${power < 0 ? "" : "+"}${power}`;
}

function fromHex(_self: Float, text: Value): Float {
  const match = /^([+-]?)(?:0x)?([\da-f]+)(?:\.([\da-f]*))?(?:p([+-]?\d+))?$/i
    .exec(expectString(text, "The text").trim());
  if (!match) throw valueError(`Cannot read "${text}" as a hexadecimal float`);
  const [, sign, whole, fraction = "", power = "0"] = match;
  const size = Number(BigInt(`0x${whole}${fraction}`)) / 16 ** fraction.length * 2 ** Number(power);
  return new Float(sign === "-" ? -size : size);
}

/** The methods of `float`. */
export const FLOAT_METHODS: ReadonlyMap<string, Method<Float>> = methodTable<Float>({
  "is_integer()": (self) => Number.isInteger(self.value),
  "conjugate()": (self) => self,
  "as_integer_ratio()": integerRatio,
  "hex()": hex,
  "fromhex(string)": fromHex,
});

/** Returns one of the few plain attributes that ints and floats have. */
export function numberAttribute(value: Value, name: string): Value | undefined {
  if (value instanceof Float) {
    return name === "real" ? value : name === "imag" ? new Float(0) : undefined;
  }
  if (typeof value === "object" || typeof value === "string") return undefined;
  if (name === "real" || name === "numerator") return normalizeInt(BigInt(value));
  return name === "imag" ? 0 : name === "denominator" ? 1 : undefined;
}
