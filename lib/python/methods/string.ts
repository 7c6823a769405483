import { encode } from "../bytes.ts";
import { pointIndex, textLength } from "../code_points.ts";
import { Dict } from "../dict.ts";
import { expectInt, expectString, optionalInt } from "../expect.ts";
import { checkSize } from "../size_limit.ts";
import { characterOf } from "../formatting/format_number.ts";
import { pad } from "../formatting/format_spec.ts";
import { type MethodBody, methodTable, type Optional } from "../function.ts";
import { type Method, type Value, valueError } from "../object.ts";
import { isTruthy, pairsOf, toList } from "../protocols.ts";
import { toRepr } from "../repr.ts";
import { getItem, getSlice } from "../subscript.ts";
import { capitalize, split, splitFromEnd, splitLines, strip, title, WHITESPACE } from "../text.ts";
import { Tuple } from "../tuple.ts";

function optionalString(value: Optional, what: string): string | undefined {
  return value === undefined || value === null ? undefined : expectString(value, what);
}

function separator(value: Optional): string {
  const text = expectString(value, "The separator");
  if (text === "") throw valueError("The separator cannot be empty");
  return text;
}

function splitter(cut: typeof split): MethodBody<string> {
  return (self, sep: Optional = null, limit: Optional) =>
    cut(self, sep === null ? undefined : separator(sep), optionalInt(limit, "maxsplit", -1));
}

function stripper(side: "both" | "left" | "right"): MethodBody<string> {
  return (self, chars: Optional) =>
    strip(self, optionalString(chars, "The characters to strip"), side);
}

/** Returns `text[start:end]` and where it starts, or `undefined` if the bounds are reversed. */
function window(text: string, start: Optional, end: Optional): [string, number] | undefined {
  if (start === undefined && end === undefined) return [text, 0];
  const size = textLength(text);
  const resolve = (index: number): number => index < 0 ? Math.max(0, index + size) : index;
  const from = resolve(optionalInt(start, "The start", 0));
  const to = Math.min(size, resolve(optionalInt(end, "The end", size)));
  return from > to ? undefined : [String(getSlice(text, from, to)), from];
}

function finder(search: "indexOf" | "lastIndexOf", required: boolean): MethodBody<string> {
  return (self, sub: Value, start: Optional, end: Optional) => {
    const wanted = expectString(sub, "The text to find");
    const range = window(self, start, end);
    const at = range ? range[0][search](wanted) : -1;
    if (range && at >= 0) return range[1] + pointIndex(range[0], at);
    if (required) throw valueError(`The string does not contain ${toRepr(sub)}`);
    return -1;
  };
}

function affixTest(test: "startsWith" | "endsWith"): MethodBody<string> {
  return (self, affix: Value, start: Optional, end: Optional) => {
    const text = window(self, start, end)?.[0];
    const matches = (one: Value): boolean => {
      const wanted = expectString(one, `The argument of ${test.toLowerCase()}()`);
      return text !== undefined && text[test](wanted);
    };
    return affix instanceof Tuple ? affix.items.some(matches) : matches(affix);
  };
}

function justifier(align: "<" | ">" | "^"): MethodBody<string> {
  return (self, width: Value, fill: Optional = " ") => {
    const size = expectInt(width, "The width");
    const character = expectString(fill, "The fill character");
    if (textLength(character) !== 1) throw valueError("The fill must be exactly one character");
    // Unlike "^" in a format, center() puts the odd character first when the width is odd.
    const leansRight = align === "^" && size % 2 === 1 && size > textLength(self) &&
      textLength(self) % 2 === 0;
    return pad(leansRight ? character + self : self, size, align, character);
  };
}

function replace(self: string, old: Value, replacement: Value, count: Optional): string {
  const wanted = expectString(old, "The text to replace");
  const text = expectString(replacement, "The replacement");
  const limit = optionalInt(count, "The count", -1);
  const parts = wanted === "" ? ["", ...self, ""] : self.split(wanted);
  const cuts = limit < 0 ? parts.length - 1 : Math.min(limit, parts.length - 1);
  checkSize(self.length + cuts * (text.length - wanted.length));
  if (cuts === parts.length - 1) return parts.join(text);
  return [...parts.slice(0, cuts), parts.slice(cuts).join(wanted)].join(text);
}

function join(self: string, items: Value): string {
  let size = 0;
  const parts = toList(items).map((item, at) => {
    const text = typeof item === "string" ? item : expectString(item, `Item ${at} of join()`);
    size += text.length + self.length;
    return text;
  });
  checkSize(size);
  return parts.join(self);
}

function expandTabs(self: string, tabsize: Optional): string {
  const size = checkSize(optionalInt(tabsize, "The tab size", 8), 10_000);
  let column = 0;
  return self.replace(/[^]/gu, (character) => {
    const spaces = size > 0 ? size - column % size : 0;
    column = /[\r\n]/.test(character) ? 0 : column + (character === "\t" ? spaces : 1);
    return character === "\t" ? " ".repeat(spaces) : character;
  });
}

