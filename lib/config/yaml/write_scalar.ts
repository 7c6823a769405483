import { plainScalar } from "./scalars.ts";

/** Where a scalar is being written. */
export interface Cursor {
  column: number;
  /** The indentation of continuation lines. */
  indent: number;
  /** A key stays on one line. */
  isKey: boolean;
}

/** Lines are folded at the first space beyond this column. */
const WIDTH = 80;
const NEEDS_ESCAPES = /[^\n\x20-\x7e]| \n|\n /;
const NEEDS_QUOTES = /^(?:---|\.\.\.|[#,[\]{}&*!|>'"%@` ]|[-?](?: |$)|<<$|=$)|:(?: |$)| #| $|\n/;
const ESCAPES: Record<string, string> = {
  "\0": "0",
  "\x07": "a",
  "\b": "b",
  "\t": "t",
  "\n": "n",
  "\v": "v",
  "\f": "f",
  "\r": "r",
  "\x1b": "e",
  '"': '"',
  "\\": "\\",
  "\x85": "N",
  "\xa0": "_",
  "\u2028": "L",
  "\u2029": "P",
};

/** Writes text in the plainest style that reads back unchanged, folded where PyYAML folds it. */
export function writeText(text: string, cursor: Cursor): string {
  if (NEEDS_ESCAPES.test(text)) return doubleQuoted(text, cursor);
  if (!NEEDS_QUOTES.test(text) && plainScalar(text) === text) return folded(text, cursor);
  return `'${folded(text.replaceAll("'", "''"), { ...cursor, column: cursor.column + 1 })}'`;
}

function folded(text: string, { column, indent, isKey }: Cursor): string {
  if (isKey) return text;
  return text.replace(/ +|\n+|[^ \n]+/g, (run, at: number) => {
    const folds = run === " " && column > WIDTH && at > 0 && at < text.length - 1;
    if (!folds && run[0] !== "\n") {
      column += run.length;
      return run;
    }
    column = indent;
    return `${folds ? "" : run}\n${" ".repeat(indent)}`;
  });
}

function doubleQuoted(text: string, { column, indent, isKey }: Cursor): string {
  const characters = [...text];
  let result = '"';
  column++;
  const write = (piece: string): void => {
    result += piece;
    column += piece.length;
  };
  const fold = (next: string): void => {
    result += `\\\n${" ".repeat(indent)}`;
    column = indent;
    // A space at the start of a line would be taken for indentation.
    if (next === " ") write("\\");
  };
  let afterEscape = false;
  characters.forEach((character, at) => {
    const mayFold = !isKey && at > 0 && at < characters.length - 1;
    const escape = escapeOf(character);
    if (escape) {
      write(escape);
      if (mayFold && column - 1 > WIDTH) fold(characters[at + 1]);
    } else {
      if (mayFold && (character === " " || afterEscape) && column > WIDTH) fold(character);
      write(character);
    }
    afterEscape = escape !== undefined;
  });
  return `${result}"`;
}

function escapeOf(character: string): string | undefined {
  if (character in ESCAPES) return `\\${ESCAPES[character]}`;
  const code = character.codePointAt(0) ?? 0;
  if (code >= 0x20 && code <= 0x7e) return undefined;
  const [letter, digits] = code <= 0xff ? ["x", 2] : code <= 0xffff ? ["u", 4] : ["U", 8];
  return `\\${letter}${code.toString(16).toUpperCase().padStart(digits, "0")}`;
}
