/**
 * The latest result for each resource, for as long as its inputs stay equal. Unlike the cache it
 * hashes nothing: inputs that are the same objects as before cost no time at all.
 */
export class Memory<Value> {
  readonly #entries = new Map<string, { inputs: readonly unknown[]; value: Value }>();

  /** `inputs` are plain data. */
  recall(id: string, inputs: readonly unknown[]): Value | undefined {
    const entry = this.#entries.get(id);
    if (!entry || !isAlike(entry.inputs, inputs)) return undefined;
    entry.inputs = inputs;
    return entry.value;
  }

  keep(id: string, inputs: readonly unknown[], value: Value): Value {
    this.#entries.set(id, { inputs, value });
    return value;
  }
}

/** Unlike `sameData`, it never looks inside a part that both sides share. */
function isAlike(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return false;
  if (Array.isArray(a) && Array.isArray(b)) {
    return a.length === b.length && a.every((item, at) => isAlike(item, b[at]));
  }
  const [ours, theirs] = [a, b] as Record<string, unknown>[];
  for (const key in ours) if (!isAlike(ours[key], theirs[key])) return false;
  for (const key in theirs) if (!(key in ours)) return false;
  return true;
}
