import { type MethodBody, methodTable } from "../function.ts";
import { type Method, type Value, valueError } from "../object.ts";
import { iterate } from "../protocols.ts";
import { toRepr } from "../repr.ts";
import { PySet } from "../set.ts";

type Combination = (a: PySet, b: PySet) => Value[];

const union: Combination = (a, b) => [...a.iterate(), ...b.iterate()];
const intersection: Combination = (a, b) => a.iterate().filter((item) => b.has(item));
const difference: Combination = (a, b) => a.iterate().filter((item) => !b.has(item));
const symmetricDifference: Combination = (a, b) => [...difference(a, b), ...difference(b, a)];

function setOf(value: Value): PySet {
  return new PySet(iterate(value));
}

function combined(combine: Combination): (self: PySet, others: Value[]) => PySet {
  return (self, others) =>
    others.reduce<PySet>((set, other) => new PySet(combine(set, setOf(other))), setOf(self));
}

function inPlace(combine: Combination): MethodBody<PySet> {
  return (self, others: Value[]) => {
    const items = combined(combine)(self, others).iterate();
    self.clear();
    for (const item of items) self.add(item);
    return null;
  };
}

/** The methods of `set`. */
export const SET_METHODS: ReadonlyMap<string, Method<PySet>> = methodTable<PySet>({
  "add(item)": (self, item: Value) => {
    self.add(item);
    return null;
  },
  "discard(item)": (self, item: Value) => {
    self.delete(item);
    return null;
  },
  "remove(item)": (self, item: Value) => {
    if (!self.delete(item)) throw valueError(`${toRepr(item)} is not in the set`);
    return null;
  },
  "pop()": (self) => {
    if (self.size === 0) throw valueError("Cannot pop an item from an empty set");
    const [first] = self.iterate();
    self.delete(first);
    return first;
  },
  "clear()": (self) => {
    self.clear();
    return null;
  },
  "copy()": setOf,
  "union(*others)": combined(union),
  "intersection(*others)": combined(intersection),
  "difference(*others)": combined(difference),
  "symmetric_difference(*others)": combined(symmetricDifference),
  "update(*others)": inPlace(union),
  "intersection_update(*others)": inPlace(intersection),
  "difference_update(*others)": inPlace(difference),
  "symmetric_difference_update(*others)": inPlace(symmetricDifference),
  "issubset(other)": (self, other: Value) => self.isSubsetOf(setOf(other)),
  "issuperset(other)": (self, other: Value) => setOf(other).isSubsetOf(self),
  "isdisjoint(other)": (self, other: Value) => intersection(self, setOf(other)).length === 0,
});
