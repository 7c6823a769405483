import { didYouMean } from "../errors/mod.ts";
import { type HashKey, PyObject, typeName, type Value, valueError } from "./object.ts";
import { toRepr } from "./repr.ts";

/** What is known about a missing value, for the error that its use causes. */
export interface UndefinedOptions {
  /** The object that lacks the attribute or item. */
  owner?: Value;
  /** Lists the names that are defined, one of which may have been meant. */
  known?: { names?(): Iterable<string> };
  /** Replaces the whole message. */
  message?: string;
  /** As while dbt parses: attributes, items and calls give Undefined again instead of failing. */
  lenient?: boolean;
}

/** Jinja's Undefined: it prints as nothing, is false and empty, and fails on any other use. */
export class Undefined extends PyObject {
  readonly typeName = "Undefined";

  constructor(readonly name?: Value, readonly options: UndefinedOptions = {}) {
    super();
  }

  /** Throws the error that says what is missing. */
  fail(): never {
    const { owner, message, known } = this.options;
    if (message !== undefined) throw valueError(message);
    if (this.name === undefined) throw valueError("The value is undefined");
    const name = toRepr(this.name);
    const text = typeof this.name === "string" ? this.name : undefined;
    const suggest = (names: Iterable<Value>): string | undefined =>
      text && didYouMean(text, [...names].filter((it) => typeof it === "string"));
    if (owner === undefined) {
      throw valueError(
        `${name} is undefined`,
        suggest(known?.names?.() ?? []) ??
          "Check the spelling. If it comes from a package, run `sluice deps`.",
      );
    }
    const object = owner instanceof PyObject ? owner : undefined;
    if (text && object?.lacks) throw object.lacks(text);
    const holder = owner === null ? "None" : `The ${typeName(owner)}`;
    const part = text !== undefined ? "attribute" : "item";
    throw valueError(
      `${holder} has no ${part} ${name}`,
      suggest(object?.entries && object.iterate?.() || []),
    );
  }

  override getAttr(name: string): Value {
    if (!this.options.lenient) this.fail();
    return name === "name" ? this.name ?? null : new Undefined(name, { lenient: true });
  }

  override getItem(): Value {
    return this.options.lenient ? this : this.fail();
  }

  override slice(): Value {
    return this.getItem();
  }

  override call(): Value {
    return this.getItem();
  }

  override iterate(): Iterable<Value> {
    return [];
  }

  override length(): number {
    return 0;
  }

  override compare(): never {
    this.fail();
  }

  override arithmetic(): never {
    this.fail();
  }

  override unary(): never {
    this.fail();
  }

  override equals(other: Value): boolean {
    return other instanceof Undefined;
  }

  override hashKey(): HashKey {
    return "\0undefined";
  }

  override toStr(): string {
    return "";
  }

  override toRepr(): string {
    return "Undefined";
  }
}
