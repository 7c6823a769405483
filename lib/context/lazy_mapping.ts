import {
  callMethod,
  Dict,
  type Method,
  PyObject,
  toRepr,
  toStr,
  type Value,
} from "../python/mod.ts";

const WHOLE_DICT_METHODS: ReadonlySet<string> = new Set(["keys", "values", "items", "copy"]);
const WRITING_METHODS: ReadonlySet<string> = new Set(["update", "setdefault"]);

/** A dict whose values are made when they are asked for. Without `define`, it is read-only. */
export class LazyMapping extends PyObject {
  readonly typeName = "dict";

  constructor(
    private readonly names: () => Iterable<string>,
    private readonly find: (name: string) => Value | undefined,
    private readonly define?: (name: string, value: Value) => void,
  ) {
    super();
  }

  override getItem(key: Value): Value | undefined {
    return typeof key === "string" ? this.find(key) : undefined;
  }

  override contains(key: Value): boolean {
    return this.getItem(key) !== undefined;
  }

  override iterate(): Iterable<string> {
    return new Set(this.names());
  }

  override length(): number {
    return new Set(this.names()).size;
  }

  override isTruthy(): boolean {
    return true;
  }

  override entries(): [Value, Value][] {
    return Array.from(this.iterate(), (name) => [name, this.find(name) ?? null]);
  }

  override findMethod(name: string): Method<LazyMapping> | undefined {
    if (name === "get") {
      return (self, [key, fallback = null]) => {
        const found = self.getItem(key);
        return found === undefined ? fallback : found;
      };
    }
    if (this.define && WRITING_METHODS.has(name)) {
      return (self, args, kwargs) => {
        const present = name === "setdefault" ? self.getItem(args[0]) : undefined;
        if (present !== undefined) return present;
        const written = new Dict();
        const result = callMethod(written, name, args, kwargs);
        for (const [key, value] of written.entries()) self.define!(toStr(key), value);
        return result;
      };
    }
    if (!WHOLE_DICT_METHODS.has(name)) return undefined;
    return (self, args, kwargs) => callMethod(new Dict(self.entries()), name, args, kwargs);
  }

  override toRepr(): string {
    return toRepr(Array.from(this.iterate()));
  }
}
