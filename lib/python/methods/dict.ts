import { Dict, DictView } from "../dict.ts";
import { methodTable, type Optional } from "../function.ts";
import { type Kwargs, type Method, type Value, valueError } from "../object.ts";
import { pairsOf, toList } from "../protocols.ts";
import { toRepr } from "../repr.ts";
import { Tuple } from "../tuple.ts";

/** The methods of `dict`. */
export const DICT_METHODS: ReadonlyMap<string, Method<Dict>> = methodTable<Dict>({
  "get(key, default?)": (self, key: Value, fallback: Optional = null) => {
    const value = self.get(key);
    return value === undefined ? fallback : value;
  },
  "keys()": (self) => new DictView(self, "keys"),
  "values()": (self) => new DictView(self, "values"),
  "items()": (self) => new DictView(self, "items"),
  "update(*args, **kwargs)": (self, args: Value[], kwargs: Kwargs) => {
    if (args.length > 1) {
      throw valueError(`update() takes at most 1 argument, but got ${args.length}`);
    }
    for (const [key, value] of args.length ? pairsOf(args[0]) : []) self.set(key, value);
    for (const [key, value] of kwargs) self.set(key, value);
    return null;
  },
  "setdefault(key, default?)": (self, key: Value, fallback: Optional = null) => {
    if (!self.has(key)) self.set(key, fallback);
    return self.get(key) ?? null;
  },
  "pop(key, default?)": (self, key: Value, fallback: Optional) => {
    const value = self.has(key) ? self.get(key) : fallback;
    if (value === undefined) throw valueError(`The dict has no key ${toRepr(key)}`);
    self.delete(key);
    return value;
  },
  "popitem()": (self) => {
    const last = Array.from(self.entries()).pop();
    if (!last) throw valueError("Cannot pop an item from an empty dict");
    self.delete(last[0]);
    return new Tuple(last);
  },
  "clear()": (self) => {
    self.clear();
    return null;
  },
  "copy()": (self) => new Dict(self.entries()),
  "fromkeys(iterable, value?)": (_self, keys: Value, value: Optional = null) =>
    new Dict(toList(keys).map((key) => [key, value])),
});

/** The methods of what `keys()` and `items()` return. */
export const VIEW_METHODS: ReadonlyMap<string, Method<DictView>> = methodTable<DictView>({
  "isdisjoint(other)": (self, other: Value) => !toList(other).some((item) => self.contains(item)),
});
