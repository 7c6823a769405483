import {
  defineFunction,
  equals,
  Namespace,
  PyObject,
  toList,
  toStr,
  Tuple,
  typeName,
  Undefined,
  type Value,
  valueError,
} from "../python/mod.ts";

/** `validation.any[a, b]` or `validation.any(a, b)`: a validator that takes only those values. */
class AnyOf extends PyObject {
  readonly typeName = "function";

  override call(choices: Value[]): Value {
    return defineFunction("validator", ["value"], (value: Value) => {
      if (choices.some((choice) => accepts(choice, value))) return null;
      throw valueError(
        `The value "${toStr(value)}" is not one of ${choices.map(toStr).join(", ")}`,
      );
    });
  }

  override getItem(key: Value): Value {
    return this.call(key instanceof Tuple ? toList(key) : [key]);
  }
}

function accepts(choice: Value, value: Value): boolean {
  // Projects name Python types here, such as `basestring`, which templates do not have.
  if (choice instanceof Undefined) return true;
  const isType = typeName(choice) === "type" && toStr(choice).includes(`'${typeName(value)}'`);
  return isType || equals(choice, value);
}

/** The `validation` variable. */
export const VALIDATION: Value = new Namespace("validation", { any: new AnyOf() });
