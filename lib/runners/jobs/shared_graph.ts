import type { Dialect } from "../../adapters/mod.ts";
import { type DataRecord, Dict, equals, PySet, toValue, type Value } from "../../python/mod.ts";
import type { GraphChange } from "../protocol.ts";
import { pack, unpack } from "./packed_value.ts";

/**
 * One thread's `graph`. dbt's threads share one dict, and packages add keys to it to hand data from
 * a hook to the nodes and on to the last hook. So changes under such keys travel between threads.
 */
export class SharedGraph {
  readonly value: Dict;
  readonly #sections: ReadonlySet<Value>;
  /** The added keys as the other threads know them. It shares no container with `value`. */
  readonly #known = new Dict();

  constructor(sections: DataRecord, private readonly dialect: Dialect) {
    this.value = toValue(sections) as Dict;
    this.#sections = new Set(Object.keys(sections));
  }

  /** Returns what templates have changed since the last call. */
  takeChanges(): GraphChange[] {
    const added = new Dict([...this.value.entries()].filter(([key]) => !this.#sections.has(key)));
    return [...changesIn(this.#known, added, [])];
  }

  /** Makes another thread's change. */
  apply({ path, op, value }: GraphChange): void {
    const keys = unpack(path, this.dialect) as Value[];
    const key = keys.pop()!;
    // Both get the same leaves, which makes every later comparison quick.
    const given = value && unpack(value, this.dialect);
    for (const root of [this.value, this.#known]) {
      const parent = keys.reduce<Value | undefined>(
        (at, step) => at instanceof Dict ? at.get(step) : undefined,
        root,
      );
      if (!(parent instanceof Dict)) continue;
      if (given === undefined) parent.delete(key);
      else parent.set(key, COMBINE[op](parent.get(key), snapshotOf(given)));
    }
  }
}

type Combine = (old: Value | undefined, given: Value) => Value;

const COMBINE: Record<GraphChange["op"], Combine> = {
  set: (_old, given) => given,
  append(old, given): Value {
    if (!Array.isArray(old)) return given;
    for (const item of given as Value[]) old.push(item);
    return old;
  },
  // Two threads that each found a key missing have each made its container, and both count.
  add(old, given): Value {
    if (Array.isArray(old) && Array.isArray(given)) {
      return equals(old, given) ? old : COMBINE.append(old, given);
    }
    if (!(old instanceof Dict && given instanceof Dict)) return given;
    for (const [key, item] of given.entries()) old.set(key, COMBINE.add(old.get(key), item));
    return old;
  },
};

/** Lists how `live` differs from `known`, and brings `known` up to date. */
function* changesIn(known: Dict, live: Dict, keys: Value[]): Generator<GraphChange> {
  for (const key of known.iterate()) {
    if (live.has(key)) continue;
    known.delete(key);
    const path = pack([...keys, key]);
    if (path) yield { path, op: "set" };
  }
  for (const [key, now] of live.entries()) {
    const before = known.get(key);
    if (before === now) continue;
    if (before instanceof Dict && now instanceof Dict) {
      yield* changesIn(before, now, [...keys, key]);
      continue;
    }
    if (before !== undefined && equals(before, now)) continue;
    const grew = Array.isArray(before) && Array.isArray(now) &&
      equals(before, now.slice(0, before.length));
    const [path, value] = [pack([...keys, key]), pack(grew ? now.slice(before.length) : now)];
    if (!path || !value) continue;
    known.set(key, snapshotOf(now));
    yield { path, op: grew ? "append" : before === undefined ? "add" : "set", value };
  }
}

function snapshotOf(value: Value): Value {
  if (Array.isArray(value)) return value.map(snapshotOf);
  if (value instanceof PySet) return new PySet(value.iterate());
  if (!(value instanceof Dict)) return value;
  return new Dict(Array.from(value.entries(), ([key, item]) => [key, snapshotOf(item)] as const));
}
