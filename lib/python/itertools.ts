import { expectInt, optionalInt } from "./expect.ts";
import { checkSize } from "./size_limit.ts";
import { type FunctionBody, functionTable, type Optional } from "./function.ts";
import { PyIterator } from "./iterator.ts";
import { type PyObject, type Value, valueError } from "./object.ts";
import { add } from "./operators.ts";
import { call, isTruthy, iterate, toList } from "./protocols.ts";
import { Tuple } from "./tuple.ts";

const MAX_TUPLE_LENGTH = 1000;

function iteratorOf(value: Value): IteratorObject<Value> {
  return Iterator.from(iterate(value));
}

function size(value: Optional, what: string, fallback = 0): number {
  const number = optionalInt(value, what, fallback);
  if (number < 0) throw valueError(`${what} cannot be negative`);
  return number;
}

function* count(start: Optional = 0, step: Optional = 1): Generator<Value> {
  for (let value = start;; value = add(value, step)) yield value;
}

function* cycle(iterable: Value): Generator<Value> {
  const seen: Value[] = [];
  for (const item of iterate(iterable)) {
    seen.push(item);
    yield item;
  }
  while (seen.length > 0) yield* seen;
}

function* repeat(item: Value, times: Optional): Generator<Value> {
  for (let left = optionalInt(times, "times", Infinity); left > 0; left--) yield item;
}

function* accumulate(iterable: Value, func: Optional = null, initial: Optional): Generator<Value> {
  let total: Optional = initial ?? undefined;
  if (total !== undefined) yield total;
  for (const item of iterate(iterable)) {
    if (total === undefined) total = item;
    else total = func === null ? add(total, item) : call(func, [total, item]);
    yield total;
  }
}

function* compress(data: Value, selectors: Value): Generator<Value> {
  const choices = iteratorOf(selectors);
  for (const item of iterate(data)) {
    const choice = choices.next();
    if (choice.done) return;
    if (isTruthy(choice.value)) yield item;
  }
}

function islice(iterable: Value, first: Value, second: Optional, third: Optional): Iterable<Value> {
  const [start, stop] = second === undefined ? [0, first] : [size(first, "The start"), second];
  const step = size(third, "The step", 1);
  if (step === 0) throw valueError("The step cannot be zero");
  return iteratorOf(iterable).take(size(stop, "The stop", Infinity)).drop(start)
    .filter((_, at) => at % step === 0);
}

function* zipLongest(iterables: Value[], fill: Optional = null): Generator<Value> {
  const sources = iterables.map(iteratorOf);
  for (;;) {
    const steps = sources.map((source) => source.next());
    if (steps.every((step) => step.done)) return;
    yield new Tuple(steps.map((step) => step.done ? fill : step.value));
  }
}

function tee(iterable: Value, copies: Optional): Tuple {
  const source = iteratorOf(iterable);
  const seen: Value[] = [];
  function* copy(): Generator<Value> {
    for (let at = 0;; at++) {
      if (at === seen.length) {
        const step = source.next();
        if (step.done) return;
        seen.push(step.value);
      }
      yield seen[at];
    }
  }
  const length = checkSize(size(copies, "n", 2), MAX_TUPLE_LENGTH);
  return new Tuple(Array.from({ length }, () => new PyIterator(copy(), "itertools._tee")));
}

/** Yields, in order, each way to pick one item from every pool that `allows` accepts. */
function* picks(
  pools: Value[][],
  allows: (index: number, earlier: number[]) => boolean,
  earlier: number[] = [],
): Generator<Value> {
  const pool = pools[earlier.length];
  if (!pool) return yield new Tuple(earlier.map((index, at) => pools[at][index]));
  for (const index of pool.keys()) {
    if (allows(index, earlier)) yield* picks(pools, allows, [...earlier, index]);
  }
}

function selections(
  allows: (index: number, earlier: number[]) => boolean,
): (iterable: Value, length: Optional) => Iterable<Value> {
  return (iterable, length) => {
    const pool = toList(iterable);
    const times = checkSize(size(length, "r", pool.length), MAX_TUPLE_LENGTH);
    return picks(Array(times).fill(pool), allows);
  };
}

function product(iterables: Value[], times: Optional = 1): Iterable<Value> {
  const pools = iterables.map(toList);
  const length = checkSize(pools.length * expectInt(times, "repeat"), MAX_TUPLE_LENGTH);
  return picks(Array.from({ length }, (_, at) => pools[at % pools.length]), () => true);
}

/** Like a `FunctionBody`, but it returns the items of an iterator. */
type Generating = (...args: Parameters<FunctionBody>) => Iterable<Value>;

const GENERATORS: Record<string, Generating> = {
  "count(start?, step?)": count,
  "cycle(iterable)": cycle,
  "repeat(object, times?)": repeat,
  "accumulate(iterable, func?, initial?)": accumulate,
  "chain(*iterables)": (iterables: Value[]) => iterables.values().flatMap(iteratorOf),
  "compress(data, selectors)": compress,
  "islice(iterable, start, stop?, step?)": islice,
  "starmap(function, iterable)": (func: Value, iterable: Value) =>
    iteratorOf(iterable).map((args) => call(func, toList(args))),
  "zip_longest(*iterables, fillvalue?)": zipLongest,
  "product(*iterables, repeat?)": product,
  "permutations(iterable, r?)": selections((index, earlier) => !earlier.includes(index)),
  "combinations(iterable, r)": selections((index, earlier) => index > (earlier.at(-1) ?? -1)),
  "combinations_with_replacement(iterable, r)": selections((index, earlier) =>
    index >= (earlier.at(-1) ?? 0)
  ),
};

/** The functions of `modules.itertools`, by name. */
export const ITERTOOLS: Readonly<Record<string, PyObject>> = functionTable({
  "tee(iterable, n?)": tee,
  ...Object.fromEntries(
    Object.entries(GENERATORS).map(([signature, generate]): [string, FunctionBody] => [
      signature,
      (...args) => new PyIterator(generate(...args), `itertools.${signature.split("(")[0]}`),
    ]),
  ),
});
