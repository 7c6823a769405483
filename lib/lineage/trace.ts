/** One column of one model, seed, snapshot or source. */
export interface ColumnRef {
  /** A unique id. */
  node: string;
  column: string;
}

/** Where the values of an expression come from. */
export interface Trace {
  /** By `keyOf`. */
  sources: ReadonlyMap<string, ColumnRef>;
  /** Every value is that of a source, unchanged. */
  unchanged: boolean;
  /** `sources` are all that there are. */
  complete: boolean;
}

export const CONSTANT: Trace = { sources: new Map(), unchanged: false, complete: true };
export const UNKNOWN: Trace = { sources: new Map(), unchanged: false, complete: false };

export function keyOf({ node, column }: ColumnRef): string {
  return `${node}\0${column}`;
}

export function copyOf(source: ColumnRef): Trace {
  return { sources: new Map([[keyOf(source), source]]), unchanged: true, complete: true };
}

/** Returns the trace of a value that is computed from all of `inputs`. */
export function derivedFrom(inputs: readonly Trace[]): Trace {
  return { ...oneOf(inputs), unchanged: false };
}

/** Returns the trace of a value that is taken from any of `branches`, as in a union. */
export function oneOf(branches: readonly Trace[]): Trace {
  return {
    sources: new Map(branches.flatMap(({ sources }) => [...sources])),
    unchanged: branches.every(({ unchanged }) => unchanged),
    complete: branches.every(({ complete }) => complete),
  };
}
