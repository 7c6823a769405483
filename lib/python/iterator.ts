import { PyObject, type Value } from "./object.ts";

/** A Python iterator or generator: it is lazy, has no length and can be read once. */
export class PyIterator extends PyObject {
  readonly #source: Iterator<Value>;

  constructor(items: Iterable<Value>, readonly typeName: string = "generator") {
    super();
    this.#source = items[Symbol.iterator]();
  }

  override iterate(): Iterable<Value> {
    // Without `return`, a loop that breaks leaves the rest for the next one.
    const next = (): IteratorResult<Value> => this.#source.next();
    return { [Symbol.iterator]: () => ({ next }) };
  }

  override toRepr(): string {
    return `<${this.typeName} object>`;
  }
}