function makeTranslation(_self: string, from: Value, to: Optional, dropped: Optional = ""): Dict {
  const code = (key: Value): Value => typeof key === "string" ? key.codePointAt(0) ?? key : key;
  if (to === undefined) return new Dict(Array.from(pairsOf(from), ([k, v]) => [code(k), v]));
  const [keys, values, removed] = [from, to, dropped].map((text) =>
    Array.from(expectString(text, "An argument of maketrans()"), code)
  );
  if (keys.length !== values.length) {
    throw valueError("The first two arguments of maketrans() must be equally long");
  }
  const table = new Dict(keys.map((key, at) => [key, values[at]]));
  for (const key of removed) table.set(key, null);
  return table;
}

function translate(self: string, table: Value): string {
  return self.replace(/[^]/gu, (character) => {
    const found = getItem(table, character.codePointAt(0) ?? 0);
    if (found === undefined) return character;
    if (typeof found === "number") return characterOf(found);
    return optionalString(found, "A translation") ?? "";
  });
}

function matching(pattern: RegExp): MethodBody<string> {
  return (self) => pattern.test(self);
}

const BLANK = new RegExp(`^[${WHITESPACE}]+$`);

/** The methods of `str`. */
export const STRING_METHODS: ReadonlyMap<string, Method<string>> = methodTable<string>({
  "lower()": (self) => self.toLowerCase(),
  "upper()": (self) => self.toUpperCase(),
  "casefold()": (self) => self.toLowerCase().toUpperCase().toLowerCase().replaceAll("ς", "σ"),
  "capitalize()": capitalize,
  "title()": title,
  "swapcase()": (self) =>
    self.replace(
      /(\p{Uppercase}+)|\p{Lowercase}+/gu,
      (run, upper) => upper ? run.toLowerCase() : run.toUpperCase(),
    ),
  "strip(chars?)": stripper("both"),
  "lstrip(chars?)": stripper("left"),
  "rstrip(chars?)": stripper("right"),
  "removeprefix(prefix)": (self, prefix: Value) => {
    const text = expectString(prefix, "The prefix");
    return self.startsWith(text) ? self.slice(text.length) : self;
  },
  "removesuffix(suffix)": (self, suffix: Value) => {
    const text = expectString(suffix, "The suffix");
    return self.endsWith(text) ? self.slice(0, self.length - text.length) : self;
  },
  "split(sep?, maxsplit?)": splitter(split),
  "rsplit(sep?, maxsplit?)": splitter(splitFromEnd),
  "splitlines(keepends?)": (self, keepEnds: Optional) => splitLines(self, isTruthy(keepEnds)),
  "partition(sep)": (self, sep: Value) => {
    const [head, tail] = split(self, separator(sep), 1);
    return new Tuple(tail === undefined ? [head, "", ""] : [head, sep, tail]);
  },
  "rpartition(sep)": (self, sep: Value) => {
    const [head, tail] = splitFromEnd(self, separator(sep), 1);
    return new Tuple(tail === undefined ? ["", "", head] : [head, sep, tail]);
  },
  "join(iterable)": join,
  "replace(old, new, count?)": replace,
  "find(sub, start?, end?)": finder("indexOf", false),
  "rfind(sub, start?, end?)": finder("lastIndexOf", false),
  "index(sub, start?, end?)": finder("indexOf", true),
  "rindex(sub, start?, end?)": finder("lastIndexOf", true),
  "count(sub, start?, end?)": (self, sub: Value, start: Optional, end: Optional) => {
    const wanted = expectString(sub, "The text to count");
    const text = window(self, start, end)?.[0];
    if (text === undefined) return 0;
    return wanted === "" ? textLength(text) + 1 : text.split(wanted).length - 1;
  },
  "startswith(prefix, start?, end?)": affixTest("startsWith"),
  "endswith(suffix, start?, end?)": affixTest("endsWith"),
  "ljust(width, fillchar?)": justifier("<"),
  "rjust(width, fillchar?)": justifier(">"),
  "center(width, fillchar?)": justifier("^"),
  "zfill(width)": (self, width: Value) => {
    const sign = /^[+-]/.test(self) ? self[0] : "";
    const size = expectInt(width, "The width") - sign.length;
    return sign + pad(self.slice(sign.length), size, ">", "0");
  },
  "expandtabs(tabsize?)": expandTabs,
  "encode(encoding?, errors?)": encode,
  "maketrans(x, y?, z?)": makeTranslation,
  "translate(table)": translate,
  "isalnum()": matching(/^[\p{L}\p{N}]+$/u),
  "isalpha()": matching(/^\p{L}+$/u),
  "isascii()": matching(/^\p{ASCII}*$/u),
  "isdecimal()": matching(/^\p{Nd}+$/u),
  "isdigit()": matching(/^[\p{Nd}²³¹⁰⁴-⁹₀-₉①-⑨⑴-⑼⒈-⒐⓪⓵-⓽❶-❾]+$/u),
  "isnumeric()": matching(/^[\p{N}零一二三四五六七八九十百千万萬億兆]+$/u),
  "isidentifier()": matching(/^[\p{XID_Start}_]\p{XID_Continue}*$/u),
  "isprintable()": (self) => !/\p{C}|(?! )\p{Z}/u.test(self),
  "isspace()": matching(BLANK),
  "islower()": (self) => /\p{Lowercase}/u.test(self) && !/[\p{Uppercase}\p{Lt}]/u.test(self),
  "isupper()": (self) => /\p{Uppercase}/u.test(self) && !/[\p{Lowercase}\p{Lt}]/u.test(self),
  "istitle()": (self) => /\p{Cased}/u.test(self) && title(self) === self,
});
