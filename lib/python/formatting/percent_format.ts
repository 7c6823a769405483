import { textLength } from "../code_points.ts";
import { expectInt } from "../expect.ts";
import { checkSize } from "../size_limit.ts";
import { isNumber, toFloat, toInt } from "../numbers/conversions.ts";
import { isInt, PyObject, typeName, type Value, valueError } from "../object.ts";
import { isMapping } from "../protocols.ts";
import { toAscii, toRepr, toStr } from "../repr.ts";
import { Tuple } from "../tuple.ts";
import { Undefined } from "../undefined.ts";
import { characterOf, formatFloat, formatInt } from "./format_number.ts";
import { type FormatSpec, pad } from "./format_spec.ts";
import { truncate } from "./format_value.ts";

const PLACEHOLDER = /%(?:\(([^)]*)\))?([-+ #0]*)(\*|\d+)?(?:\.(\*|\d*))?[hlL]?(.?)/gsu;

const TEXT_CONVERSIONS: Record<string, (value: Value) => string> = {
  s: toStr,
  r: toRepr,
  a: toAscii,
  c: (value) =>
    typeof value === "string" && textLength(value) === 1
      ? value
      : characterOf(expectInt(value, 'The value for "%c"')),
};

/** Python's `template % values`. */
export function percentFormat(template: string, values: Value): string {
  const positional = values instanceof Tuple ? values.items : [values];
  let used = 0;
  const next = (): Value => {
    if (used < positional.length) return positional[used++];
    throw valueError(
      "The format string has more placeholders than there are values",
      'Write a literal percent sign as "%%".',
    );
  };
  const size = (text: string): number =>
    text === "*" ? expectInt(next(), 'The value for "*"') : Number(text);

  const result = template.replace(PLACEHOLDER, (whole: string, ...groups: string[]) => {
    if (whole === "%%") return "%";
    const [key, flags, widthText = "0", precisionText, type] = groups;
    const width = size(widthText);
    const precision = precisionText === undefined ? undefined : Math.max(0, size(precisionText));
    const left = flags.includes("-") || width < 0;
    const zeroPadded = flags.includes("0") && !left;
    return convert(key === undefined ? next() : valueNamed(values, key), {
      fill: zeroPadded ? "0" : " ",
      align: left ? "<" : "",
      sign: flags.includes("+") ? "+" : flags.includes(" ") ? " " : "",
      unsignedZero: false,
      alternate: flags.includes("#"),
      zeroPadded,
      width: Math.abs(width),
      grouping: "",
      precision,
      type,
    });
  });
  // Python lets anything that has items, a tuple apart, go unused.
  const mayGoUnused = isMapping(values) || Array.isArray(values) || values instanceof Undefined;
  if (used < positional.length && !mayGoUnused) {
    throw valueError("There are more values than the format string has placeholders");
  }
  return result;
}

function valueNamed(values: Value, key: string): Value {
  const value = values instanceof PyObject ? values.getItem(key) : undefined;
  if (value !== undefined) return value;
  throw valueError(`The format string needs a dict with the key "${key}"`);
}

function convert(value: Value, spec: FormatSpec): string {
  const { type, precision } = spec;
  const toText = TEXT_CONVERSIONS[type];
  if (toText) return pad(truncate(toText(value), precision), spec.width, spec.align);
  if (!/[diuoxXeEfFgG]/.test(type)) {
    throw valueError(`"%${type}" is not a placeholder`, 'Write a literal percent sign as "%%".');
  }
  const fits = /[oxX]/.test(type) ? isInt(value) || typeof value === "boolean" : isNumber(value);
  if (!fits) throw valueError(`"%${type}" cannot format a value of type ${typeName(value)}`);
  if (/[eEfFgG]/.test(type)) return formatFloat(toFloat(value), spec);
  const intSpec = { ...spec, type: /[iu]/.test(type) ? "d" : type, precision: undefined };
  return formatInt(BigInt(toInt(value)), intSpec, checkSize(precision ?? 0));
}
