import { hashKey, numericValue } from "../comparison.ts";
import { expectString } from "../expect.ts";
import { formatDecimal } from "../formatting/format_number.ts";
import { methodTable, type Optional } from "../function.ts";
import {
  Float,
  type HashKey,
  type Method,
  normalizeInt,
  type Operator,
  PyObject,
  type Value,
  valueError,
} from "../object.ts";
import { asciiDigits } from "../text.ts";
import { NamedTuple, Tuple } from "../tuple.ts";
import { compareDigits, DECIMAL_OPERATORS, inContext, PRECISION } from "./decimal_arithmetic.ts";
import {
  type Digits,
  digitsOfFloat,
  digitsOfInt,
  fixedText,
  floatOfDigits,
  magnitude,
  rescale,
  ROUNDINGS,
  scientificText,
  signedAt,
  withoutTrailingZeros,
} from "./digits.ts";
import { FLOAT_OPERATORS } from "./primitive_arithmetic.ts";
import { exponential, naturalLog, squareRoot } from "./transcendental.ts";

const FINITE = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,9}))?$/i;
const SPECIAL = /^([+-]?)(?:(inf|infinity)|s?nan\d*)$/i;

/** Python's `Decimal`. It keeps its exponent, so `1.50` prints as `1.50`. */
export class Decimal extends PyObject {
  readonly typeName = "Decimal";

  #digits: Digits | string;

  /** `special` is NaN or an infinity, and then `digits` means nothing. */
  constructor(digits: Digits | string, readonly special?: number) {
    super();
    this.#digits = digits;
  }

