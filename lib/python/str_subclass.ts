import { compareText } from "./code_points.ts";
import { formatValue } from "./formatting/format_value.ts";
import { STRING_METHODS } from "./methods/string.ts";
import { type Method, type Operator, PyObject, textOf, type Value } from "./object.ts";
import { add, modulo, multiply } from "./operators.ts";
import { contains, length } from "./protocols.ts";
import { getItem, getSlice } from "./subscript.ts";

const TEXT_OPERATORS: Partial<Record<Operator, (a: Value, b: Value) => Value>> = {
  "+": add,
  "*": multiply,
  "%": modulo,
};

/** An instance of a subclass of `str`. It acts as its text, unless the subclass says otherwise. */
export abstract class StrSubclass extends PyObject {
  constructor(readonly text: string) {
    super();
  }

  override strValue(): string {
    return this.text;
  }

  override findMethod(name: string): Method<never> | undefined {
    const method = STRING_METHODS.get(name);
    return method && ((_, args, kwargs) => method(this.text, args, kwargs));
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
}
