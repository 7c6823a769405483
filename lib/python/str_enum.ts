import { compareText } from "./code_points.ts";
import { formatValue } from "./formatting/format_value.ts";
import { STRING_METHODS } from "./methods/string.ts";
import { type Method, type Operator, PyObject, textOf, type Value } from "./object.ts";
import { add, modulo, multiply } from "./operators.ts";
import { contains, length } from "./protocols.ts";
import { toRepr } from "./repr.ts";
import { getItem, getSlice } from "./subscript.ts";

const TEXT_OPERATORS: Partial<Record<Operator, (a: Value, b: Value) => Value>> = {
  "+": add,
  "*": multiply,
  "%": modulo,
};

/** A member of an enum whose values are text. It acts as its text, and has a `name` and a `value`. */
export class StrEnum extends PyObject {
  constructor(readonly typeName: string, readonly name: string, private readonly text: string) {
    super();
  }

  override strValue(): string {
    return this.text;
  }

  override getAttr(name: string): Value | undefined {
    return name === "value" ? this.text : name === "name" ? this.name : undefined;
  }

  override findMethod(name: string): Method<StrEnum> | undefined {
    const method = STRING_METHODS.get(name);
    return method && ((self, args, kwargs) => method(self.text, args, kwargs));
  }

  override getItem(key: Value): Value | undefined {
    return getItem(this.text, key);
  }

  override slice(start: Value, stop: Value, step: Value): Value {
    return getSlice(this.text, start, stop, step);
  }

  override iterate(): Iterable<Value> {
    return this.text;
  }

  override length(): number {
    return length(this.text);
  }

  override contains(item: Value): boolean {
    return contains(this.text, item);
  }

  override arithmetic(operator: Operator, other: Value, reversed: boolean): Value | undefined {
    const apply = TEXT_OPERATORS[operator];
    return reversed ? apply?.(other, this.text) : apply?.(this.text, other);
  }

  override equals(other: Value): boolean {
    return textOf(other) === this.text;
  }

  override compare(other: Value): number | undefined {
    const text = textOf(other);
    return text === undefined ? undefined : compareText(this.text, text);
  }

  override hashKey(): string {
    return this.text;
  }

  override format(spec: string): string {
    return formatValue(this.text, spec);
  }

  override toStr(): string {
    return this.text;
  }

  override toRepr(): string {
    return `<${this.typeName}.${this.name}: ${toRepr(this.text)}>`;
  }
}

/**
 * Returns a function that gives the members of an enum. A member's name is its text in
 * PascalCase, unless `names` has another.
 */
export function strEnum(
  typeName: string,
  names: Readonly<Record<string, string>> = {},
): (text: string) => StrEnum {
  const pascal = (text: string): string =>
    text.replace(/(?:^|[-_ ])(.)/g, (_, letter) => letter.toUpperCase());
  return (text) =>
    new StrEnum(typeName, Object.hasOwn(names, text) ? names[text] : pascal(text), text);
}
