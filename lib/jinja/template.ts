import { type Kwargs, NO_KWARGS, type PyObject, type Value } from "../python/mod.ts";
import { decodeMacro, encodeMacro } from "./compiler/precompiled.ts";
import { Program } from "./compiler/program.ts";
import { emitTemplate, emitTopLevelMacro } from "./compiler/statements.ts";
import type { Limits } from "./limits.ts";
import { locate } from "./runtime/locate.ts";
import { invoke, Macro, type MacroBody, type MacroShape } from "./runtime/macro.ts";
import { type RenderState, type Scope, stateOf } from "./runtime/scope.ts";
import { errorAt, type Source } from "./source.ts";
import type { Ast, NodeOf } from "./syntax/ast.ts";
import { astOf } from "./syntax/parse_template.ts";

/** A compiled template. It holds nothing of any scope, so one serves any number of renders. */
export interface Template {
  readonly ast: Ast;
  render(scope: Scope): string;
  /**
   * Renders as dbt renders YAML values: a template with one output gives that value, not its
   * text, and `as_bool`, `as_number` and `as_native` read text as a Python literal.
   */
  renderNative(scope: Scope): Value;
}

/** A compiled macro, generic test or materialization. */
export interface CompiledMacro {
  /** What stands for it in `RenderState.running`. */
  readonly shape: MacroShape;
  /** Returns what the macro passes to `return()`, or else its output. */
  call(scope: Scope, args: Value[], kwargs?: Kwargs): Value;
  /** Returns the macro as a value that templates can call. `attribute` adds to Jinja's own. */
  bind(scope: Scope, attribute?: (name: string) => Value | undefined): PyObject;
}

type Renderer<T> = (scope: Scope, state: RenderState) => T;

/**
 * Parses a template, unless it is given parsed. Its code is generated on the first render.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 *
 * const template = compileTemplate({ path: "a.sql", text: "select {{ n + 1 }}" });
 * assert.equal(template.render({ lookup: (name) => name === "n" ? 1 : undefined }), "select 2");
 * ```
 */
export function compileTemplate(source: Source | Ast, limits?: Partial<Limits>): Template {
  return new CompiledTemplate(astOf(source, limits));
}

/** Compiles the first `macro`, `test` or `materialization` block of a source. */
export function compileMacro(source: Source | Ast, limits?: Partial<Limits>): CompiledMacro {
  const ast = astOf(source, limits);
  const definition = macroIn(ast);
  return generate(ast, (program) => {
    const [shape, code] = emitTopLevelMacro(definition, program);
    return macroOf(shape, program.link(code));
  });
}

/** Returns a text from which {@linkcode linkMacro} makes the macro without parsing it again. */
export function precompileMacro(source: Source): string {
  return encodeMacro(...emitMacro(source));
}

/** Gives what {@linkcode compileMacro} would for `source`, from its precompiled text. */
export function linkMacro(precompiled: string, source: Source): CompiledMacro {
  return macroOf(...decodeMacro(precompiled, source, () => emitMacro(source)[2]));
}

function emitMacro(source: Source | Ast, limits?: Partial<Limits>): [MacroShape, string, Program] {
  const ast = astOf(source, limits);
  const definition = macroIn(ast);
  return generate(ast, (program) => [...emitTopLevelMacro(definition, program), program]);
}

function macroOf(shape: MacroShape, body: MacroBody): CompiledMacro {
  return {
    shape,
    call: (scope, args, kwargs = NO_KWARGS) => invoke(shape, body, scope, args, kwargs),
    bind: (scope, attribute) => new Macro(shape, body, scope, attribute),
  };
}

/** Returns the first macro that a template defines. */
export function macroIn({ source, body }: Ast): NodeOf<"macro"> {
  const definition = body.find((node) => node.kind === "macro");
  if (definition) return definition;
  throw errorAt(source, { start: 0, end: 0 }, "Expected a macro, a test or a materialization");
}

function generate<T>({ source }: Ast, emit: (program: Program) => T): T {
  const span = { start: 0, end: 0 };
  try {
    return emit(new Program(source, span));
  } catch (error) {
    throw locate(error, { source, span });
  }
}

class CompiledTemplate implements Template {
  #text: Renderer<string> | undefined;
  #native: Renderer<Value> | undefined;

  constructor(readonly ast: Ast) {}

  render(scope: Scope): string {
    return run(this.#text ??= this.#generate(false), scope);
  }

  renderNative(scope: Scope): Value {
    return run(this.#native ??= this.#generate(true), scope);
  }

  #generate<T>(isNative: boolean): Renderer<T | string> {
    const { body, source } = this.ast;
    if (body.every((node) => node.kind === "text")) {
      const text = body.map((node) => node.text).join("");
      const writes = body.map((span) => ({ text: span.text, site: { source, span }, after: 0 }));
      return (_, { log }) => {
        log?.close(writes, text);
        return text;
      };
    }
    return generate(this.ast, (program) => program.link(emitTemplate(body, program, isNative)));
  }
}

function run<T>(renderer: Renderer<T>, scope: Scope): T {
  const state = stateOf(scope);
  const { site } = state;
  state.enter();
  try {
    return renderer(scope, state);
  } finally {
    state.leave();
    state.site = site;
  }
}
