import {
  add,
  call,
  callMethod,
  compare,
  contains,
  Dict,
  divide,
  equals,
  expectString,
  floorDivide,
  getSlice,
  isMapping,
  isTruthy,
  iterate,
  type Kwargs,
  lookUpAttr,
  lookUpItem,
  modulo,
  multiply,
  negate,
  NO_KWARGS,
  positive,
  power,
  subtract,
  toStr,
  Tuple,
  typeName,
  Undefined,
  type Value,
  valueError,
} from "../../python/mod.ts";
import { concatEscaping, escapingFilter } from "../builtins/autoescape.ts";
import { lookUpGlobal, NamespaceObject } from "../builtins/globals.ts";
import { listOf } from "../builtins/items.ts";
import { escapeHtml, markSafe, Markup } from "../builtins/markup.ts";
import type { Site } from "../source.ts";
import { locate } from "./locate.ts";
import { Loop } from "./loop.ts";
import { LoopGuard } from "./loop_guard.ts";
import { Macro, MacroReturn, notPassed, RETURN } from "./macro.ts";
import { NativeOutput } from "./native.ts";
import type { Write } from "./output_log.ts";
import type { RenderState, Scope } from "./scope.ts";

function resolve(scope: Scope, state: RenderState, name: string, lenient: boolean): Value {
  const value = scope.lookup(name);
  if (value !== undefined) return value;
  return lookUpGlobal(name, state.limits) ?? new Undefined(name, { lenient, known: scope });
}

function unassigned(name: string, lenient: boolean): Value {
  return new Undefined(name, { message: `"${name}" is used before it is set`, lenient });
}

function noElse(): Value {
  const message = 'The condition of this inline "if" is false, and it has no "else"';
  return new Undefined(undefined, { message });
}

/** Makes the Undefined that a filter returns as forgiving as the template's own. */
function soften(value: Value, lenient: boolean): Value {
  if (!lenient || !(value instanceof Undefined)) return value;
  return new Undefined(value.name, { ...value.options, lenient });
}

function sizeOf(value: Value): number {
  if (typeof value === "string" || Array.isArray(value)) return value.length;
  if (value instanceof Markup) return value.text.length;
  return value instanceof Tuple ? value.items.length : 0;
}

function sized(text: string, state: RenderState): string {
  state.checkSize(text.length);
  return text;
}

function concatIn(isEscaping: boolean, parts: Value[], state: RenderState): Value {
  const joined = concatEscaping(isEscaping ? parts : parts.map(toStr));
  state.checkSize(sizeOf(joined));
  return joined;
}

function written(
  text: string,
  writes: Write[] | undefined,
  state: RenderState,
  site: Site,
): string {
  if (writes) state.log!.add(writes, text, site);
  return text;
}

function finished(text: string, writes: Write[] | undefined, state: RenderState): string {
  state.checkSize(text.length);
  if (writes) state.log!.close(writes, text);
  return text;
}

function addWithin(left: Value, right: Value, state: RenderState): Value {
  state.checkSize(sizeOf(left) + sizeOf(right));
  return add(left, right);
}

function multiplyWithin(left: Value, right: Value, state: RenderState): Value {
  if (typeof right === "number") state.checkSize(sizeOf(left) * right);
  if (typeof left === "number") state.checkSize(sizeOf(right) * left);
  return multiply(left, right);
}

function unpack(value: Value, count: number): readonly Value[] {
  const items = listOf(value);
  if (items.length === count) return items;
  throw valueError(`Cannot unpack ${items.length} values into ${count} variables`);
}

function setField(target: Value, name: string, value: Value): void {
  if (target instanceof NamespaceObject) return target.set(name, value);
  throw valueError(
    `Cannot set the attribute "${name}" of a value of type ${typeName(target)}`,
    "Only what namespace() returns has attributes that can be set. For a dict, use update().",
  );
}

function spreadArguments(args: Value[], rest: Value): Value[] {
  return args.concat(listOf(rest));
}

function spreadKeywords(kwargs: Kwargs, rest: Value): Kwargs {
  if (rest instanceof Undefined) return rest.options.lenient ? kwargs : rest.fail();
  if (!isMapping(rest)) throw valueError(`** needs a dict, not a value of type ${typeName(rest)}`);
  for (const [key, value] of rest.entries()) {
    const name = expectString(key, "The name of a keyword argument");
    if (kwargs.has(name)) throw valueError(`The argument "${name}" is given twice`);
    kwargs.set(name, value);
  }
  return kwargs;
}

function* where(items: Iterable<Value>, accepts: (item: Value) => boolean): Iterable<Value> {
  for (const item of items) if (accepts(item)) yield item;
}

function locateInTemplate(thrown: unknown, site: Site): unknown {
  if (!(thrown instanceof MacroReturn)) return locate(thrown, site);
  return locate(valueError("return() can be used only inside a macro"), site);
}

function fail(message: string, hint?: string): never {
  throw valueError(message, hint);
}

/** All that compiled code can reach. */
export const OPERATIONS = Object.freeze({
  Dict,
  Loop,
  LoopGuard,
  Macro,
  Map,
  NativeOutput,
  NO_KWARGS,
  RETURN,
  Tuple,
  add: addWithin,
  call,
  callMethod,
  compare,
  concatIn,
  contains,
  divide,
  equals,
  escapeHtml,
  escapingFilter,
  fail,
  finished,
  floorDivide,
  getSlice,
  isTruthy,
  iterate,
  locate,
  locateInTemplate,
  lookUpAttr,
  lookUpItem,
  markSafe,
  modulo,
  multiply: multiplyWithin,
  negate,
  noElse,
  notPassed,
  positive,
  power,
  resolve,
  setField,
  sized,
  soften,
  spreadArguments,
  spreadKeywords,
  subtract,
  toStr,
  unassigned,
  unpack,
  where,
  written,
});

/** The name of something that compiled code can call. */
export type Operation = keyof typeof OPERATIONS;
