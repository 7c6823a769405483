import type { Place } from "../../errors/mod.ts";
import type { Value } from "../../python/mod.ts";
import { errorAt, placeOf, type Source, type Span } from "../source.ts";
import type { Ast, NodeOf } from "../syntax/ast.ts";
import { astOf } from "../syntax/parse_template.ts";
import { walk } from "../syntax/walk.ts";
import { literalValue } from "./literal_value.ts";

/** A `docs` block inside a template. Its span runs from its opening tag through its closing tag. */
export interface InlineDocs extends Span {
  /** Empty, `orders`, `.amount` or `orders.amount`. */
  name: string;
  /** The `name=value` pairs in the tag, such as `tests=["unique"]`. */
  options: Map<string, Value>;
  /** The Markdown between the tags, as written. */
  text: string;
  place: Place;
}

const DOCS_TAG = /\{%[-+]?\s*docs\b/;

/** Returns the `docs` blocks at any depth of a template. Text that has none is not parsed. */
export function findDocs(template: Source | Ast): InlineDocs[] {
  const source = "source" in template ? template.source : template;
  if (!DOCS_TAG.test(source.text)) return [];
  const blocks: InlineDocs[] = [];
  walk(astOf(template), (node) => {
    if (node.kind !== "docs") return;
    const { name, text, start, end } = node;
    const place = placeOf(source, node);
    blocks.push({ name, options: optionsOf(node, source), text, start, end, place });
  });
  return blocks;
}

function optionsOf(node: NodeOf<"docs">, source: Source): Map<string, Value> {
  const options = new Map<string, Value>();
  for (const keyword of node.keywords) {
    const { name } = keyword;
    const value = literalValue(keyword.value);
    if (value === undefined) {
      const hint = "Write it with strings, numbers, lists and dicts only.";
      throw errorAt(source, keyword.value, `The docs option "${name}" must be a literal`, hint);
    }
    if (options.has(name)) throw errorAt(source, keyword, `The option "${name}" is given twice`);
    options.set(name, value);
  }
  return options;
}
