import { isIterable, type Kwargs, type Method, toStr, type Value } from "../../python/mod.ts";
import { listOf } from "./items.ts";
import { escapeHtml, markSafe, Markup } from "./markup.ts";

const isSafe = (value: Value): boolean => value instanceof Markup;

/** `~` where `autoescape` is on: one safe part has the others escaped. */
export function concatEscaping(parts: Value[]): Value {
  return parts.some(isSafe)
    ? new Markup(parts.map(escapeHtml).join(""))
    : parts.map(toStr).join("");
}

type Variant = (plain: Method<Value>, value: Value, args: Value[], kwargs: Kwargs) => Value;

const givingHtml: Variant = (plain, ...call) => markSafe(plain(...call));

/** The filters that act otherwise where `autoescape` is on. */
export const ESCAPING_FILTERS: ReadonlyMap<string, Variant> = new Map<string, Variant>([
  ["urlize", givingHtml],
  ["xmlattr", givingHtml],
  ["join", (plain, value, args, kwargs) => {
    const items = isIterable(value) ? listOf(value).slice() : [value];
    const glue = args[0] ?? kwargs.get("d") ?? "";
    if (![glue, ...items].some(isSafe)) return plain(items, args, kwargs);
    return new Markup(items.map(escapeHtml).join(escapeHtml(glue)));
  }],
  ["replace", (plain, value, args, kwargs) => {
    if (![value, ...args].some(isSafe)) return plain(value, args, kwargs);
    const escaped = args.map((argument, at) => at === 1 ? escapeHtml(argument) : argument);
    return markSafe(plain(escapeHtml(value), escaped, kwargs));
  }],
]);

/** Returns a filter as it acts where `autoescape` is on. */
export function escapingFilter(name: string, plain: Method<Value>): Method<Value> {
  return (...call) => ESCAPING_FILTERS.get(name)!(plain, ...call);
}
