import { type HashKey, PyObject, typeName, type Value, valueError } from "./object.ts";
import { toRepr } from "./repr.ts";

/** What is known about a missing value, for the error that its use causes. */
export interface UndefinedOptions {
  /** The object that lacks the attribute or item. */
  owner?: Value;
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
    const { owner, message } = this.options;
    if (message !== undefined) throw valueError(message);
    if (this.name === undefined) throw valueError("The value is undefined");
    const name = toRepr(this.name);
    if (owner === undefined) {
      throw valueError(
        `${name} is undefined`,
        "Check the spelling. If it comes from a package, run `sluice deps`.",
      );
    }
    const holder = owner === null ? "None" : `The ${typeName(owner)}`;
    const part = typeof this.name === "string" ? "attribute" : "item";
    throw valueError(`${holder} has no ${part} ${name}`);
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
