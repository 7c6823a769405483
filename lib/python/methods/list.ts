import { equals, sorted } from "../comparison.ts";
import { expectInt, optionalInt } from "../expect.ts";
import { checkSize } from "../size_limit.ts";
import { methodTable, type Optional } from "../function.ts";
import { type Method, type Value, valueError } from "../object.ts";
import { call, isTruthy, toList } from "../protocols.ts";
import type { Range } from "../range.ts";
import { toRepr } from "../repr.ts";
import { sliceIndexes } from "../slices.ts";
import type { Tuple } from "../tuple.ts";

const MAX_EXTENDED_ITEMS = 10_000_000;

function indexOf(
  items: readonly Value[],
  wanted: Value,
  start: Optional = null,
  stop: Optional = null,
): number {
  const [from, to] = sliceIndexes(items.length, start, stop, null);
  for (let at = from; at < to; at++) if (equals(items[at], wanted)) return at;
  throw valueError(`${toRepr(wanted)} is not among the items`);
}

function countOf(items: readonly Value[], wanted: Value): number {
  return items.filter((item) => equals(item, wanted)).length;
}

/** The methods of `list`. */
export const LIST_METHODS: ReadonlyMap<string, Method<Value[]>> = methodTable<Value[]>({
  "append(object)": (self, item: Value) => {
    self.push(item);
    return null;
  },
  "extend(iterable)": (self, iterable: Value) => {
    const items = toList(iterable);
    checkSize(self.length + items.length, MAX_EXTENDED_ITEMS);
    for (const item of items) self.push(item);
    return null;
  },
  "insert(index, object)": (self, index: Value, item: Value) => {
    self.splice(expectInt(index, "The index"), 0, item);
    return null;
  },
  "pop(index?)": (self, index: Optional) => {
    const at = optionalInt(index, "The index", -1);
    if (at >= -self.length && at < self.length) return self.splice(at, 1)[0];
    throw valueError(`Cannot pop index ${at} from a list of ${self.length} items`);
  },
  "remove(value)": (self, item: Value) => {
    self.splice(indexOf(self, item), 1);
    return null;
  },
  "clear()": (self) => {
    self.length = 0;
    return null;
  },
  "reverse()": (self) => {
    self.reverse();
    return null;
  },
  "sort(key?, reverse?)": (self, key: Optional = null, reverse: Optional) => {
    const keyOf = key === null ? undefined : (item: Value): Value => call(key, [item]);
    sorted(self, keyOf, isTruthy(reverse)).forEach((item, at) => self[at] = item);
    return null;
  },
  "copy()": (self) => self.slice(),
  "index(value, start?, stop?)": indexOf,
  "count(value)": countOf,
});

/** The methods of `tuple` and `range`. */
export const SEQUENCE_METHODS: ReadonlyMap<string, Method<Tuple | Range>> = methodTable({
  "index(value, start?, stop?)": (self, item: Value, start: Optional, stop: Optional) =>
    indexOf(toList(self), item, start, stop),
  "count(value)": (self, item: Value) => countOf(toList(self), item),
});
