import {
  callMethod,
  Dict,
  formatValue,
  getAttr,
  getItem,
  isMapping,
  isNumber,
  type Kwargs,
  type Method,
  methodTable,
  type Operator,
  percentFormat,
  PyObject,
  StrSubclass,
  textOf,
  toList,
  toRepr,
  toStr,
  Tuple,
  type Value,
} from "../../python/mod.ts";
import { stripTags, unescapeHtml } from "./html_text.ts";

const ESCAPES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&#34;",
  "'": "&#39;",
};

/** Returns the text of a value as HTML. What is already safe HTML stays as it is. */
export function escapeHtml(value: Value): string {
  if (value instanceof Markup) return value.text;
  return toStr(value).replace(/[&<>"']/g, (character) => ESCAPES[character]);
}

/** Marks a text as safe HTML, or each text in a list or tuple. */
export function markSafe(value: Value): Value {
  if (typeof value === "string") return new Markup(value);
  if (value instanceof Tuple) return new Tuple(value.items.map(markSafe));
  return Array.isArray(value) ? value.map(markSafe) : value;
}

/** Safe HTML, as `safe`, `escape` and `tojson` give. It escapes the text that is joined to it. */
export class Markup extends StrSubclass {
  readonly typeName = "Markup";

  override findMethod(name: string): Method<Markup> | undefined {
    const own = METHODS.get(name);
    if (own || getAttr(this.text, name) === undefined) return own;
    return ({ text }, args, kwargs) => {
      const prepare = ARGUMENTS.get(name) ?? ((value) => value);
      const named: Kwargs = new Map(kwargs.entries().map(([key, it]) => [key, prepare(it, -1)]));
      return markSafe(callMethod(text, name, args.map(prepare), named));
    };
  }

  override getItem(key: Value): Value | undefined {
    const found = super.getItem(key);
    return found === undefined ? undefined : markSafe(found);
  }

  override slice(start: Value, stop: Value, step: Value): Value {
    return markSafe(super.slice(start, stop, step));
  }

  override arithmetic(operator: Operator, other: Value, reversed: boolean): Value | undefined {
    if (operator === "%" && !reversed) return this.#fill(other);
    const operand = operator === "+" && textOf(other) !== undefined ? escapeHtml(other) : other;
    const result = super.arithmetic(operator, operand, reversed);
    return result === undefined ? undefined : markSafe(result);
  }

  #fill(values: Value): Markup {
    const escaped = values instanceof Tuple
      ? new Tuple(values.items.map(escaping))
      : isMapping(values) && !/%[sra]/.test(this.text)
      ? new Dict(Array.from(values.entries(), ([key, value]) => [key, escaping(value)]))
      : escaping(values);
    return new Markup(percentFormat(this.text, escaped));
  }

  override toRepr(): string {
    return `Markup(${toRepr(this.text)})`;
  }
}

const METHODS: ReadonlyMap<string, Method<Markup>> = methodTable<Markup>({
  "escape(s)": (_, value: Value) => new Markup(escapeHtml(value)),
  "unescape()": ({ text }) => unescapeHtml(text),
  "striptags()": ({ text }) => stripTags(text),
});

/** How the methods that put their arguments into the text escape them. */
const ARGUMENTS = new Map<string, (value: Value, position: number) => Value>([
  ["join", (items) => toList(items).map(escapeHtml)],
  ["replace", (value, position) => position === 1 ? escapeHtml(value) : value],
  ["format", escaping],
  ["format_map", escaping],
]);

function escaping(value: Value): Value {
  return isNumber(value) ? value : new Escaping(value);
}

/** Stands for a value in a format string, and escapes whatever text is made of it. */
class Escaping extends PyObject {
  readonly typeName = "str";

  constructor(private readonly value: Value) {
    super();
  }

  override getAttr(name: string): Value | undefined {
    const found = getAttr(this.value, name);
    return found === undefined ? undefined : escaping(found);
  }

  override getItem(key: Value): Value | undefined {
    const found = getItem(this.value, key);
    return found === undefined ? undefined : escaping(found);
  }

  override format(spec: string): string {
    return escapeHtml(formatValue(this.value, spec));
  }

  override toStr(): string {
    return escapeHtml(this.value);
  }

  override toRepr(): string {
    return escapeHtml(toRepr(this.value));
  }
}
