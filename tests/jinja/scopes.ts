import assert from "node:assert/strict";
import { type ErrorReport, SluiceError } from "../../lib/errors/mod.ts";
import {
  compileMacro,
  compileTemplate,
  extractBlocks,
  RETURN,
  type Scope,
} from "../../lib/jinja/mod.ts";
import type { Value } from "../../lib/python/mod.ts";

/** What a test's scope holds besides `return`. */
export interface ScopeOptions extends Omit<Scope, "lookup"> {
  /** The text of a file of macros, "macros.sql". */
  macros?: string;
  values?: Record<string, Value>;
}

/** Builds a scope in which macros and values are found by name. */
export function scopeWith({ macros = "", values = {}, ...settings }: ScopeOptions = {}): Scope {
  const known = new Map(Object.entries({ return: RETURN, ...values }));
  const blocks = extractBlocks({ path: "macros.sql", text: macros }, ["macro"]);
  const scope: Scope = {
    ...settings,
    lookup(name) {
      const block = !known.has(name) && blocks.find((block) => block.name === name);
      if (block) known.set(name, compileMacro(block).bind(scope));
      return known.get(name);
    },
  };
  return scope;
}

/** Renders `text` as the file "model.sql". */
export function render(text: string, options?: ScopeOptions): string {
  return compileTemplate({ path: "model.sql", text }, options?.limits).render(scopeWith(options));
}

/** Returns the report of the error that `action` must throw. */
export function reportFrom(action: () => unknown): ErrorReport {
  try {
    action();
  } catch (error) {
    if (error instanceof SluiceError) return error.report;
    throw error;
  }
  assert.fail("Expected an error");
}
