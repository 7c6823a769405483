import { SluiceError } from "../errors/mod.ts";
import type { Walk } from "./walk.ts";

/** A Python value. A `number` is always an int; a `bigint` is an int beyond 2^53. */
export type Value = null | boolean | string | number | bigint | Float | Value[] | PyObject;

/** A Python int, in its one canonical form (see `normalizeInt`). */
export type Int = number | bigint;

/** The keyword arguments of a call. */
export type Kwargs = Map<string, Value>;

/** Shared by all calls without keyword arguments: never change it. */
export const NO_KWARGS: Kwargs = new Map();

/** What a value is filed under in a dict or set. Equal values have the same key. */
export type HashKey = null | string | number | bigint | PyObject;

/** The binary arithmetic operators. */
export type Operator = "+" | "-" | "*" | "/" | "//" | "%" | "**";

/** A method that is not bound to its object yet. */
export type Method<T> = (self: T, args: Value[], kwargs: Kwargs) => Value;

/** A Python float. */
export class Float {
  constructor(readonly value: number) {}
}

/**
 * Any value that is not a primitive, a float or a list. Templates reach only what these methods
 * hand out. `undefined` means "there is none", while `null` is Python's None.
 */
export abstract class PyObject {
  abstract readonly typeName: string;

  /** Defined by instances of a subclass of `str`. */
  strValue?(): string;
  /** Defined by callable objects. */
  call?(args: Value[], kwargs: Kwargs): Value;
  /** Defined by iterable objects. */
  iterate?(): Iterable<Value>;
  /** Defined by objects with a `len()`. */
  length?(): number;
  /** `item in this`. Without it, `iterate` is searched. */
  contains?(item: Value): boolean;
  /** `this[start:stop:step]`, each bound an int or None. */
  slice?(start: Value, stop: Value, step: Value): Value;
  /** Negative, zero or positive; `undefined` when the two have no order. */
  compare?(other: Value): number | undefined;
  /** `this <operator> other`, or `other <operator> this` when `reversed`. */
  arithmetic?(operator: Operator, other: Value, reversed: boolean): Value | undefined;
  /** `-this` and `abs(this)`. */
  unary?(operator: "-" | "+" | "abs"): Value;
  /** `format(this, spec)` for a spec that is not empty. */
  format?(spec: string): string;
  /** Defined by mappings: their keys and values, for `**`, `dict()`, JSON and `toData`. */
  entries?(): Iterable<[Value, Value]>;
  /** Gives the error for a name that it lacks, where there is more to say than the usual. */
  lacks?(name: string): SluiceError;
  /** Looks a method up without binding it. `methodTable` builds the tables. */
  findMethod?(name: string): Method<never> | undefined;

  getAttr(_name: string): Value | undefined {
    return undefined;
  }

  getItem(_key: Value): Value | undefined {
    return undefined;
  }

  toStr(): string {
    return this.toRepr();
  }

  toRepr(): string {
    return `<${this.typeName}>`;
  }

  isTruthy(): boolean {
    return this.length === undefined || this.length() > 0;
  }

  equals(other: Value, _walk?: Walk): boolean {
    return this === other;
  }

  /** Objects that compare by content return a string that starts with "\0" and their type. */
  hashKey(): HashKey {
    return this;
  }
}

/** An error caused by a template. The template runtime adds the place. */
export function valueError(message: string, hint?: string): SluiceError {
  return new SluiceError("Compilation", message, { hint });
}

/** Returns the name of the value's Python type. */
export function typeName(value: Value): string {
  switch (typeof value) {
    case "string":
      return "str";
    case "number":
    case "bigint":
      return "int";
    case "boolean":
      return "bool";
  }
  if (value === null) return "NoneType";
  if (value instanceof Float) return "float";
  return Array.isArray(value) ? "list" : value.typeName;
}

/** Returns the int as a `number` whenever one holds it exactly. */
export function normalizeInt(value: bigint): Int {
  return value >= -9007199254740991n && value <= 9007199254740991n ? Number(value) : value;
}

/** Whether the value is an int. Unlike in Python, a bool is not. */
export function isInt(value: Value | undefined): value is Int {
  return typeof value === "number" || typeof value === "bigint";
}

/** Returns the text of a `str`, or of an instance of a subclass such as an enum's member. */
export function textOf(value: Value | undefined): string | undefined {
  if (typeof value === "string") return value;
  return value instanceof PyObject ? value.strValue?.() : undefined;
}
