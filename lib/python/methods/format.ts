import { braceFormat, type MemberLookUp } from "../formatting/brace_format.ts";
import { methodTable } from "../function.ts";
import type { Kwargs, Method, Value } from "../object.ts";
import { getItem } from "../subscript.ts";

/** Returns the methods of `str` that fill in fields. */
export function formatMethods(lookUp: MemberLookUp): ReadonlyMap<string, Method<string>> {
  return methodTable<string>({
    "format(*args, **kwargs)": (self, args: Value[], kwargs: Kwargs) =>
      braceFormat(self, args, (name) => kwargs.get(name), lookUp),
    "format_map(mapping)": (self, mapping: Value) =>
      braceFormat(self, [], (name) => getItem(mapping, name), lookUp),
  });
}
