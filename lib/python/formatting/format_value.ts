import { Float, isInt, PyObject, textOf, typeName, type Value, valueError } from "../object.ts";
import { toStr } from "../repr.ts";
import { formatFloat, formatInt } from "./format_number.ts";
import { pad, parseFormatSpec, unknownFormat } from "./format_spec.ts";

/** Python's `format(value, spec)`. */
export function formatValue(value: Value, specText: string): string {
  if (specText === "") return toStr(value);
  if (value instanceof PyObject && value.format) return value.format(specText);
  const spec = parseFormatSpec(specText);
  if (value instanceof Float) return formatFloat(value.value, spec);
  if (isInt(value) || typeof value === "boolean") return formatInt(BigInt(value), spec);
  const text = textOf(value);
  if (text === undefined) {
    throw valueError(
      `The format "${specText}" does not apply to a value of type ${typeName(value)}`,
      'Convert the value first, with "!s" or the "string" filter.',
    );
  }
  if (spec.type !== "" && spec.type !== "s") throw unknownFormat(spec, "str");
  if (spec.sign || spec.alternate || spec.grouping || spec.align === "=") {
    throw valueError(`The format "${specText}" applies only to numbers, but the value is a string`);
  }
  return pad(truncate(text, spec.precision), spec.width, spec.align || "<", spec.fill);
}

/** Returns the first `size` characters, or all of them. */
export function truncate(text: string, size: number | undefined): string {
  return size === undefined ? text : Array.from(text).slice(0, size).join("");
}
