import { type Data, Dict, isRecord, PySet, toValue, type Value } from "../../python/mod.ts";

/**
 * A dict that notes what a template may have changed in it, so that finding the changes costs no
 * more than the template's own reading did. A key is watched once it is written, or once its list or
 * plain dict is handed out, since those cannot report a change themselves.
 */
export class SharedDict extends Dict {
  /** For each watched key, a copy of its value as the other threads know it, if it has one. */
  known?: Dict;
  #watched?: PySet;

  /** `touched` collects the dicts that may have changed. */
  constructor(
    record: Record<string, Data>,
    private readonly touched: Set<SharedDict>,
    private readonly parent?: SharedDict,
    private readonly key: string = "",
  ) {
    super();
    for (const name in record) {
      const data = record[name];
      super.set(name, isRecord(data) ? new SharedDict(data, touched, this, name) : toValue(data));
    }
  }

  /** The keys that lead here, or `undefined` if it was replaced and its parent reports for it. */
  get path(): Value[] | undefined {
    if (!this.parent) return [];
    return this.parent.#watched?.contains(this.key)
      ? undefined
      : this.parent.path?.concat(this.key);
  }

  /** Returns the watched keys that exist, with their values. */
  watched(): Dict {
    const keys = Array.from(this.#watched?.iterate() ?? []).filter((key) => this.has(key));
    return new Dict(keys.map((key) => [key, super.get(key)!]));
  }

  override get(key: Value): Value | undefined {
    const value = super.get(key);
    if (typeof value === "object") this.#handOut(key, value);
    return value;
  }

  override values(): IterableIterator<Value> {
    return Iterator.from(this.entries()).map(([, value]) => value);
  }

  override entries(): IterableIterator<[Value, Value]> {
    for (const [key, value] of super.entries()) this.#handOut(key, value);
    return super.entries();
  }

  override set(key: Value, value: Value): this {
    if (super.get(key) !== value) this.#watch(key);
    return super.set(key, value);
  }

  override delete(key: Value): boolean {
    this.#watch(key);
    return super.delete(key);
  }

  override clear(): void {
    for (const key of this.iterate()) this.delete(key);
  }

  #handOut(key: Value, value: Value): void {
    const reportsItself = value instanceof SharedDict && !this.#watched?.contains(key);
    if (reportsItself) return;
    if (Array.isArray(value) || value instanceof Dict || value instanceof PySet) this.#watch(key);
  }

  #watch(key: Value): void {
    this.touched.add(this);
    if ((this.#watched ??= new PySet([])).contains(key)) return;
    this.#watched.add(key);
    const value = super.get(key);
    this.known ??= new Dict();
    // A dict that has reported for itself may hold changes that are not handed on yet.
    if (value instanceof SharedDict) this.known.set(key, new PySet([]));
    else if (value !== undefined) this.known.set(key, snapshotOf(value));
  }
}

/** Returns a copy that shares no container with the value. */
export function snapshotOf(value: Value): Value {
  if (Array.isArray(value)) return value.map(snapshotOf);
  if (value instanceof PySet) return new PySet(value.iterate());
  if (!(value instanceof Dict)) return value;
  return new Dict(Array.from(value.entries(), ([key, item]) => [key, snapshotOf(item)] as const));
}
