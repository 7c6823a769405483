import {
  add,
  checkSize,
  compare,
  equals,
  expectInt,
  hashKey,
  isMapping,
  isTruthy,
  length,
  lookUpItem,
  type MethodBody,
  NamedTuple,
  type Optional,
  PyIterator,
  sorted,
  textOf,
  toRepr,
  toStr,
  Tuple,
  typeName,
  Undefined,
  type Value,
  valueError,
} from "../../python/mod.ts";
import { attributeReader, itemsOf, listOf } from "./items.ts";

type Key = (item: Value) => Value;

/** Filters compare text without regard to case unless they are told otherwise. */
function folding(key: Key, caseSensitive: Optional): Key {
  if (isTruthy(caseSensitive)) return key;
  return (item) => {
    const value = key(item);
    return textOf(value)?.toLowerCase() ?? value;
  };
}

function orNothing(item: Value | undefined, which: string): Value {
  if (item !== undefined) return item;
  return new Undefined(which, { message: `There is no ${which} item: the sequence is empty` });
}

function extreme(value: Value, key: Key, direction: number): Value | undefined {
  let best: Value | undefined;
  for (const item of itemsOf(value)) {
    if (best === undefined || direction * compare(key(item), key(best)) > 0) best = item;
  }
  return best;
}

/** Returns the pairs of a filter's input, which must be a mapping. */
export function entriesFor(filter: string, value: Value): Iterable<[Value, Value]> {
  if (isMapping(value)) return value.entries();
  if (value instanceof Undefined) value.fail();
  throw valueError(`The filter "${filter}" needs a dict, not a value of type ${typeName(value)}`);
}

function* pairs(value: Value): Iterable<Value> {
  if (value instanceof Undefined) return;
  for (const pair of Array.from(entriesFor("items", value))) yield new Tuple(pair);
}

function* unique(value: Value, key: Key): Iterable<Value> {
  const seen = new Set();
  for (const item of itemsOf(value)) {
    const hash = hashKey(key(item));
    if (seen.has(hash)) continue;
    seen.add(hash);
    yield item;
  }
}

function* batches(value: Value, size: Value, filler: Value): Iterable<Value> {
  let batch: Value[] = [];
  for (const item of itemsOf(value)) {
    if (equals(batch.length, size)) {
      yield batch;
      batch = [];
    }
    batch.push(item);
  }
  if (batch.length === 0) return;
  const wanted = filler === null ? 0 : checkSize(expectInt(size, "The size of a batch"));
  while (batch.length < wanted) batch.push(filler);
  yield batch;
}

function* columns(value: Value, count: number, filler: Value): Iterable<Value> {
  if (count === 0) throw valueError("Cannot slice a sequence into 0 parts");
  const items = listOf(value);
  const size = Math.floor(items.length / count);
  const longer = items.length % count;
  for (let index = 0, start = 0; index < count; index++) {
    const column = items.slice(start, start += index < longer ? size + 1 : size);
    if (filler !== null && index >= longer) column.push(filler);
    yield column;
  }
}

function groups(value: Value, read: Key, key: Key): Value[] {
  const runs: Value[][] = [];
  for (const item of sorted(itemsOf(value), key)) {
    const run = runs.at(-1);
    if (run && equals(key(run[0]), key(item))) run.push(item);
    else runs.push([item]);
  }
  return runs.map((run) => new NamedTuple(["grouper", "list"], [read(run[0]), run]));
}

/** The filters that work on lists and other iterables, by signature. */
export const SEQUENCE_FILTERS: Record<string, MethodBody<Value>> = {
  "length()": (value) => length(value),
  "count()": (value) => length(value),
  "list()": (value) => listOf(value).slice(),
  "items()": (value) => new PyIterator(pairs(value)),
  "first()": (value) => {
    const [first] = itemsOf(value);
    return orNothing(first, "first");
  },
  "last()": (value) => {
    if (!(value instanceof PyIterator)) return orNothing(listOf(value).at(-1), "last");
    throw valueError('The filter "last" cannot read a generator', 'Put "| list" before it.');
  },
  "random()": (value) => {
    const size = length(value);
    const item = size > 0 ? lookUpItem(value, Math.floor(Math.random() * size)) : undefined;
    return orNothing(item, "random");
  },
  "reverse()": (value) => {
    const items = listOf(value).toReversed();
    if (typeof value === "string") return items.join("");
    return value instanceof PyIterator ? items : new PyIterator(items, "list_reverseiterator");
  },
  "dictsort(case_sensitive?, by?, reverse?)": (
    value,
    cased: Optional,
    by: Value = "key",
    reverse: Optional,
  ) => {
    if (by !== "key" && by !== "value") {
      throw valueError(`Cannot sort a dict by ${toRepr(by)}`, "Use 'key' or 'value'.");
    }
    const items = Array.from(entriesFor("dictsort", value), (pair) => new Tuple(pair));
    return sorted(
      items,
      folding(attributeReader(by === "key" ? 0 : 1, false), cased),
      isTruthy(reverse),
    );
  },
  "batch(linecount, fill_with?)": (value, size: Value, filler: Value = null) =>
    new PyIterator(batches(value, size, filler)),
  "slice(slices, fill_with?)": (value, count: Value, filler: Value = null) =>
    new PyIterator(columns(value, expectInt(count, "The number of slices"), filler)),
};

/** Returns those that can read an attribute of each item. */
export function attributeFilters(lenient: boolean): Record<string, MethodBody<Value>> {
  return {
    "join(d?, attribute?)": (value, separator: Value = "", attribute: Optional) => {
      const read = attributeReader(attribute, lenient);
      const glue = toStr(separator);
      const parts = listOf(value).map((item) => toStr(read(item)));
      checkSize(parts.reduce((size, part) => size + part.length + glue.length, 0));
      return parts.join(glue);
    },
    "sum(attribute?, start?)": (value, attribute: Optional, start: Value = 0) => {
      if (typeof start === "string") throw valueError("Cannot sum strings", 'Use "| join".');
      const read = attributeReader(attribute, lenient);
      return listOf(value).reduce((total, item) => add(total, read(item)), start);
    },
    "min(case_sensitive?, attribute?)": (value, cased: Optional, attribute: Optional) =>
      orNothing(
        extreme(value, folding(attributeReader(attribute, lenient), cased), -1),
        "smallest",
      ),
    "max(case_sensitive?, attribute?)": (value, cased: Optional, attribute: Optional) =>
      orNothing(extreme(value, folding(attributeReader(attribute, lenient), cased), 1), "largest"),
    "unique(case_sensitive?, attribute?)": (value, cased: Optional, attribute: Optional) =>
      new PyIterator(unique(value, folding(attributeReader(attribute, lenient), cased))),
    "sort(reverse?, case_sensitive?, attribute?)": (
      value,
      reverse: Optional,
      cased: Optional,
      attribute: Optional,
    ) => {
      const keys = (typeof attribute === "string" ? attribute.split(",") : [attribute])
        .map((part) => folding(attributeReader(part, lenient), cased));
      return sorted(itemsOf(value), (item) => keys.map((key) => key(item)), isTruthy(reverse));
    },
    "groupby(attribute, default?, case_sensitive?)": (
      value,
      attribute: Value,
      fallback: Optional,
      cased: Optional,
    ) => {
      const read = attributeReader(attribute, lenient, fallback);
      return groups(value, read, folding(read, cased));
    },
  };
}
