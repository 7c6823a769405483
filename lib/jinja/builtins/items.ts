import {
  checkSize,
  iterate,
  lookUpItem,
  type Optional,
  Undefined,
  type Value,
} from "../../python/mod.ts";

/** An iterator can be endless, and reading it to its end would exhaust memory. */
const MAX_ITERATOR_ITEMS = 10_000_000;

/** Passes items on, and fails when there is no end to them. */
export function* bounded(items: Iterable<Value>): Iterable<Value> {
  let count = 0;
  for (const item of items) {
    checkSize(++count, MAX_ITERATOR_ITEMS);
    yield item;
  }
}

/** Returns the items of a value, read no further than they are asked for. */
export function itemsOf(value: Value): Iterable<Value> {
  const items = iterate(value);
  return Array.isArray(items) ? items : bounded(items);
}

/** Returns all items of a value. A list is returned itself. */
export function listOf(value: Value): readonly Value[] {
  const items = itemsOf(value);
  return Array.isArray(items) ? items : Array.from(items);
}

/**
 * Returns a reader for the `attribute` argument of filters: a key, or a path such as "a.0.b".
 * If `lenient`, as while a project is parsed, what is missing can be read further.
 */
export function attributeReader(
  attribute: Optional,
  lenient: boolean,
  fallback?: Value,
): (item: Value) => Value {
  if (attribute === undefined || attribute === null) return (item) => item;
  const path = typeof attribute === "string"
    ? attribute.split(".").map((part) => /^\d+$/.test(part) ? Number(part) : part)
    : [attribute];
  return (item) => {
    for (const key of path) {
      item = lookUpItem(item, key, lenient);
      if (item instanceof Undefined) item = fallback ?? item;
    }
    return item;
  };
}
