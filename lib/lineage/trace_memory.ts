import { Memory } from "./memory.ts";
import { digestOfShape } from "./query_analyser.ts";
import type { Shape } from "./shape.ts";
import type { NodeTrace } from "./trace_project.ts";

/** The traces of an earlier pass. One holds while its resource and its parents' columns do. */
export class TraceMemory extends Memory<NodeTrace> {
  readonly #digests = new WeakMap<Shape, string>();

  /** Returns a text that changes with whatever a query can tell of a relation. */
  columnsOf(trace: NodeTrace | undefined): string | undefined {
    return trace && this.#digests.getOrInsertComputed(trace.shape, digestOfShape);
  }
}