  /** Text is read only now, since most cells of a large result are never computed with. */
  get digits(): Digits {
    if (typeof this.#digits !== "string") return this.#digits;
    const [, sign, whole, fraction = "", power = "0"] = FINITE.exec(this.#digits)!;
    return this.#digits = {
      negative: sign === "-",
      coefficient: BigInt(whole + fraction),
      exponent: Number(power) - fraction.length,
    };
  }

  /** Reads text as `Decimal(text)` does, or returns `undefined`. */
  static tryParse(text: string): Decimal | undefined {
    if (FINITE.test(text)) return new Decimal(text);
    const bare = asciiDigits(text).trim().replaceAll("_", "");
    if (FINITE.test(bare)) return new Decimal(bare);
    const special = SPECIAL.exec(bare);
    if (!special) return undefined;
    return Decimal.fromFloat(special[2] ? Number(`${special[1]}Infinity`) : NaN);
  }

  /** Reads text as `Decimal(text)` does. */
  static parse(text: string): Decimal {
    const decimal = Decimal.tryParse(text);
    if (decimal) return decimal;
    throw valueError(`Cannot read "${text}" as a decimal number`);
  }

  /** Returns the exact value of a float. */
  static fromFloat(value: number): Decimal {
    if (Number.isFinite(value)) return new Decimal(digitsOfFloat(value));
    return new Decimal(digitsOfInt(0n), value);
  }

  /** Returns a Decimal, int or bool as a Decimal. Floats do not mix with decimals. */
  static from(value: Value): Decimal | undefined {
    if (value instanceof Decimal) return value;
    if (typeof value === "object" || typeof value === "string") return undefined;
    return new Decimal(digitsOfInt(BigInt(value)));
  }

  toNumber(): number {
    return this.special ?? floatOfDigits(this.digits);
  }

  /** Rounds to an integer, by default as `int()` does. */
  toBigInt(mode = "ROUND_DOWN"): bigint {
    if (this.special !== undefined) throw valueError(`Cannot convert ${this.toStr()} to an int`);
    return signedAt(rescale(this.digits, 0, mode), 0);
  }

  /** Pads or rounds to the given exponent. */
  quantize(exponent: number, mode?: string): Decimal {
    if (this.special !== undefined) return this;
    const digits = rescale(this.digits, exponent, mode);
    if (String(digits.coefficient).length <= PRECISION) return new Decimal(digits);
    throw valueError(`Rounding ${this.toStr()} would need more than ${PRECISION} digits`);
  }

  override arithmetic(operator: Operator, other: Value, reversed: boolean): Value | undefined {
    const operand = Decimal.from(other);
    if (!operand) return undefined;
    const [a, b] = reversed ? [operand, this] : [this, operand];
    if (a.special !== undefined || b.special !== undefined) {
      return Decimal.fromFloat(FLOAT_OPERATORS[operator](a.toNumber(), b.toNumber()));
    }
    return new Decimal(inContext(DECIMAL_OPERATORS[operator](a.digits, b.digits)));
  }

  override unary(operator: "-" | "+" | "abs"): Value {
    const wasNegative = this.digits.negative || this.special === -Infinity;
    const negative = operator !== "abs" && wasNegative === (operator === "+");
    if (this.special !== undefined) {
      return Decimal.fromFloat(Math.abs(this.special) * (negative ? -1 : 1));
    }
    return new Decimal(inContext({ ...this.digits, negative: negative && this.isTruthy() }));
  }

  override compare(other: Value): number | undefined {
    const operand = other instanceof Float ? Decimal.fromFloat(other.value) : Decimal.from(other);
    if (!operand) return undefined;
    if (this.special === undefined && operand.special === undefined) {
      return compareDigits(this.digits, operand.digits);
    }
    return this.special === operand.special ? 0 : (this.special ?? 0) - (operand.special ?? 0);
  }

  override equals(other: Value): boolean {
    return (other instanceof Decimal || numericValue(other) !== undefined) &&
      this.compare(other) === 0;
  }

  override hashKey(): HashKey {
    if (this.special !== undefined) return this.special;
    const shortest = withoutTrailingZeros(this.digits);
    if (shortest.exponent >= 0) return normalizeInt(this.toBigInt());
    const float = new Float(this.toNumber());
    return this.equals(float) ? hashKey(float) : `\0decimal${new Decimal(shortest).toStr()}`;
  }

  override isTruthy(): boolean {
    return this.special !== undefined || this.digits.coefficient !== 0n;
  }

  override format(spec: string): string {
    return formatDecimal(this.special ?? this.digits, spec);
  }

  override getAttr(name: string): Value | undefined {
    return name === "real" ? this : name === "imag" ? Decimal.parse("0") : undefined;
  }

  override findMethod(name: string): Method<Decimal> | undefined {
    return METHODS.get(name);
  }

  override toStr(): string {
    const { digits, special } = this;
    if (special !== undefined) return String(special);
    const plain = digits.exponent <= 0 && magnitude(digits) >= -6;
    const text = plain ? fixedText(digits) : scientificText(digits, 1).toUpperCase();
    return digits.negative ? `-${text}` : text;
  }

  override toRepr(): string {
    return `Decimal('${this.toStr()}')`;
  }
}

function operand(value: Value): Decimal {
  const decimal = Decimal.from(value);
  if (decimal) return decimal;
  throw valueError("The argument must be a Decimal or an int");
}

function roundingMode(rounding: Optional): string | undefined {
  if (rounding === undefined || rounding === null) return undefined;
  const mode = expectString(rounding, "The rounding mode");
  if (ROUNDINGS.has(mode)) return mode;
  throw valueError(`"${mode}" is no rounding mode`, `Use ${[...ROUNDINGS.keys()].join(", ")}.`);
}

function toIntegral(self: Decimal, rounding: Optional): Decimal {
  if (self.digits.exponent >= 0) return self;
  return new Decimal(rescale(self.digits, 0, roundingMode(rounding)));
}

/** Rounds a computed value. One that turns out exact loses its zeros down to `idealExponent`. */
function rounded(digits: Digits, idealExponent = 0): Decimal {
  // The last places of a series are noise.
  const clean = rescale(digits, digits.exponent + 10);
  const shortest = withoutTrailingZeros(clean, idealExponent);
  return new Decimal(inContext(shortest));
}

const METHODS: ReadonlyMap<string, Method<Decimal>> = methodTable<Decimal>({
  "quantize(exp, rounding?)": (self, exp: Value, rounding: Optional) =>
    self.quantize(operand(exp).digits.exponent, roundingMode(rounding)),
  "normalize()": (self) => new Decimal(withoutTrailingZeros(inContext(self.digits)), self.special),
  "to_integral(rounding?)": toIntegral,
  "to_integral_value(rounding?)": toIntegral,
  "to_integral_exact(rounding?)": toIntegral,
  "adjusted()": (self) => magnitude(self.digits),
  "as_tuple()": ({ digits }) =>
    new NamedTuple(["sign", "digits", "exponent"], [
      Number(digits.negative),
      new Tuple(Array.from(String(digits.coefficient), Number)),
      digits.exponent,
    ], "DecimalTuple"),
  "compare(other)": (self, other: Value) =>
    Decimal.fromFloat(Math.sign(self.compare(operand(other)) ?? NaN)),
  "copy_abs()": ({ digits, special }) =>
    new Decimal({ ...digits, negative: false }, special && Math.abs(special)),
  "copy_negate()": ({ digits, special }) =>
    new Decimal({ ...digits, negative: !digits.negative }, special && -special),
  "max(other)": (self, other: Value) => (self.compare(other) ?? 0) < 0 ? operand(other) : self,
  "min(other)": (self, other: Value) => (self.compare(other) ?? 0) > 0 ? operand(other) : self,
  "scaleb(other)": ({ digits, special }, other: Value) =>
    new Decimal({ ...digits, exponent: digits.exponent + operand(other).toNumber() }, special),
  "sqrt()": ({ digits }) => rounded(squareRoot(digits), Math.floor(digits.exponent / 2)),
  "exp()": ({ digits }) => rounded(exponential(digits)),
  "ln()": ({ digits }) => rounded(naturalLog(digits)),
  "log10()": ({ digits }) => {
    const { negative, coefficient, exponent } = withoutTrailingZeros(digits);
    if (coefficient === 1n && !negative) return Decimal.fromFloat(exponent);
    const quotient = DECIMAL_OPERATORS["/"](naturalLog(digits), naturalLog(digitsOfInt(10n)));
    return new Decimal(inContext(quotient));
  },
  "is_finite()": (self) => self.special === undefined,
  "is_infinite()": (self) => Math.abs(self.special ?? 0) === Infinity,
  "is_nan()": (self) => Number.isNaN(self.special),
  "is_signed()": (self) => self.digits.negative || self.special === -Infinity,
  "is_zero()": (self) => !self.isTruthy(),
});
