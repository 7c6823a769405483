import { type Source, SourceCutter } from "../source.ts";
import type { Ast } from "../syntax/ast.ts";
import { astOf } from "../syntax/parse_template.ts";
import { freeNames } from "./free_names.ts";
import { scanScope } from "./scoping.ts";

/** A query with its macros taken out. */
export interface SplitTemplate {
  /** Each is one `macro` block, ready for `compileMacro`. */
  macros: (Required<Source> & { name: string })[];
  /** The query without them. It renders the same, and its lines and columns have not moved. */
  rest: Source;
}

/**
 * Takes the top-level macros out of ad-hoc SQL, so that they can stand in for a project's.
 * A macro that is under control flow, or reads a variable of the query, only means something where
 * it is: it stays in `rest`, and works when that is rendered with `localMacros`.
 */
export function splitMacros(query: Source | Ast): SplitTemplate {
  const { source, body } = astOf(query);
  const { text } = source;
  const definitions = body.filter((node) => node.kind === "macro")
    .map((node) => ({ node, reads: freeNames([node]) }));
  const local = new Set<string>();
  const others = body.filter((node) => node.kind !== "macro");
  scanScope(others, { read: () => {}, assign: (name) => void local.add(name) });
  // A macro that stays makes those that call it stay too.
  for (const name of local) {
    for (const { node, reads } of definitions) if (reads.has(name)) local.add(node.macroName);
  }
  const cutter = new SourceCutter(source);
  const macros = new Map<string, SplitTemplate["macros"][number]>();
  let rest = "";
  let copied = 0;
  for (const { node: { macroName: name, start, end } } of definitions) {
    if (local.has(name)) continue;
    macros.set(name, { ...cutter.cut(start, end), name });
    rest += text.slice(copied, start) + blankOut(text.slice(start, end));
    copied = end;
  }
  return { macros: [...macros.values()], rest: { ...source, text: rest + text.slice(copied) } };
}

/** Returns a comment of the same shape as a block, which trims the same white space. */
function blankOut(block: string): string {
  const edge = (character?: string) => character?.replace(/[^\r\n-]/, " ");
  const inside = block.slice(3, -3).replace(/[^\r\n]/g, " ");
  return `{#${edge(block[2])}${inside}${edge(block.at(-3))}#}`;
}
