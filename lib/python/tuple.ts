import { compareSequences, hashKey, sequencesEqual } from "./comparison.ts";
import { type HashKey, PyObject, type Value } from "./object.ts";
import { Container } from "./repr.ts";
import { itemAt, sliceItems } from "./slices.ts";
import { Walk } from "./walk.ts";

/** A Python tuple. */
export class Tuple extends Container {
  readonly typeName: string = "tuple";

  constructor(readonly items: readonly Value[]) {
    super();
  }

  override getItem(key: Value): Value | undefined {
    return itemAt(this.items, key);
  }

  override slice(start: Value, stop: Value, step: Value): Value {
    return new Tuple(sliceItems(this.items, start, stop, step));
  }

  override iterate(): Iterable<Value> {
    return this.items;
  }

  override length(): number {
    return this.items.length;
  }

  override equals(other: Value, walk?: Walk): boolean {
    return other instanceof Tuple && sequencesEqual(this.items, other.items, walk);
  }

  override compare(other: Value): number | undefined {
    return other instanceof Tuple ? compareSequences(this.items, other.items) : undefined;
  }

  override hashKey(): HashKey {
    return this.#hashWithin(new Walk());
  }

  #hashWithin(walk: Walk): string {
    walk.enter(this, this.items.length);
    const parts = this.items.map((item) => {
      const key = item instanceof Tuple ? item.#hashWithin(walk) : hashKey(item);
      if (key instanceof PyObject) return `<${key.toRepr()}>`;
      return typeof key === "string" ? `${key.length}:${key}` : String(key);
    });
    return `\0tuple${parts.join()}`;
  }

  reprWith(repr: (member: Value) => string): string {
    return `(${this.items.map(repr).join(", ")}${this.items.length === 1 ? "," : ""})`;
  }
}

/** A tuple whose items also have names, such as a group made by `groupby`. */
export class NamedTuple extends Tuple {
  constructor(readonly names: readonly string[], items: readonly Value[], readonly label = "") {
    super(items);
  }

  override getAttr(name: string): Value | undefined {
    return this.items[this.names.indexOf(name)];
  }

  override reprWith(repr: (member: Value) => string): string {
    if (!this.label) return super.reprWith(repr);
    const fields = this.names.map((name, at) => `${name}=${repr(this.items[at])}`);
    return `${this.label}(${fields.join(", ")})`;
  }
}
