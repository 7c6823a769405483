import { hashKey, unhashable } from "./comparison.ts";
import type { HashKey, Operator, Value } from "./object.ts";
import { Container } from "./repr.ts";

/** A Python set. It iterates in insertion order, except that small ints come sorted. */
export class PySet extends Container {
  readonly typeName: string = "set";
  readonly #members = new Map<HashKey, Value>();

  constructor(items: Iterable<Value> = []) {
    super();
    for (const item of items) this.add(item);
  }

  get size(): number {
    return this.#members.size;
  }

  add(item: Value): void {
    const hash = hashKey(item);
    if (!this.#members.has(hash)) this.#members.set(hash, item);
  }

  has(item: Value): boolean {
    return this.#members.has(hashKey(item));
  }

  delete(item: Value): boolean {
    return this.#members.delete(hashKey(item));
  }

  clear(): void {
    this.#members.clear();
  }

  isSubsetOf(other: PySet): boolean {
    return this.#members.keys().every((hash) => other.#members.has(hash));
  }

  override iterate(): Value[] {
    const items = Array.from(this.#members.values());
    // CPython files an int under its own value, which sorts those that fit its hash table.
    const slots = items.length < 5 ? 8 : items.length < 19 ? 32 : 4 * items.length;
    const fits = (item: Value): item is number =>
      typeof item === "number" && item >= 0 && item < slots;
    return items.every(fits) ? items.sort((a, b) => a - b) : items;
  }

  override length(): number {
    return this.size;
  }

  override contains(item: Value): boolean {
    return this.has(item);
  }

  override equals(other: Value): boolean {
    return this.compare(other) === 0;
  }

  override compare(other: Value): number | undefined {
    if (!(other instanceof PySet)) return undefined;
    return this.isSubsetOf(other) || other.isSubsetOf(this) ? this.size - other.size : NaN;
  }

  override arithmetic(operator: Operator, other: Value, reversed: boolean): Value | undefined {
    if (operator !== "-" || !(other instanceof PySet)) return undefined;
    const [left, right] = reversed ? [other, this] : [this, other];
    return new PySet(left.iterate().filter((item) => !right.has(item)));
  }

  override hashKey(): HashKey {
    throw unhashable(this);
  }

  reprWith(repr: (member: Value) => string): string {
    return this.size === 0 ? "set()" : `{${this.iterate().map(repr).join(", ")}}`;
  }
}
