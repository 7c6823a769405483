import { sorted } from "./comparison.ts";
import { Dict } from "./dict.ts";
import { checkSize } from "./size_limit.ts";
import {
  Float,
  normalizeInt,
  PyObject,
  textOf,
  typeName,
  type Value,
  valueError,
} from "./object.ts";
import { isMapping } from "./protocols.ts";
import { floatRepr } from "./repr.ts";
import { Tuple } from "./tuple.ts";
import { Walk } from "./walk.ts";

/** The options of Python's `json.dumps`. */
export interface JsonOptions {
  sortKeys?: boolean;
  /** Spaces, or the text of one level. Without it everything is on one line. */
  indent?: number | string;
  /** True unless told otherwise. */
  ensureAscii?: boolean;
  separators?: readonly [item: string, key: string];
  /** Converts an object that JSON has no form for. */
  fallback?: (value: PyObject) => Value;
}

/** Python's `json.dumps`. */
export function jsonDumps(root: Value, options: JsonOptions = {}): string {
  const { indent, ensureAscii = true, fallback } = options;
  const level = typeof indent === "number" ? " ".repeat(Math.max(0, indent)) : indent;
  const [comma, colon] = options.separators ?? [level === undefined ? ", " : ",", ": "];
  const open: Value[] = [];
  const walk = new Walk();

  function quote(text: string): string {
    const json = walk.text(JSON.stringify(text));
    if (!ensureAscii) return json;
    return json.replace(/[^ -~]/g, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`);
  }

  function key(given: Value): string {
    const value = textOf(given) ?? given;
    if (value instanceof PyObject || Array.isArray(value)) {
      throw valueError(`A key of type ${typeName(value)} cannot be written as JSON`);
    }
    return quote(typeof value === "string" ? value : write(value));
  }

  function nest(value: Value & object, brackets: string, writeMembers: () => string[]): string {
    if (open.includes(value)) throw valueError("A value that contains itself has no JSON form");
    open.push(value);
    const members = writeMembers();
    open.pop();
    walk.enter(value, members.length);
    if (members.length === 0) return brackets;
    const outer = level === undefined ? "" : `\n${level.repeat(open.length)}`;
    const inner = outer + (level ?? "");
    checkSize(members.reduce((size, member) => size + member.length + inner.length, 0));
    return brackets[0] + inner + members.join(comma + inner) + outer + brackets[1];
  }

  function write(value: Value): string {
    if (typeof value === "string") return quote(value);
    if (typeof value !== "object" || value === null) return String(value);
    if (value instanceof Float) {
      return Number.isFinite(value.value) ? floatRepr(value.value) : String(value.value);
    }
    if (Array.isArray(value)) return nest(value, "[]", () => value.map(write));
    if (value instanceof Tuple) return nest(value, "[]", () => value.items.map(write));
    if (isMapping(value)) {
      const dict = value instanceof Dict ? value : new Dict(value.entries());
      const keys = options.sortKeys ? sorted(dict.keys()) : Array.from(dict.keys());
      return nest(value, "{}", () => keys.map((k) => key(k) + colon + write(dict.get(k) ?? null)));
    }
    if (value.strValue) return quote(value.strValue());
    if (fallback) return write(fallback(value));
    throw valueError(`A value of type ${typeName(value)} cannot be written as JSON`);
  }

  return write(root);
}

const MAX_JSON_DEPTH = 1000;
const CONSTANTS: Record<string, Value> = {
  null: null,
  true: true,
  false: false,
  NaN: new Float(NaN),
  Infinity: new Float(Infinity),
  "-Infinity": new Float(-Infinity),
};

/** Python's `json.loads`. Unlike `JSON.parse`, it keeps `1.0`, big ints and the order of keys. */
export function jsonLoads(text: string): Value {
  const scalar = /null|true|false|NaN|-?Infinity|-?(?:0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?/y;
  let at = 0;

  function fail(expected: string): never {
    throw valueError(`Invalid JSON: expected ${expected} at character ${at + 1}`);
  }

  function peek(): string | undefined {
    while (at < text.length && " \n\r\t".includes(text[at])) at++;
    return text[at];
  }

  function take(character: string): boolean {
    if (peek() !== character) return false;
    at++;
    return true;
  }

  function readString(): string {
    if (peek() !== '"') fail("a string in double quotes");
    let end = at + 1;
    while (end < text.length && text[end] !== '"') end += text[end] === "\\" ? 2 : 1;
    try {
      const string: string = JSON.parse(text.slice(at, end + 1));
      at = end + 1;
      return string;
    } catch {
      fail("a complete string");
    }
  }

  function readMembers(close: string, readOne: () => void): void {
    if (take(close)) return;
    do readOne(); while (take(","));
    if (!take(close)) fail(`"," or "${close}"`);
  }

  function read(depth: number): Value {
    if (depth > MAX_JSON_DEPTH) fail(`at most ${MAX_JSON_DEPTH} levels of nesting`);
    if (peek() === '"') return readString();
    if (take("[")) {
      const list: Value[] = [];
      readMembers("]", () => list.push(read(depth + 1)));
      return list;
    }
    if (take("{")) {
      const dict = new Dict();
      readMembers("}", () => dict.set(readString(), take(":") ? read(depth + 1) : fail('":"')));
      return dict;
    }
    scalar.lastIndex = at;
    const [token, fraction, exponent] = scalar.exec(text) ?? fail("a value");
    at += token.length;
    if (token in CONSTANTS) return CONSTANTS[token];
    return fraction || exponent ? new Float(Number(token)) : normalizeInt(BigInt(token));
  }

  const value = read(0);
  if (peek() !== undefined) fail("the end of the text");
  return value;
}
