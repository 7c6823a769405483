import { findCalls, literalValue, parseTemplate } from "../jinja/mod.ts";
import type { Wanted } from "../manifest/mod.ts";
import { toStr, type Value, valueError } from "../python/mod.ts";

/** Reads a `ref(...)` or `source(...)` that a property file holds as text. */
export function literalReference(text: string): { kind: "ref" | "source"; wanted: Wanted } {
  const [call] = findCalls(parseTemplate({ path: "<reference>", text: `{{ ${text} }}` }));
  const parts = call?.node.args.map(literalValue) ?? [];
  if (parts.length > 0 && parts.every((part) => typeof part === "string")) {
    if (call.name === "source") return { kind: "source", wanted: { name: parts.join(".") } };
    const keyword = call.node.keywords.find(({ name }) => name === "v" || name === "version");
    const version: Value = (keyword && literalValue(keyword.value)) ?? null;
    const wanted = {
      name: parts.at(-1)!,
      package: parts.at(-2),
      version: version && toStr(version),
    };
    if (call.name === "ref") return { kind: "ref", wanted: wanted as Wanted };
  }
  throw valueError(`Expected ref('model') or source('source', 'table'), but found: ${text}`);
}
