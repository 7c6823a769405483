import {
  Dict,
  type HashKey,
  type Method,
  methodTable,
  pairsOf,
  PyObject,
  toRepr,
  toStr,
  type Value,
} from "../../python/mod.ts";
import type { Policy } from "../contract/dialect.ts";

/** A relation's `path` or one of its policies: one value for each part of a name. */
class Parts extends PyObject {
  constructor(readonly typeName: string, readonly values: Dict) {
    super();
  }

  override getAttr(name: string): Value | undefined {
    return this.values.get(name);
  }

  override getItem(key: Value): Value | undefined {
    return this.values.get(key);
  }

  override entries(): Iterable<[Value, Value]> {
    return this.values.entries();
  }

  override findMethod(name: string): Method<Parts> | undefined {
    return METHODS.get(name);
  }

  override equals(other: Value): boolean {
    return other instanceof Parts && this.values.equals(other.values);
  }

  override hashKey(): HashKey {
    return `\0${this.toRepr()}`;
  }

  override toRepr(): string {
    const parts = Array.from(this.entries(), ([key, value]) => `${toStr(key)}=${toRepr(value)}`);
    return `${this.typeName}(${parts.join(", ")})`;
  }
}

function replaced(self: Parts, parts: Iterable<[Value, Value]>): Parts {
  return new Parts(self.typeName, new Dict([...self.entries(), ...parts]));
}

const METHODS = methodTable<Parts>({
  "get(key, default?)": (self, key: Value, fallback: Value = null) =>
    self.values.has(key) ? self.values.get(key) ?? null : fallback,
  "get_part(key)": (self, key: Value) => self.values.get(key) ?? null,
  "get_lowered_part(key)"(self, key: Value) {
    const part = self.values.get(key);
    return typeof part === "string" ? part.toLowerCase() : null;
  },
  "replace(**kwargs)": replaced,
  "incorporate(**kwargs)": replaced,
  "replace_dict(dct)": (self, parts: Value) => replaced(self, pairsOf(parts)),
  "to_dict(**kwargs)": (self) => new Dict(self.entries()),
});

/** Returns a path or policy as templates see it. */
export function partsObject(
  typeName: "Path" | "Policy",
  { database, schema, identifier }: Record<keyof Policy, Value>,
): PyObject {
  return new Parts(typeName, Dict.of({ database, schema, identifier }));
}
