import { Float, PyObject, type Value } from "./object.ts";
import { Walk } from "./walk.ts";

const ESCAPES: Record<string, string> = { "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t" };
const NEEDS_ESCAPE = /[\\'\p{C}]|(?! )\p{Z}/gu;

/** Python's `str(value)`. */
export function toStr(value: Value): string {
  if (typeof value === "string") return value;
  return value instanceof PyObject ? value.toStr() : toRepr(value);
}

/** Python's `repr(value)`. */
export function toRepr(value: Value): string {
  return isCollection(value) ? collectionRepr(value, [], new Walk()) : scalarRepr(value);
}

/** A value that prints its members, and so may meet itself. */
export abstract class Container extends PyObject {
  /** Lays the container out, given a function that prints a member. */
  abstract reprWith(repr: (member: Value) => string): string;

  override toRepr(): string {
    return toRepr(this);
  }
}

function isCollection(value: Value): value is Value[] | Container {
  return Array.isArray(value) || value instanceof Container;
}

function scalarRepr(value: Exclude<Value, Value[]>): string {
  switch (typeof value) {
    case "string":
      return stringRepr(value);
    case "number":
    case "bigint":
      return String(value);
    case "boolean":
      return value ? "True" : "False";
  }
  if (value === null) return "None";
  return value instanceof Float ? floatRepr(value.value) : value.toRepr();
}

function collectionRepr(value: Value[] | Container, open: Value[], walk: Walk): string {
  const isList = Array.isArray(value);
  walk.enter(value, isList ? value.length : value.length?.() ?? 1);
  if (open.includes(value)) return isList ? "[...]" : "{...}";
  open.push(value);
  const repr = (member: Value): string =>
    isCollection(member) ? collectionRepr(member, open, walk) : walk.text(scalarRepr(member));
  const text = isList ? `[${value.map(repr).join(", ")}]` : value.reprWith(repr);
  open.pop();
  return text;
}

function stringRepr(text: string): string {
  const quote = text.includes("'") && !text.includes('"') ? '"' : "'";
  const body = text.replace(NEEDS_ESCAPE, (character) => {
    if (character === "'") return quote === "'" ? "\\'" : "'";
    return ESCAPES[character] ?? escapeCharacter(character);
  });
  return quote + body + quote;
}

/** Writes a character as `\xNN`, `\uNNNN` or `\UNNNNNNNN`. */
export function escapeCharacter(character: string): string {
  const code = character.codePointAt(0) ?? 0;
  const [prefix, width] = code < 0x100 ? ["x", 2] : code < 0x10000 ? ["u", 4] : ["U", 8];
  return `\\${prefix}${code.toString(16).padStart(width, "0")}`;
}

/** Python's `ascii(value)`. */
export function toAscii(value: Value): string {
  return toRepr(value).replace(/\P{ASCII}/gu, escapeCharacter);
}

/** Python's `repr` of a float: the shortest digits that read back the same. */
export function floatRepr(value: number): string {
  if (Number.isNaN(value)) return "nan";
  if (!Number.isFinite(value)) return value > 0 ? "inf" : "-inf";
  if (value === 0) return Object.is(value, -0) ? "-0.0" : "0.0";
  const size = Math.abs(value);
  if (size >= 1e16 || size < 1e-4) return value.toExponential().replace(/e([+-])(\d)$/, "e$10$2");
  return Number.isInteger(value) ? `${value}.0` : String(value);
}
