import { Decimal, formatValue } from "../../python/mod.ts";
import { bitsFor, type IntegerBits } from "../statistics.ts";

const PLAIN = /^-?(?:0|[1-9]\d*)(?:\.\d+)?$/;
const CURRENCY = "؋$ƒ៛¥₡₱£€¢﷼₪₩₭₮₦฿₤₫";
const DECORATED = new RegExp(`^%*(-?)[${CURRENCY}]*(.*?)[${CURRENCY}]*%*$`, "s");
const WITH_DECIMAL_COMMA =
  /^[+-]?(?:\d+|[1-9]\d{0,2}(?:[. \u00a0\u202f']\d{3})+)(?:,\d+)?(?:e[+-]?\d+)?$/i;
/** Groups of three, or of two as in India. */
const WELL_GROUPED = /^[^\d,]*[1-9]\d{0,2}(?:,\d{2,3})*,\d{3}(?!\d)[^,]*$/;

/** Beyond this, `1e5000` is more likely a code than a number, and no database would take it. */
const MAX_EXPONENT = 1000;
const MAX_NUMBER_LENGTH = 2000;

function read(text: string, clean: (bare: string) => string | undefined): string | undefined {
  if (text.length > MAX_NUMBER_LENGTH) return undefined;
  const [, minus = "", bare = ""] = DECORATED.exec(text) ?? [];
  const cleaned = clean(bare.trim());
  if (cleaned === undefined) return undefined;
  const number = Decimal.tryParse(cleaned);
  if (!number || Math.abs(number.digits.exponent) > MAX_EXPONENT) return undefined;
  const written = formatValue(number, "f");
  if (!minus || written === "NaN") return written;
  return written[0] === "-" ? written.slice(1) : `-${written}`;
}

/** Returns plain digits for what dbt takes as a number: `$1,200.50`, `15%`, `1e3`, `NaN` ... */
export function readNumber(text: string): string | undefined {
  return PLAIN.test(text) ? text : read(text, (bare) => bare.replaceAll(",", ""));
}

/** Returns plain digits for a number such as `1.200,50`. */
export function readDecimalComma(text: string): string | undefined {
  if (PLAIN.test(text) && !text.includes(".")) return text;
  return read(
    text,
    (bare) =>
      WITH_DECIMAL_COMMA.test(bare) ? bare.replace(/[^\de,+-]/gi, "").replace(",", ".") : undefined,
  );
}

/** Whether a number has a comma that cannot be a thousands separator. */
export function hasStrayComma(text: string): boolean {
  return text.includes(",") && !WELL_GROUPED.test(text);
}

/** What choosing a database type needs to know about a column of numbers. */
export class NumberStatistics {
  maxPrecision = 0;
  integerBits: IntegerBits = 32;

  /** Takes what `readNumber` returns. */
  add(digits: string): void {
    const point = digits.indexOf(".");
    let end = digits.length;
    if (point !== -1) {
      while (digits[end - 1] === "0") end--;
      this.maxPrecision = Math.max(this.maxPrecision, end - point - 1);
    }
    // Only a floating-point column holds NaN and the infinities.
    if (digits[end - 1] > "9") this.maxPrecision ||= 1;
    if (this.maxPrecision === 0 && digits.length > (this.integerBits === 32 ? 9 : 18)) {
      const bits = bitsFor(BigInt(point === -1 ? digits : digits.slice(0, point)));
      if (bits > this.integerBits) this.integerBits = bits;
    }
  }
}
