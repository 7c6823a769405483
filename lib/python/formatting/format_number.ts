import { checkSize } from "../size_limit.ts";
import {
  type Digits,
  digitsOfFloat,
  fixedText,
  magnitude,
  rescale,
  scientificText,
  withoutTrailingZeros,
  withSignificant,
} from "../numbers/digits.ts";
import { valueError } from "../object.ts";
import { floatRepr } from "../repr.ts";
import { type FormatSpec, pad, parseFormatSpec, unknownFormat } from "./format_spec.ts";

const RADIXES: Record<string, number> = { "": 10, d: 10, n: 10, b: 2, o: 8, x: 16, X: 16 };

/** Formats an int. `minimumDigits` is the precision of `%` formatting. */
export function formatInt(value: bigint, spec: FormatSpec, minimumDigits = 0): string {
  if (/[eEfFgG%]/.test(spec.type)) return formatFloat(Number(value), spec);
  if (spec.precision !== undefined) throw valueError("An integer format cannot have a precision");
  if (spec.type === "c") return pad(characterOf(Number(value)), spec.width, spec.align, spec.fill);
  const radix = RADIXES[spec.type];
  if (radix === undefined) throw unknownFormat(spec, "int");
  if (radix !== 10 && spec.grouping === ",") throw valueError('Only decimal formats take ","');
  const digits = (value < 0n ? -value : value).toString(radix).padStart(minimumDigits, "0");
  const prefix = spec.alternate && radix !== 10 ? `0${spec.type}` : "";
  const cased = spec.type === "X" ? digits.toUpperCase() : digits;
  return layOut(value < 0n, prefix, cased, "", spec, radix === 10 ? 3 : 4);
}

/** Python's `chr(code)`. */
export function characterOf(code: number): string {
  if (code < 0 || code > 0x10ffff) throw valueError(`${code} is not the code of a character`);
  return String.fromCodePoint(code);
}

/** Formats a float. */
export function formatFloat(value: number, spec: FormatSpec): string {
  if (!/^[eEfFgGn%]?$/.test(spec.type)) throw unknownFormat(spec, "float");
  const size = Math.abs(spec.type === "%" ? value * 100 : value);
  const isRepr = !Number.isFinite(size) || (spec.type === "" && spec.precision === undefined);
  const text = isRepr ? floatRepr(size) : floatText(digitsOfFloat(size), spec);
  const shown = spec.alternate ? text.replace(/^\d+(?=e|$)/, "$&.") : text;
  return finish(value < 0 || Object.is(value, -0), shown, spec);
}

function floatText(digits: Digits, { type, precision = 6, alternate }: FormatSpec): string {
  if (/[fF%]/.test(type)) return fixedText(rescale(digits, 0 - precision));
  const isZero = digits.coefficient === 0n;
  if (/[eE]/.test(type)) {
    if (isZero) return `${fixedText({ ...digits, exponent: 0 - precision })}e+00`;
    return scientificText(withSignificant(digits, precision + 1), 2);
  }
  const count = precision || 1;
  const rounded = isZero ? { ...digits, exponent: 1 - count } : withSignificant(digits, count);
  const power = isZero ? 0 : magnitude(rounded);
  const shown = alternate ? rounded : withoutTrailingZeros(rounded);
  // Without a type there is always a digit after the point, and it counts towards the precision.
  if (power < -4 || power >= (type ? count : count - 1)) return scientificText(shown, 2);
  const text = fixedText(shown);
  return type || text.includes(".") ? text : `${text}.0`;
}

/** Formats a Decimal, given its digits or else its special value. */
export function formatDecimal(value: Digits | number, specText: string): string {
  const spec = parseFormatSpec(specText);
  if (!/^[eEfFgGn%]?$/.test(spec.type)) throw unknownFormat(spec, "Decimal");
  if (spec.alternate || spec.grouping === "_" || (spec.zeroPadded && spec.align)) {
    throw valueError(`The format "${specText}" does not apply to a value of type Decimal`);
  }
  if (typeof value === "number") {
    return finish(value < 0, String(Math.abs(value)), { ...spec, type: "" });
  }
  const { type, precision } = spec;
  let digits = type === "%" ? { ...value, exponent: value.exponent + 2 } : value;
  let text: string;
  if (/[fF%]/.test(type)) {
    text = fixedText(precision === undefined ? digits : rescale(digits, 0 - precision));
  } else if (/[eE]/.test(type)) {
    if (precision !== undefined) digits = withSignificant(digits, precision + 1);
    text = scientificText(digits, 1);
  } else {
    if (precision !== undefined && String(digits.coefficient).length > precision) {
      digits = withSignificant(digits, precision || 1);
    }
    const plain = digits.exponent <= 0 && magnitude(digits) >= -6;
    text = plain ? fixedText(digits) : scientificText(digits, 1);
  }
  return finish(value.negative, text, {
    ...spec,
    type: type || "G",
    ungroupedFill: !spec.zeroPadded,
  });
}

function finish(negative: boolean, unsigned: string, spec: FormatSpec): string {
  const text = /[EFG]/.test(spec.type) ? unsigned.toUpperCase() : unsigned;
  const split = text.search(/\D|$/);
  const rest = text.slice(split) + (spec.type === "%" ? "%" : "");
  const showsMinus = negative && !(spec.unsignedZero && Number(text) === 0);
  return layOut(showsMinus, "", text.slice(0, split), rest, spec, 3);
}

/** Adds the sign, the separators between groups of digits, and padding. */
function layOut(
  negative: boolean,
  prefix: string,
  whole: string,
  rest: string,
  spec: FormatSpec,
  groupSize: number,
): string {
  const lead = (negative ? "-" : spec.sign === "-" ? "" : spec.sign) + prefix;
  const align = spec.align || (spec.zeroPadded ? "=" : ">");
  let digits = whole;
  if (spec.grouping && whole) {
    if (align === "=" && spec.fill === "0" && !spec.ungroupedFill) {
      // The padding zeros are grouped too, and a separator never comes first.
      const room = checkSize(spec.width) - lead.length - rest.length;
      digits = digits.padStart(room - Math.floor((room - 1) / (groupSize + 1)), "0");
    }
    const groups: string[] = [];
    for (let end = digits.length; end > 0; end -= groupSize) {
      groups.push(digits.slice(Math.max(0, end - groupSize), end));
    }
    digits = groups.reverse().join(spec.grouping);
  }
  if (align === "=") return lead + pad(digits + rest, spec.width - lead.length, ">", spec.fill);
  return pad(lead + digits + rest, spec.width, align, spec.fill);
}
