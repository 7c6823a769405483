import { optionalInt } from "./expect.ts";
import { type Value, valueError } from "./object.ts";

/** Resolves the bounds of a slice against a length, as Python's `slice.indices` does. */
export function sliceIndexes(
  size: number,
  start: Value,
  stop: Value,
  step: Value,
): [start: number, stop: number, step: number] {
  const stride = optionalInt(step, "A slice's step", 1);
  if (stride === 0) throw valueError("A slice's step cannot be zero");
  const [lowest, highest] = stride > 0 ? [0, size] : [-1, size - 1];
  const resolve = (bound: Value, fallback: number): number => {
    if (bound === null) return fallback;
    const index = optionalInt(bound, "A slice's bound", 0);
    return index < 0 ? Math.max(index + size, lowest) : Math.min(index, highest);
  };
  return stride > 0
    ? [resolve(start, lowest), resolve(stop, highest), stride]
    : [resolve(start, highest), resolve(stop, lowest), stride];
}

/** Python's `items[start:stop:step]`. */
export function sliceItems<T>(items: ArrayLike<T>, start: Value, stop: Value, step: Value): T[] {
  const [from, to, stride] = sliceIndexes(items.length, start, stop, step);
  const result: T[] = [];
  for (let at = from; stride > 0 ? at < to : at > to; at += stride) result.push(items[at]);
  return result;
}

/** Python's `items[key]`, or `undefined` when the key is no index or out of range. */
export function itemAt<T>(items: ArrayLike<T>, key: Value): T | undefined {
  if (typeof key === "boolean") return items[Number(key)];
  return typeof key === "number" ? items[key < 0 ? key + items.length : key] : undefined;
}
