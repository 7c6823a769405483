import { didYouMean } from "../../errors/mod.ts";
import {
  bindArguments,
  expectString,
  getAttr,
  isTruthy,
  type Kwargs,
  type Method,
  type MethodBody,
  methodTable,
  type Optional,
  PyIterator,
  toRepr,
  toStr,
  Undefined,
  type Value,
  valueError,
} from "../../python/mod.ts";
import { HTML_FILTERS } from "./html_filters.ts";
import { attributeReader, itemsOf } from "./items.ts";
import { markSafe, Markup } from "./markup.ts";
import { NUMBER_FILTERS } from "./number_filters.ts";
import { attributeFilters, SEQUENCE_FILTERS } from "./sequence_filters.ts";
import { TEXT_FILTERS } from "./text_filters.ts";
import { VALUE_TESTS } from "./value_tests.ts";

/** Filters or tests by name. */
export type BuiltIns = ReadonlyMap<string, Method<Value>>;

/** Returns a function that applies the filter or test that `args` start with. */
function named(kind: "filter" | "test", [name, ...args]: Value[], kwargs: Kwargs) {
  const table = kind === "filter" ? FILTERS : TESTS;
  const builtIn = typeof name === "string" ? table.get(name) : undefined;
  return (item: Value): Value => {
    if (builtIn) return builtIn(item, args, kwargs);
    const hint = didYouMean(toStr(name), table.keys());
    throw valueError(`There is no ${kind} named ${toRepr(name)}`, hint);
  };
}

function* map(value: Value, args: Value[], kwargs: Kwargs, lenient: boolean): Iterable<Value> {
  if (!isTruthy(value)) return;
  const convert = args.length > 0
    ? named("filter", args, kwargs)
    : mappedAttribute(kwargs, lenient);
  for (const item of itemsOf(value)) yield convert(item);
}

function mappedAttribute(kwargs: Kwargs, lenient: boolean): (item: Value) => Value {
  // Called for its check of the names.
  bindArguments("map", ["attribute", "default?"], [], kwargs);
  return attributeReader(kwargs.get("attribute"), lenient, kwargs.get("default"));
}

function selecting(keep: boolean, byAttribute: boolean, lenient = false) {
  function* select(value: Value, args: Value[], kwargs: Kwargs): Iterable<Value> {
    if (!isTruthy(value)) return;
    if (byAttribute && args.length === 0) throw valueError("The name of an attribute is missing");
    const read = attributeReader(byAttribute ? args[0] : undefined, lenient);
    const rest = byAttribute ? args.slice(1) : args;
    const test = rest.length > 0 ? named("test", rest, kwargs) : isTruthy;
    for (const item of itemsOf(value)) if (test(read(item)) === keep) yield item;
  }
  return (value: Value, args: Value[], kwargs: Kwargs): Value =>
    new PyIterator(select(value, args, kwargs));
}

function orDefault(value: Value, fallback: Value = "", ifFalse: Optional): Value {
  return value instanceof Undefined || (isTruthy(ifFalse) && !isTruthy(value)) ? fallback : value;
}

function readingFilters(lenient: boolean): Record<string, MethodBody<Value>> {
  return {
    ...attributeFilters(lenient),
    "map(*args, **kwargs)": (value, args: Value[], kwargs: Kwargs) =>
      new PyIterator(map(value, args, kwargs, lenient)),
    "selectattr(*args, **kwargs)": selecting(true, true, lenient),
    "rejectattr(*args, **kwargs)": selecting(false, true, lenient),
  };
}

/** Returns the named filters in a form that gives safe HTML for safe HTML. */
function keepingSafety(
  filters: Record<string, MethodBody<Value>>,
  names: RegExp,
): Record<string, MethodBody<Value>> {
  return Object.fromEntries(
    Object.entries(filters).filter(([name]) => names.test(name)).map(([name, body]) => [
      name,
      (value: Value, ...args: Optional[]) =>
        value instanceof Markup ? markSafe(body(value.text, ...args)) : body(value, ...args),
    ]),
  );
}

/** The filters that act otherwise in a lenient render. */
export const LENIENT_FILTERS: BuiltIns = methodTable<Value>(readingFilters(true));

/** Jinja's filters and dbt's. */
export const FILTERS: BuiltIns = methodTable<Value>({
  ...TEXT_FILTERS,
  ...NUMBER_FILTERS,
  ...SEQUENCE_FILTERS,
  ...keepingSafety(TEXT_FILTERS, /^(?:string|upper|lower|capitalize|trim|center|indent)\(/),
  ...keepingSafety(SEQUENCE_FILTERS, /^reverse\(/),
  ...HTML_FILTERS,
  ...readingFilters(false),
  "default(default_value?, boolean?)": orDefault,
  "d(default_value?, boolean?)": orDefault,
  "attr(name)": (value, name: Value) => {
    const found = getAttr(value, expectString(name, "The name of an attribute"));
    return found === undefined ? new Undefined(name, { owner: value }) : found;
  },
  "select(*args, **kwargs)": selecting(true, false),
  "reject(*args, **kwargs)": selecting(false, false),
  "is_list()": (value) => Array.isArray(value),
  // These act only in a native render, where the compiler puts the conversion in their place.
  "as_bool()": (value) => value,
  "as_native()": (value) => value,
  "as_number()": (value) => value,
  "as_text()": (value) => value,
});

/** Jinja's tests. Each returns a bool. */
export const TESTS: BuiltIns = methodTable<Value>({
  ...VALUE_TESTS,
  "filter()": (name) => typeof name === "string" && FILTERS.has(name),
  "test()": (name) => typeof name === "string" && TESTS.has(name),
});
