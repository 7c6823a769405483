import { didYouMean } from "../../errors/mod.ts";
import {
  defineFunction,
  Dict,
  type Kwargs,
  PyObject,
  Tuple,
  Undefined,
  type Value,
  valueError,
} from "../../python/mod.ts";
import { addCall } from "./locate.ts";
import { type RenderState, type Scope, stateOf } from "./scope.ts";

/** Carries a value out of a macro. It is no `Error`, so that no stack is captured. */
export class MacroReturn {
  constructor(readonly value: Value) {}
}

/** dbt's `return`. Compiled code that calls it as a statement returns directly instead. */
export const RETURN: Value = defineFunction("return", ["data"], (data: Value) => {
  throw new MacroReturn(data);
});

/** What a macro takes. It takes `caller`, `varargs` and `kwargs` if its body uses them. */
export interface MacroShape {
  /** Null for the body of a `call` block. */
  name: string | null;
  parameters: readonly string[];
  caller: boolean;
  varargs: boolean;
  kwargs: boolean;
}

/** The names that follow the parameters in a body's `values`, in order. */
export const IMPLICIT_PARAMETERS = ["caller", "varargs", "kwargs"] as const;

/** A compiled body. A parameter for which nothing was passed is `undefined` in `values`. */
export type MacroBody = (scope: Scope, state: RenderState, values: (Value | undefined)[]) => Value;

/** Runs a macro. */
export function invoke(
  shape: MacroShape,
  body: MacroBody,
  scope: Scope,
  args: Value[],
  kwargs: Kwargs,
): Value {
  const isPlain = kwargs.size === 0 && args.length <= shape.parameters.length &&
    !shape.varargs && !shape.kwargs;
  const values = isPlain ? args : bind(shape, args, kwargs);
  const state = stateOf(scope);
  const { site, log } = state;
  const outer = log?.call;
  state.enter();
  state.running.push(shape);
  if (log && shape.name !== null) log.call = { macro: shape.name, site, outer };
  try {
    return body(scope, state, values);
  } catch (thrown) {
    if (shape.name === null) throw thrown;
    if (thrown instanceof MacroReturn) return thrown.value;
    throw addCall(thrown, shape.name);
  } finally {
    state.leave();
    state.running.pop();
    state.site = site;
    if (log) log.call = outer;
  }
}

function bind(shape: MacroShape, args: Value[], kwargs: Kwargs): (Value | undefined)[] {
  const { parameters } = shape;
  const count = parameters.length;
  if (args.length > count && !shape.varargs) {
    const most = `${count} argument${count === 1 ? "" : "s"}`;
    throw valueError(`${describe(shape)} takes at most ${most}, but got ${args.length}`);
  }
  const values: (Value | undefined)[] = args.slice(0, count);
  while (values.length <= count) values.push(undefined);
  const spare = shape.kwargs ? new Dict() : undefined;
  for (const [name, value] of kwargs) {
    const index = parameters.indexOf(name);
    if (index >= args.length) values[index] = value;
    else if (name === "caller" && shape.caller) values[count] = value ?? undefined;
    else if (spare) spare.set(name, value);
    else throw surplusKeyword(shape, name);
  }
  values.push(shape.varargs ? new Tuple(args.slice(count)) : undefined, spare);
  return values;
}

function surplusKeyword(shape: MacroShape, name: string): Error {
  const macro = describe(shape);
  if (shape.parameters.includes(name)) return valueError(`${macro} got two values for "${name}"`);
  if (name === "caller") return valueError(`${macro} never uses caller(), so it takes no block`);
  return valueError(`${macro} has no parameter "${name}"`, didYouMean(name, shape.parameters));
}

function describe({ name }: MacroShape): string {
  return name === null ? 'The body of the "call" block' : `Macro "${name}"`;
}

/** The value of a parameter that has neither an argument nor a default. */
export function notPassed(name: string, lenient: boolean): Value {
  const message = name === "caller"
    ? 'There is no caller(), because the macro was not started by a "call" block'
    : `No argument was given for the parameter "${name}"`;
  return new Undefined(name, { message, lenient });
}

/** A macro, or the body of a `call` block, as a value. */
export class Macro extends PyObject {
  readonly typeName = "Macro";

  constructor(
    private readonly shape: MacroShape,
    private readonly body: MacroBody,
    private readonly scope: Scope,
    private readonly attribute?: (name: string) => Value | undefined,
  ) {
    super();
  }

  override call(args: Value[], kwargs: Kwargs): Value {
    return invoke(this.shape, this.body, this.scope, args, kwargs);
  }

  override getAttr(name: string): Value | undefined {
    const { shape } = this;
    switch (name) {
      case "name":
        return shape.name;
      case "arguments":
        return new Tuple(shape.parameters);
      case "caller":
        return shape.caller;
      case "catch_varargs":
        return shape.varargs;
      case "catch_kwargs":
        return shape.kwargs;
    }
    return this.attribute?.(name);
  }

  override toRepr(): string {
    return `<Macro ${this.shape.name === null ? "anonymous" : `'${this.shape.name}'`}>`;
  }
}
