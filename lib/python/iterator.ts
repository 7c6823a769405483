import { PyObject, type Value, valueError } from "./object.ts";

/** Collecting an endless iterator must fail before memory does. */
const MAX_ITEMS = 10_000_000;

/** A Python iterator or generator: it is lazy, has no length and can be read once. */
export class PyIterator extends PyObject {
  readonly #source: Iterator<Value>;
  #taken = 0;

  constructor(items: Iterable<Value>, readonly typeName: string = "generator") {
    super();
    this.#source = items[Symbol.iterator]();
  }

  override iterate(): Iterable<Value> {
    // Without `return`, a loop that breaks leaves the rest for the next one.
    const next = (): IteratorResult<Value> => {
      if (++this.#taken <= MAX_ITEMS) return this.#source.next();
      throw valueError(
        `The iterator gave more than ${MAX_ITEMS.toLocaleString("en-US")} items`,
        "If it has no end, stop it with islice() or {% break %}.",
      );
    };
    return { [Symbol.iterator]: () => ({ next }) };
  }

  override toRepr(): string {
    return `<${this.typeName} object>`;
  }
}
