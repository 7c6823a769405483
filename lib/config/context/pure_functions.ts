import { SluiceError } from "../../errors/mod.ts";
import {
  Dict,
  expectString,
  functionTable,
  getItem,
  isIterable,
  isTruthy,
  iterate,
  jsonDumps,
  jsonLoads,
  type Optional,
  PyIterator,
  type PyObject,
  PySet,
  textOf,
  toList,
  toValue,
  Tuple,
  typeName,
  type Value,
  valueError,
} from "../../python/mod.ts";
import { dumpYaml } from "../yaml/dump_yaml.ts";
import { parseYaml } from "../yaml/parse_yaml.ts";

/** The functions of the base context that depend on their arguments alone. */
export const PURE_FUNCTIONS: Readonly<Record<string, PyObject>> = functionTable({
  "fromjson(string, default?)": (given: Value, fallback: Optional) => {
    const text = expectString(given, "The argument of fromjson()");
    return orElse(() => jsonLoads(text), fallback);
  },
  "tojson(value, default?, sort_keys?)": (value: Value, _: Optional, sortKeys: Optional) =>
    jsonDumps(value, { sortKeys: isTruthy(sortKeys ?? false) }),
  "toyaml(value, default?, sort_keys?)": (value: Value, fallback: Optional, sortKeys: Optional) =>
    dumpYaml(value, { sortKeys: isTruthy(sortKeys ?? false) }) ?? fallback ?? null,
  "set(value, default?)": (value: Value, fallback: Optional) =>
    orElse(() => new PySet(iterate(value)), fallback),
  "set_strict(value)": (value: Value) => new PySet(iterate(value)),
  "zip(*args, default?)": (lists: Value[], fallback: Optional) =>
    lists.every(isIterable) ? zip(lists) : fallback ?? null,
  "zip_strict(*args)": (lists: Value[]) => {
    const odd = lists.find((list) => !isIterable(list));
    if (odd === undefined) return zip(lists);
    throw valueError(`zip_strict() cannot iterate over a value of type ${typeName(odd)}`);
  },
  "diff_of_two_dicts(dict_a, dict_b)": diffOfTwoDicts,
  "local_md5(value)": (value: Value) => md5(expectString(value, "The argument of local_md5()")),
});

/** The body of `fromyaml`. */
export function fromYaml(given: Value, fallback: Optional, maxAliased?: number): Value {
  const text = textOf(given);
  if (text === undefined) return fallback ?? null;
  const options = { verbatim: true, maxAliased };
  return orElse(() => toValue(parseYaml({ path: "", text }, options).data), fallback);
}

function md5(text: string): string {
  // An import of node:crypto would slow the start of every worker, and few templates need it.
  const { createHash } = globalThis.process.getBuiltinModule("node:crypto");
  return createHash("md5").update(text).digest("hex");
}

function orElse(attempt: () => Value, fallback: Optional): Value {
  try {
    return attempt();
  } catch (thrown) {
    if (thrown instanceof SluiceError) return fallback ?? null;
    throw thrown;
  }
}

function zip(lists: Value[]): Value {
  const iterators = lists.map((list) => iterate(list)[Symbol.iterator]());
  function* rows(): Iterable<Value> {
    while (iterators.length > 0) {
      const row: Value[] = [];
      for (const iterator of iterators) {
        const step = iterator.next();
        if (step.done) return;
        row.push(step.value);
      }
      yield new Tuple(row);
    }
  }
  return new PyIterator(rows(), "zip");
}

/** Returns what the lists of `first` hold beyond those of `second`, whatever the letter case. */
function diffOfTwoDicts(first: Value, second: Value): Value {
  const fold = (text: Value) => expectString(text, "An item in diff_of_two_dicts()").toLowerCase();
  const listAt = (dict: Value, key: Value) => toList(getItem(dict, key) ?? null);
  const taken = new Map(
    toList(second).map((key) => [fold(key), new Set(listAt(second, key).map(fold))]),
  );
  const difference = new Dict();
  for (const key of iterate(first)) {
    const others = taken.get(fold(key));
    const rest = others && listAt(first, key).filter((item) => !others.has(fold(item)));
    if (!rest || rest.length > 0) difference.set(key, rest ?? getItem(first, key) ?? null);
  }
  return difference;
}
