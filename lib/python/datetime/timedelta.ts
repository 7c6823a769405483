import { expectNumber } from "../expect.ts";
import { methodTable, type Optional, PyClass } from "../function.ts";
import { digitsOfFloat, powerOfTen, signedAt } from "../numbers/digits.ts";
import { INT_OPERATORS } from "../numbers/primitive_arithmetic.ts";
import {
  Float,
  type HashKey,
  isInt,
  type Method,
  type Operator,
  PyObject,
  type Value,
  valueError,
} from "../object.ts";
import { MICROS_PER_DAY, MICROS_PER_SECOND, splitDays } from "./calendar.ts";
import { readFraction, zeroPad } from "./iso.ts";

const MAX_DAYS = 999_999_999;
const CLOCK_TEXT = /^(?:(-?\d+) days?,? )?(-)?(\d+):(\d\d):(\d\d)(?:\.(\d+))?$/;

type Ratio = [numerator: bigint, denominator: bigint];

function ratioOf(value: Value): Ratio | undefined {
  if (isInt(value) || typeof value === "boolean") return [BigInt(value), 1n];
  if (!(value instanceof Float) || !Number.isFinite(value.value)) return undefined;
  const digits = digitsOfFloat(value.value);
  return [signedAt(digits, digits.exponent), powerOfTen(-digits.exponent)];
}

/** Divides, rounding halves to the even side. */
function nearest(numerator: bigint, denominator: bigint): bigint {
  if (denominator < 0n) return nearest(-numerator, -denominator);
  const floor = BigInt(INT_OPERATORS["//"](numerator, denominator) as number | bigint);
  const twice = 2n * (numerator - floor * denominator);
  return twice > denominator || (twice === denominator && floor % 2n !== 0n) ? floor + 1n : floor;
}

/** Python's `timedelta`. */
export class PyTimeDelta extends PyObject {
  readonly typeName = "timedelta";
  readonly days: number;
  readonly seconds: number;
  readonly microseconds: number;

  constructor(readonly micros: bigint) {
    super();
    const [days, rest] = splitDays(micros);
    if (Math.abs(days) > MAX_DAYS) throw valueError(`A timedelta holds at most ${MAX_DAYS} days`);
    this.days = days;
    this.seconds = Math.floor(rest / 1e6);
    this.microseconds = rest % 1e6;
  }

  /** Returns a span of whole seconds. */
  static ofSeconds(seconds: number): PyTimeDelta {
    return new PyTimeDelta(BigInt(seconds) * MICROS_PER_SECOND);
  }

  /** Reads what `str()` writes, such as `2 days, 3:04:05`, or else a number of seconds. */
  static parse(text: string): PyTimeDelta {
    const match = CLOCK_TEXT.exec(text);
    if (!match) {
      const ratio = ratioOf(new Float(Number(text)));
      if (!ratio) throw valueError(`Cannot read "${text}" as a timedelta`);
      return new PyTimeDelta(nearest(ratio[0] * MICROS_PER_SECOND, ratio[1]));
    }
    const [, days = "0", minus, hours, minutes, seconds, fraction] = match;
    const clock = (BigInt(hours) * 3600n + BigInt(minutes) * 60n + BigInt(seconds)) *
        MICROS_PER_SECOND + BigInt(readFraction(fraction));
    return new PyTimeDelta(BigInt(days) * MICROS_PER_DAY + (minus ? -clock : clock));
  }

  override getAttr(name: string): Value | undefined {
    if (name === "days" || name === "seconds" || name === "microseconds") return this[name];
    return TIMEDELTA_CLASS.getAttr(name);
  }

  override findMethod(name: string): Method<PyTimeDelta> | undefined {
    return METHODS.get(name);
  }

  override arithmetic(operator: Operator, other: Value, reversed: boolean): Value | undefined {
    if (other instanceof PyTimeDelta) {
      if (operator === "*" || operator === "**") return undefined;
      const result = INT_OPERATORS[operator](this.micros, other.micros);
      return operator === "//" || !isInt(result) ? result : new PyTimeDelta(BigInt(result));
    }
    const ratio = ratioOf(other);
    if (!ratio) return undefined;
    const [top, bottom] = ratio;
    if (operator === "*") return new PyTimeDelta(nearest(this.micros * top, bottom));
    if (reversed) return undefined;
    if (operator === "/") return new PyTimeDelta(nearest(this.micros * bottom, top));
    if (operator !== "//" || other instanceof Float) return undefined;
    return new PyTimeDelta(BigInt(INT_OPERATORS["//"](this.micros, top) as number | bigint));
  }

  override unary(operator: "-" | "+" | "abs"): Value {
    const flips = operator === "-" || (operator === "abs" && this.micros < 0n);
    return flips ? new PyTimeDelta(-this.micros) : this;
  }

  override compare(other: Value): number | undefined {
    return other instanceof PyTimeDelta ? Number(this.micros - other.micros) : undefined;
  }

  override equals(other: Value): boolean {
    return this.compare(other) === 0;
  }

  override hashKey(): HashKey {
    return `\0timedelta${this.micros}`;
  }

  override isTruthy(): boolean {
    return this.micros !== 0n;
  }

  override toStr(): string {
    const { days, seconds, microseconds } = this;
    const minutes = Math.floor(seconds / 60);
    return (days ? `${days} day${Math.abs(days) === 1 ? "" : "s"}, ` : "") +
      `${Math.floor(minutes / 60)}:${zeroPad(minutes % 60)}:${zeroPad(seconds % 60)}` +
      (microseconds ? `.${zeroPad(microseconds, 6)}` : "");
  }

  override toRepr(): string {
    const parts = (["days", "seconds", "microseconds"] as const)
      .filter((name) => this[name] !== 0)
      .map((name) => `${name}=${this[name]}`);
    return `datetime.timedelta(${parts.join(", ") || "0"})`;
  }
}

const METHODS: ReadonlyMap<string, Method<PyTimeDelta>> = methodTable<PyTimeDelta>({
  "total_seconds()": (self) => INT_OPERATORS["/"](self.micros, MICROS_PER_SECOND),
});

/** The constructor's parameters in order, each with its length in microseconds. */
const UNITS: readonly [string, bigint][] = [
  ["days", MICROS_PER_DAY],
  ["seconds", MICROS_PER_SECOND],
  ["microseconds", 1n],
  ["milliseconds", 1000n],
  ["minutes", 60n * MICROS_PER_SECOND],
  ["hours", 3600n * MICROS_PER_SECOND],
  ["weeks", 7n * MICROS_PER_DAY],
];

function construct(...amounts: Optional[]): PyTimeDelta {
  let [sum, denominator] = [0n, 1n];
  UNITS.forEach(([name, unit], at) => {
    const amount = amounts[at];
    if (amount === undefined) return;
    expectNumber(amount, `The "${name}" of a timedelta`);
    const ratio = ratioOf(amount);
    if (!ratio) throw valueError(`The "${name}" of a timedelta must be finite`);
    sum = sum * ratio[1] + ratio[0] * unit * denominator;
    denominator *= ratio[1];
  });
  return new PyTimeDelta(nearest(sum, denominator));
}

/** `modules.datetime.timedelta`. */
export const TIMEDELTA_CLASS: PyClass = new PyClass(
  "datetime.timedelta",
  UNITS.map(([name]) => `${name}?`),
  construct,
  {
    min: new PyTimeDelta(BigInt(-MAX_DAYS) * MICROS_PER_DAY),
    max: new PyTimeDelta(BigInt(MAX_DAYS + 1) * MICROS_PER_DAY - 1n),
    resolution: new PyTimeDelta(1n),
  },
);
