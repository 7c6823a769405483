import { type Method, PyObject, type Value } from "../object.ts";

export function findMethod(value: Value, name: string): Method<Value> | undefined {
  return value instanceof PyObject ? value.findMethod?.(name) as Method<Value> : undefined;
}
export function numberAttribute(_value: Value, _name: string): Value | undefined {
  return undefined;
}
