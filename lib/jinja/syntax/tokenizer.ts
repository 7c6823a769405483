import { errorAt, type Source, type Span } from "../source.ts";
import { decodeString, endOfString, normalizeNewlines } from "./string_literal.ts";
import { skipSpace, skipSpaceBack } from "./white_space.ts";

/** The names are nunjucks', whose parser reads these tokens. All punctuation is an `operator`. */
export type TokenType =
  | "data"
  | "block-start"
  | "block-end"
  | "variable-start"
  | "variable-end"
  | "symbol"
  | "string"
  | "int"
  | "float"
  | "operator"
  | "end";

/** One word of a template. */
export interface Token extends Span {
  type: TokenType;
  value: string;
}

const NAME = /[\p{XID_Start}_]\p{XID_Continue}*/uy;
const FLOAT = /(?<!\.)\d+(?:_\d+)*(?:(?:\.\d+(?:_\d+)*)?e[+-]?\d+(?:_\d+)*|\.\d+(?:_\d+)*)/iy;
const INTEGER = /0b(?:_?[01])+|0o(?:_?[0-7])+|0x(?:_?[\da-f])+|[1-9](?:_?\d)*|0(?:_?0)*/iy;
const OPERATOR = /\/\/|\*\*|[=!<>]=|[-+/*%~[\](){}<>=.:|,;]/y;
const RAW_START = /\s*raw\s*(-?)%\}/y;
const RAW_END = /\{%([-+]?)\s*endraw\s*([-+]?)%\}/g;
const DOCS_END = /\{%[-+]?\s*(?:(enddocs)|raw)\s*[-+]?%\}/g;

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

function endOfMatch(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : -1;
}

function isLetter(code: number): boolean {
  return (code >= 97 && code <= 122) || code === 95 || (code >= 65 && code <= 90);
}

function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

/** Returns the offset of the next `{{`, `{%` or `{#` from `from` on, or -1. */
export function nextDelimiter(text: string, from: number): number {
  for (let at = text.indexOf("{", from); at !== -1; at = text.indexOf("{", at + 1)) {
    const next = text.charCodeAt(at + 1);
    if (next === 0x7b || next === 0x25 || next === 0x23) return at;
  }
  return -1;
}

/** Returns the offset of the `enddocs` tag for Markdown that starts at `from`, or -1. */
export function endOfDocs(text: string, from: number): number {
  for (let match; (match = matchAt(DOCS_END, text, from));) {
    if (match[1]) return match.index;
    // Markdown that shows an `enddocs` tag has to wrap it in `raw`.
    from = Math.max(DOCS_END.lastIndex, endOfMatch(RAW_END, text, match.index));
  }
  return -1;
}

/** Splits a template by Jinja's rules. Comments, `raw` and white space control end here. */
export class Tokenizer {
  readonly #text: string;
  #at = 0;
  /** The token that will close the tag being read. */
  #closer: "block-end" | "variable-end" | undefined;
  #openBrackets = 0;
  /** The offset after the last closing delimiter. */
  tagEnd = 0;

  constructor(private readonly source: Source) {
    const { text } = source;
    const newline = text.endsWith("\r\n") ? 2 : text.endsWith("\n") || text.endsWith("\r") ? 1 : 0;
    this.#text = newline ? text.slice(0, -newline) : text;
  }

  nextToken(): Token {
    return this.#closer ? this.#readCode() : this.#readText();
  }

  /** Reads the body of the `docs` tag that was just closed, without looking for Jinja in it. */
  readDocs(tag: Span): string {
    const end = endOfDocs(this.#text, this.tagEnd);
    if (end === -1) this.#fail(tag, 'This "docs" block is never closed', "Add {% enddocs %}.");
    this.#at = end;
    return normalizeNewlines(this.#text.slice(this.tagEnd, end));
  }

  #fail(span: Span, message: string, hint?: string): never {
    throw errorAt(this.source, span, message, hint);
  }

  #take(type: TokenType, start: number, end: number, value = this.#text.slice(start, end)): Token {
    this.#at = end;
    return { type, value, start, end };
  }

  #data(start: number, end: number): Token {
    return this.#take("data", start, end, normalizeNewlines(this.#text.slice(start, end)));
  }

  #readText(): Token {
    const text = this.#text;
    while (true) {
      const from = this.#at;
      const open = nextDelimiter(text, from);
      if (open === -1) {
        return from < text.length ? this.#data(from, text.length) : this.#take("end", from, from);
      }
      const sign = text[open + 2];
      const dataEnd = sign === "-" ? skipSpaceBack(text, open, from) : open;
      if (dataEnd > from) return this.#data(from, dataEnd);
      const inside = sign === "-" || sign === "+" ? open + 3 : open + 2;
      if (text[open + 1] === "#") {
        this.#skipComment(open, inside);
      } else if (text[open + 1] === "{") {
        this.#closer = "variable-end";
        return this.#take("variable-start", open, inside);
      } else {
        const raw = matchAt(RAW_START, text, inside);
        if (!raw) {
          this.#closer = "block-end";
          return this.#take("block-start", open, inside);
        }
        const token = this.#readRaw({ start: open, end: inside + raw[0].length }, raw[1] === "-");
        if (token.value) return token;
      }
    }
  }

  #skipComment(start: number, inside: number): void {
    const text = this.#text;
    const close = text.indexOf("#}", inside);
    if (close === -1) this.#fail({ start, end: inside }, "This comment is never closed", "Add #}.");
    this.#at = close > inside && text[close - 1] === "-" ? skipSpace(text, close + 2) : close + 2;
  }

  #readRaw(tag: Span, trimStart: boolean): Token {
    const text = this.#text;
    const start = trimStart ? skipSpace(text, tag.end) : tag.end;
    const close = matchAt(RAW_END, text, start);
    if (!close) this.#fail(tag, 'This "raw" block is never closed', "Add {% endraw %}.");
    const end = close[1] === "-" ? skipSpaceBack(text, close.index, start) : close.index;
    const token = this.#data(start, end);
    const after = close.index + close[0].length;
    this.#at = close[2] === "-" ? skipSpace(text, after) : after;
    return token;
  }

  #readCode(): Token {
    const text = this.#text;
    const start = skipSpace(text, this.#at);
    if (start >= text.length) return this.#take("end", start, start);
    const code = text.charCodeAt(start);
    if (isLetter(code) || code > 127) return this.#readName(start);
    if (code === 0x27 || code === 0x22) return this.#readString(start);
    if (isDigit(code)) {
      const end = endOfMatch(FLOAT, text, start);
      if (end !== -1) return this.#take("float", start, end);
      return this.#take("int", start, endOfMatch(INTEGER, text, start));
    }
    return (this.#openBrackets === 0 && this.#readCloser(start)) || this.#readOperator(start);
  }

  #readName(start: number): Token {
    const text = this.#text;
    let end = start;
    let code = text.charCodeAt(end);
    while (isLetter(code) || isDigit(code)) code = text.charCodeAt(++end);
    if (code > 127) end = endOfMatch(NAME, text, start);
    return end === -1 ? this.#unexpected(start) : this.#take("symbol", start, end);
  }

  #readString(start: number): Token {
    const end = endOfString(this.#text, start);
    if (end === -1) this.#fail({ start, end: start + 1 }, "This string is never closed");
    const value = decodeString(this.#text.slice(start + 1, end - 1));
    if (value === undefined) {
      const hint = "Write \\\\ for a backslash before x, u, U or N.";
      this.#fail({ start, end }, "This string has a malformed escape", hint);
    }
    return this.#take("string", start, end, value);
  }

  #readCloser(start: number): Token | undefined {
    const text = this.#text;
    const isBlock = this.#closer === "block-end";
    const sign = text[start];
    const at = sign === "-" || (sign === "+" && isBlock) ? start + 1 : start;
    if (text[at + 1] !== "}" || text[at] !== (isBlock ? "%" : "}")) return undefined;
    this.tagEnd = at + 2;
    const token = this.#take(this.#closer!, start, this.tagEnd);
    if (sign === "-") this.#at = skipSpace(text, this.tagEnd);
    this.#closer = undefined;
    return token;
  }

  #readOperator(start: number): Token {
    const end = endOfMatch(OPERATOR, this.#text, start);
    if (end === -1) this.#unexpected(start);
    const token = this.#take("operator", start, end);
    const { value } = token;
    if (value === "(" || value === "[" || value === "{") this.#openBrackets++;
    else if (value === ")" || value === "]" || value === "}") this.#openBrackets--;
    return token;
  }

  #unexpected(start: number): never {
    const character = String.fromCodePoint(this.#text.codePointAt(start)!);
    this.#fail({ start, end: start + 1 }, `Unexpected character ${JSON.stringify(character)}`);
  }
}
