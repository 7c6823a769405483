import {
  callMethod,
  Dict,
  type Method,
  PyObject,
  textOf,
  toRepr,
  toStr,
  type Value,
} from "../python/mod.ts";

const WHOLE_DICT_METHODS: ReadonlySet<string> = new Set(["keys", "values", "items", "copy"]);
const WRITING_METHODS: ReadonlySet<string> = new Set(["update", "setdefault"]);

/** A dict whose values are made when they are asked for. It keeps what is written, unless `define` does. */
export class LazyMapping extends PyObject {
  readonly typeName = "dict";
  #written?: Map<string, Value>;

  constructor(
    private readonly names: () => Iterable<string>,
    private readonly find: (name: string) => Value | undefined,
    private readonly define?: (name: string, value: Value) => void,
  ) {
    super();
  }

  override getItem(key: Value): Value | undefined {
    const name = textOf(key);
    if (name === undefined) return undefined;
    return this.#written?.has(name) ? this.#written.get(name) : this.find(name);
  }

  override contains(key: Value): boolean {
    return this.getItem(key) !== undefined;
  }

  override iterate(): Set<string> {
    return new Set([...this.names(), ...this.#written?.keys() ?? []]);
  }

  override length(): number {
    return this.iterate().size;
  }

  override isTruthy(): boolean {
    return true;
  }

  override entries(): [Value, Value][] {
    return Array.from(this.iterate(), (name) => [name, this.getItem(name) ?? null]);
  }

  override findMethod(name: string): Method<LazyMapping> | undefined {
    if (name === "get") {
      return (self, [key, fallback = null]) => {
        const found = self.getItem(key);
        return found === undefined ? fallback : found;
      };
    }
    if (WRITING_METHODS.has(name)) {
      return (self, args, kwargs) => {
        const present = name === "setdefault" ? self.getItem(args[0]) : undefined;
        if (present !== undefined) return present;
        const written = new Dict();
        const result = callMethod(written, name, args, kwargs);
        for (const [key, value] of written.entries()) self.#write(toStr(key), value);
        return result;
      };
    }
    if (!WHOLE_DICT_METHODS.has(name)) return undefined;
    return (self, args, kwargs) => callMethod(new Dict(self.entries()), name, args, kwargs);
  }

  #write(name: string, value: Value): void {
    if (this.define) this.define(name, value);
    else (this.#written ??= new Map()).set(name, value);
  }

  override toRepr(): string {
    return toRepr(Array.from(this.iterate()));
  }
}
