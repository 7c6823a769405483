import {
  getAttr,
  getItem,
  isTruthy,
  type Optional,
  toList,
  toStr,
  Undefined,
  type Value,
} from "../../python/mod.ts";

/** Whether an argument was omitted, None or undefined. */
export function isAbsent(value: Optional): boolean {
  return value === undefined || value === null || value instanceof Undefined;
}

/** Returns an argument as text, or `null` when it was omitted or None. */
export function optionalText(value: Optional): string | null {
  return value === undefined || value === null ? null : toStr(value);
}

/** Returns a key of a mapping or an attribute of an object, since macros pass either. */
export function field(owner: Optional, name: string): Value {
  if (owner === undefined || isAbsent(owner)) return null;
  const value = getItem(owner, name) ?? getAttr(owner, name) ?? null;
  return value instanceof Undefined ? null : value;
}

/** Returns the items of a list as text. None counts as empty. */
export function textList(value: Value): string[] {
  return isTruthy(value) ? toList(value).map(toStr) : [];
}
