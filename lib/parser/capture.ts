import type { Capture } from "../context/mod.ts";

export { type Capture, emptyCapture } from "../context/mod.ts";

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
