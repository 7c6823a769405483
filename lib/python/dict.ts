import { equals, hashKey, unhashable } from "./comparison.ts";
import type { HashKey, Operator, Value } from "./object.ts";
import { contains } from "./protocols.ts";
import { Container } from "./repr.ts";
import { PySet } from "./set.ts";
import { Tuple } from "./tuple.ts";
import { Walk } from "./walk.ts";

/** A Python dict: ordered by insertion, with any hashable key. */
export class Dict extends Container {
  readonly typeName: string = "dict";
  readonly #values = new Map<HashKey, Value>();
  /** The keys that are not their own hash key. Strings and ints are, so most dicts have none. */
  #keys: Map<HashKey, Value> | undefined;

  constructor(pairs?: Iterable<readonly [Value, Value]>) {
    super();
    if (pairs) { for (const [key, value] of pairs) this.set(key, value); }
  }

  /** Builds a dict from an object's own properties. */
  static of(record: Record<string, Value>): Dict {
    return new Dict(Object.entries(record));
  }

  get size(): number {
    return this.#values.size;
  }

  get(key: Value): Value | undefined {
    return this.#values.get(typeof key === "string" ? key : hashKey(key));
  }

  has(key: Value): boolean {
    return this.#values.has(hashKey(key));
  }

  set(key: Value, value: Value): this {
    const hash = typeof key === "string" ? key : hashKey(key);
    if (hash !== key && !this.#values.has(hash)) (this.#keys ??= new Map()).set(hash, key);
    this.#values.set(hash, value);
    return this;
  }

  delete(key: Value): boolean {
    const hash = hashKey(key);
    this.#keys?.delete(hash);
    return this.#values.delete(hash);
  }

  clear(): void {
    this.#values.clear();
    this.#keys = undefined;
  }

  keys(): IterableIterator<Value> {
    const originals = this.#keys;
    const hashes = this.#values.keys();
    return originals ? hashes.map((hash) => originals.get(hash) ?? hash) : hashes;
  }

  values(): IterableIterator<Value> {
    return this.#values.values();
  }

  override entries(): IterableIterator<[Value, Value]> {
    const originals = this.#keys;
    const pairs = this.#values.entries();
    if (!originals) return pairs;
    return pairs.map(([hash, value]): [Value, Value] => [originals.get(hash) ?? hash, value]);
  }

  override getItem(key: Value): Value | undefined {
    // Jinja answers `d[[]]` with Undefined, not with an error.
    return Array.isArray(key) || key instanceof Dict ? undefined : this.get(key);
  }

  /** A snapshot, so that a loop that adds keys ends. */
  override iterate(): Iterable<Value> {
    return Array.from(this.keys());
  }

  override length(): number {
    return this.size;
  }

  override contains(key: Value): boolean {
    return this.has(key);
  }

  override equals(other: Value, walk: Walk = new Walk()): boolean {
    if (!(other instanceof Dict) || other.size !== this.size) return false;
    walk.enter(this, this.size);
    for (const [key, value] of this.entries()) {
      const theirs = other.get(key);
      if (theirs === undefined || !equals(value, theirs, walk)) return false;
    }
    return true;
  }

  override hashKey(): HashKey {
    throw unhashable(this);
  }

  reprWith(repr: (member: Value) => string): string {
    const pairs = Array.from(this.entries(), ([key, value]) => `${repr(key)}: ${repr(value)}`);
    return `{${pairs.join(", ")}}`;
  }
}

/** What `keys()`, `values()` and `items()` return: it follows later changes to the dict. */
export class DictView extends Container {
  readonly typeName: string;

  constructor(readonly dict: Dict, readonly part: "keys" | "values" | "items") {
    super();
    this.typeName = `dict_${part}`;
  }

  override iterate(): Value[] {
    if (this.part === "items") return Array.from(this.dict.entries(), (pair) => new Tuple(pair));
    return Array.from(this.part === "keys" ? this.dict.keys() : this.dict.values());
  }

  override length(): number {
    return this.dict.size;
  }

  override contains(item: Value): boolean {
    return this.part === "keys" ? this.dict.has(item) : contains(this.iterate(), item);
  }

  override equals(other: Value): boolean {
    if (this.part === "values") return this === other;
    return isSetLike(other) && other.length() === this.length() &&
      Array.from(other.iterate()).every((item) => this.contains(item));
  }

  override compare(other: Value): number | undefined {
    if (this.part === "values" || !isSetLike(other)) return undefined;
    return new PySet(this.iterate()).compare(new PySet(other.iterate()));
  }

  override arithmetic(operator: Operator, other: Value, reversed: boolean): Value | undefined {
    if (operator !== "-" || this.part === "values") return undefined;
    const items = Array.isArray(other)
      ? other
      : other instanceof Container
      ? other.iterate?.()
      : undefined;
    return items && new PySet(this.iterate()).arithmetic("-", new PySet(items), reversed);
  }

  reprWith(repr: (member: Value) => string): string {
    return `${this.typeName}(${repr(this.iterate())})`;
  }
}

function isSetLike(value: Value): value is PySet | DictView {
  return value instanceof PySet || (value instanceof DictView && value.part !== "values");
}
