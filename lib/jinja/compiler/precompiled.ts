import { Float } from "../../python/mod.ts";
import { FILTERS, LENIENT_FILTERS, TESTS } from "../builtins/filters.ts";
import type { MacroBody, MacroShape } from "../runtime/macro.ts";
import type { Site, Source, Span } from "../source.ts";
import { link, type Program } from "./program.ts";

const FUNCTIONS: Record<string, ReadonlyMap<string, unknown>> = {
  filter: FILTERS,
  lenient: LENIENT_FILTERS,
  test: TESTS,
};

/** A constant that JSON cannot hold is written as a list of its kind and its text. */
type Special = [kind: string, text: string];
type Precompiled = [MacroShape, code: string, constants: unknown[], siteCount: number];

/** Returns a macro's generated code and its tables as text. */
export function encodeMacro(shape: MacroShape, code: string, { tables }: Program): string {
  const { constants, sites } = tables;
  return JSON.stringify([shape, code, constants.map(encode), sites.length] satisfies Precompiled);
}

/**
 * Links what `encodeMacro` made of `source`. That text is run as code, so it must be Sluice's own.
 * Only an error needs the syntax at a site, and `compile` is then called to find it.
 */
export function decodeMacro(
  text: string,
  source: Source,
  compile: () => Program,
): [MacroShape, MacroBody] {
  const [shape, code, constants, length]: Precompiled = JSON.parse(text);
  let compiled: Program | undefined;
  const spanAt = (index: number): Span => (compiled ??= compile()).tables.sites[index].span;
  const sites = Array.from({ length }, (_, index) => new LateSite(source, index, spanAt));
  return [shape, link(code, constants.map(decode), sites)];
}

class LateSite implements Site {
  constructor(
    readonly source: Source,
    private readonly index: number,
    private readonly spanAt: (index: number) => Span,
  ) {}

  get span(): Span {
    return this.spanAt(this.index);
  }
}

function encode(value: unknown): unknown {
  if (value instanceof Float) return ["float", `${value.value}`] satisfies Special;
  if (typeof value === "bigint") return ["bigint", `${value}`] satisfies Special;
  for (const [kind, table] of typeof value === "function" ? Object.entries(FUNCTIONS) : []) {
    for (const [name, builtIn] of table) if (builtIn === value) return [kind, name];
  }
  if (value === undefined || typeof value === "function" || Array.isArray(value)) {
    throw new Error(`A macro with the constant ${value} cannot be compiled ahead of time`);
  }
  return value;
}

function decode(value: unknown): unknown {
  if (!Array.isArray(value)) return value;
  const [kind, text] = value as Special;
  if (kind === "float") return new Float(Number(text));
  return kind === "bigint" ? BigInt(text) : FUNCTIONS[kind].get(text);
}
