import { SluiceError } from "../../errors/mod.ts";
import {
  compare,
  compareText,
  Dict,
  splitLines,
  textLength,
  toRepr,
  Tuple,
  typeName,
  type Value,
} from "../../python/mod.ts";

const WIDTH = 80;

/** Python's `pprint.pformat`: a repr with sorted keys, broken into lines where it is too wide. */
export function prettyPrint(value: Value): string {
  // This refuses a value that is too large to print, before it is copied.
  toRepr(value);
  return layOut(withSortedKeys(value), 0, 0);
}

function withSortedKeys(value: Value): Value {
  if (Array.isArray(value)) return value.map(withSortedKeys);
  if (value instanceof Tuple) return new Tuple(value.items.map(withSortedKeys));
  if (!(value instanceof Dict)) return value;
  const pairs = Array.from(value.entries()).sort(([a], [b]) => compareKeys(a, b));
  return new Dict(pairs.map(([key, item]) => [key, withSortedKeys(item)]));
}

function compareKeys(a: Value, b: Value): number {
  try {
    return compare(a, b);
  } catch (error) {
    if (error instanceof SluiceError) return compareText(typeName(a), typeName(b));
    throw error;
  }
}

/** `column` is where the value starts, and `trailing` how many characters follow it. */
function layOut(value: Value, column: number, trailing: number): string {
  const flat = toRepr(value);
  if (textLength(flat) <= WIDTH - column - trailing) return flat;
  if (typeof value === "string") return layOutText(value, column, trailing);
  const separator = `,\n${" ".repeat(column + 1)}`;
  const enclose = (open: string, close: string, items: [label: string, item: Value][]) => {
    const parts = items.map(([label, item], index) => {
      const after = index === items.length - 1 ? trailing + close.length : 1;
      return label + layOut(item, column + 1 + textLength(label), after);
    });
    return open + parts.join(separator) + close;
  };
  if (Array.isArray(value)) return enclose("[", "]", value.map((item) => ["", item]));
  if (value instanceof Tuple) {
    const close = value.items.length === 1 ? ",)" : ")";
    return enclose("(", close, value.items.map((item) => ["", item]));
  }
  if (!(value instanceof Dict)) return flat;
  return enclose(
    "{",
    "}",
    Array.from(value.entries(), ([key, item]) => [`${toRepr(key)}: `, item]),
  );
}

function layOutText(text: string, column: number, trailing: number): string {
  // Only a string that stands alone needs parentheses to hold its pieces together.
  const margin = column === 0 ? 1 : 0;
  const pieces: string[] = [];
  const lines = splitLines(text, true);
  lines.forEach((line, lineIndex) => {
    const words = line.match(/\S+\s*|\s+/g) ?? [];
    let piece = "";
    words.forEach((word, index) => {
      const isLast = lineIndex === lines.length - 1 && index === words.length - 1;
      const room = WIDTH - column - margin - (isLast ? trailing + margin : 0);
      if (piece && textLength(toRepr(piece + word)) > room) {
        pieces.push(piece);
        piece = "";
      }
      piece += word;
    });
    pieces.push(piece);
  });
  if (pieces.length < 2) return toRepr(text);
  const joined = pieces.map(toRepr).join(`\n${" ".repeat(column + margin)}`);
  return margin ? `(${joined})` : joined;
}
