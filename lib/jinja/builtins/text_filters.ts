import {
  add,
  callMethod,
  checkSize,
  codePoints,
  Dict,
  expectInt,
  expectString,
  getSlice,
  isTruthy,
  type Kwargs,
  length,
  type MethodBody,
  modulo,
  type Optional,
  optionalInt,
  splitLines,
  toStr,
  Tuple,
  type Value,
  valueError,
} from "../../python/mod.ts";
import { Markup } from "./markup.ts";
import { prettyPrint } from "./pretty_print.ts";
import { wrapLine } from "./wrap_line.ts";

function titleCase(word: string): string {
  const [first] = codePoints(word);
  return first.toUpperCase() + word.slice(first.length).toLowerCase();
}

function indent(text: string, width: Value, first: boolean, blank: boolean): string {
  const margin = typeof width === "string"
    ? width
    : " ".repeat(checkSize(Math.max(0, expectInt(width, "The width"))));
  const lines = splitLines(`${text}\n`);
  checkSize(text.length + lines.length * margin.length);
  const indents = (line: string, index: number) => index === 0 ? first : blank || line !== "";
  return lines.map((line, index) => indents(line, index) ? margin + line : line).join("\n");
}

/** The filters that work on text, by signature. */
export const TEXT_FILTERS: Record<string, MethodBody<Value>> = {
  "string()": (value) => toStr(value),
  "upper()": (value) => toStr(value).toUpperCase(),
  "lower()": (value) => toStr(value).toLowerCase(),
  "capitalize()": (value) => callMethod(toStr(value), "capitalize", []),
  "title()": (value) => toStr(value).replace(/[^-\s({[<]+/g, titleCase),
  "trim(chars?)": (value, characters: Value = null) =>
    callMethod(toStr(value), "strip", [characters]),
  "center(width?)": (value, width: Value = 80) => callMethod(toStr(value), "center", [width]),
  "replace(old, new, count?)": (value, old: Value, replacement: Value, count: Optional) =>
    callMethod(toStr(value), "replace", [toStr(old), toStr(replacement), count ?? -1]),
  "format(*args, **kwargs)": (value, args: Value[], kwargs: Kwargs) => {
    const text = value instanceof Markup ? value : toStr(value);
    if (kwargs.size === 0) return modulo(text, new Tuple(args));
    if (args.length === 0) return modulo(text, new Dict(kwargs));
    throw valueError('The filter "format" takes positional or keyword arguments, but not both');
  },
  "indent(width?, first?, blank?)": (value, width: Value = 4, first: Optional, blank: Optional) =>
    indent(expectString(value, 'The input of "indent"'), width, isTruthy(first), isTruthy(blank)),
  "truncate(length?, killwords?, end?, leeway?)": (
    value,
    size: Value = 255,
    killWords: Optional,
    end: Value = "...",
    leeway: Optional,
  ) => {
    const limit = expectInt(size, "The length");
    const slack = optionalInt(leeway, "The leeway", 5);
    if (limit < length(end)) throw valueError("The length must be at least that of the ending");
    if (slack < 0) throw valueError("The leeway cannot be negative");
    if (length(value) <= limit + slack) return value;
    const kept = expectString(getSlice(value, 0, limit - length(end)), 'The input of "truncate"');
    const lastSpace = isTruthy(killWords) ? -1 : kept.lastIndexOf(" ");
    const start = lastSpace === -1 ? kept : kept.slice(0, lastSpace);
    return add(value instanceof Markup ? new Markup(start) : start, end);
  },
  "wordcount()": (value) => toStr(value).match(/[\p{L}\p{N}_]+/gu)?.length ?? 0,
  "wordwrap(width?, break_long_words?, wrapstring?, break_on_hyphens?)": (
    value,
    width: Value = 79,
    breakWords: Value = true,
    separator: Optional,
    breakHyphens: Value = true,
  ) => {
    const glue = expectString(separator ?? "\n", "The wrapstring");
    const options = {
      width: expectInt(width, "The width"),
      breakWords: isTruthy(breakWords),
      breakHyphens: isTruthy(breakHyphens),
    };
    if (options.width <= 0) throw valueError("The width must be above 0");
    return splitLines(expectString(value, 'The input of "wordwrap"'))
      .map((line) => wrapLine(line, options).join(glue)).join(glue);
  },
  "pprint()": (value) => prettyPrint(value),
};
