import { sameData } from "../graph/mod.ts";

/**
 * The latest result for each resource, for as long as its inputs stay equal. Unlike the cache it
 * hashes nothing: inputs that are the same objects as before cost no time at all.
 */
export class Memory<Value> {
  readonly #entries = new Map<string, { inputs: readonly unknown[]; value: Value }>();

  /** `inputs` are plain data. */
  recall(id: string, inputs: readonly unknown[]): Value | undefined {
    const entry = this.#entries.get(id);
    if (!entry || !sameData(entry.inputs, inputs)) return undefined;
    entry.inputs = inputs;
    return entry.value;
  }

  keep(id: string, inputs: readonly unknown[], value: Value): Value {
    this.#entries.set(id, { inputs, value });
    return value;
  }
}
