import type { RefArgs } from "../manifest/mod.ts";
import type { DataRecord } from "../python/mod.ts";

/** What a piece of code asks for when it is read at parse time. */
export interface Capture {
  refs: RefArgs[];
  sources: string[][];
  metrics: string[][];
  functions: string[][];
  /** The arguments of each `config()` call, with hooks under `pre-hook` and `post-hook`. */
  configCalls: DataRecord[];
  /** The ids of the macros that it calls itself. */
  macros: string[];
}

export function emptyCapture(): Capture {
  return { refs: [], sources: [], metrics: [], functions: [], configCalls: [], macros: [] };
}

/** Adds what `extra` depends on to `base`, and leaves its config out. */
export function withDependencies(base: Capture, extra: Capture): Capture {
  return {
    refs: [...base.refs, ...extra.refs],
    sources: [...base.sources, ...extra.sources],
    metrics: [...base.metrics, ...extra.metrics],
    functions: [...base.functions, ...extra.functions],
    configCalls: base.configCalls,
    macros: [...new Set([...base.macros, ...extra.macros])],
  };
}
