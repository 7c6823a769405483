import { hasJinja } from "../jinja/mod.ts";
import { type Data, Dict, entriesOf, toValue, type Value } from "../python/mod.ts";
import type { NodeScope } from "./node_scope.ts";

/** A call that a test's argument may hold without braces around it. */
const BARE_CALL = /^\s*(env_var|ref|var|source|doc)\s*\(.+\)\s*$/;

/** Renders the arguments of a generic test, and defines them for its code to read. */
export function defineTestArguments(scope: NodeScope): void {
  const { test_metadata: metadata } = scope.node;
  if (!metadata) return;
  const rendered = new Dict();
  for (const [key, data] of entriesOf(metadata.kwargs) ?? []) {
    rendered.set(toValue(key), key === "column_name" ? toValue(data) : render(data, scope));
  }
  scope.define("_dbt_generic_test_kwargs", rendered);
}

function render(data: Data, scope: NodeScope): Value {
  if (Array.isArray(data)) return data.map((item) => render(item, scope));
  const entries = entriesOf(data);
  if (entries) return new Dict(entries.map(([key, item]) => [toValue(key), render(item, scope)]));
  if (typeof data !== "string") return toValue(data);
  const text = BARE_CALL.test(data) ? `{{ ${data} }}` : data;
  // Jinja drops one final line break, which is what a YAML block scalar ends in.
  if (!hasJinja(text)) return text.replace(/\n$/, "");
  return scope.project.compileSnippet("<test argument>", text).renderNative(scope);
}
