import { textLength } from "../code_points.ts";
import { checkSize } from "../size_limit.ts";
import { valueError } from "../object.ts";

/** A parsed format specification, such as `>10,.2f`. What was not given is empty. */
export interface FormatSpec {
  fill: string;
  align: string;
  sign: string;
  /** The `z` option: no minus sign on a number that rounds to zero. */
  unsignedZero: boolean;
  /** The `#` option. */
  alternate: boolean;
  /** The `0` option. */
  zeroPadded: boolean;
  /** Keeps separators out of zeros that are a fill, as Decimal does. */
  ungroupedFill?: boolean;
  width: number;
  grouping: string;
  precision: number | undefined;
  type: string;
}

const SPEC = /^(?:(.)?([<>=^]))?([-+ ])?(z)?(#)?(0)?(\d+)?([,_])?(?:\.(\d+))?(.)?$/su;

/** Parses what follows the colon in `"{:...}".format()`. */
export function parseFormatSpec(text: string): FormatSpec {
  const match = SPEC.exec(text);
  if (!match) throw valueError(`"${text}" is not a valid format specification`);
  const [, fill, align = "", sign = "", z, hash, zero, width, grouping = "", precision, type = ""] =
    match;
  return {
    fill: fill ?? (zero ? "0" : " "),
    align,
    sign,
    unsignedZero: z !== undefined,
    alternate: hash !== undefined,
    zeroPadded: zero !== undefined,
    width: Number(width ?? 0),
    grouping,
    precision: precision === undefined ? undefined : Number(precision),
    type,
  };
}

/** Pads text to a width. `align` is "<", ">" or "^". */
export function pad(text: string, width: number, align: string, fill = " "): string {
  const missing = checkSize(width) - textLength(text);
  if (missing <= 0) return text;
  const before = align === "<" ? 0 : align === "^" ? missing >> 1 : missing;
  return fill.repeat(before) + text + fill.repeat(missing - before);
}

/** The error for a format type that does not suit the value. */
export function unknownFormat(spec: FormatSpec, typeName: string): Error {
  return valueError(`The format "${spec.type}" does not apply to a value of type ${typeName}`);
}
