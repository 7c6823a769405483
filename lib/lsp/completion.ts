import { type CompletionItem, CompletionItemKind, type Position } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { isRefable, type Resource } from "../manifest/mod.ts";
import type { ProjectNames } from "./project_names.ts";
import { hasBareCalls, templateSpans } from "./template_spans.ts";

/** A call up to the cursor: the function, any first argument, the quote, and what follows it. */
const OPEN_CALL =
  /\b(ref|source|doc)\s*\(\s*(?:\\?(['"])([^'"\\\n]*)\\?\2\s*,\s*)?(\\?['"])?([^'"\\\s(),=]*)$/;
const OPEN_NAME = /(?:(\w+)\.)?(\w*)$/;
/** Built-in macros that are there for the engine. */
const INTERNAL = /^(sluice_|_)|__/;
const NEVER_CALLED = /^materialization_/;

/** How far before the cursor a call can start. */
const REACH = 400;

/** One thing that can be typed. `data` is the unique id, for describing it on demand. */
type Choice = Pick<CompletionItem, "label" | "kind" | "detail" | "data">;

/** What can be an argument of each function, given its first argument if that is complete. */
const ARGUMENTS: Record<string, (names: ProjectNames, first?: string) => Choice[]> = {
  ref: ({ manifest }, owner) => inPackage(Object.values(manifest.nodes).filter(isRefable), owner),
  doc: ({ manifest }, owner) => inPackage(Object.values(manifest.docs), owner),
  source({ manifest }, source): Choice[] {
    const tables = Object.values(manifest.sources);
    if (source !== undefined) return tables.filter((it) => it.source_name === source).map(choiceOf);
    return tables.map(({ source_name: label }) => ({
      label,
      kind: CompletionItemKind.Module,
      detail: "source",
    }));
  },
};

/** Returns what can be typed at a position in a file whose content is `text`. */
export function completionsAt(
  names: ProjectNames,
  path: string,
  text: string,
  position: Position,
): CompletionItem[] {
  const document = TextDocument.create(path, "", 0, text);
  const offset = document.offsetAt(position);
  const tag = templateSpans(text.slice(0, offset)).find(({ end }) => end === offset);
  const before = text.slice(Math.max(tag?.start ?? 0, offset - REACH), offset);
  const offer = (choices: Choice[], typed: string, quote = ""): CompletionItem[] => {
    const range = { start: document.positionAt(offset - typed.length), end: position };
    // Of those that share a name, the first is the one that the name means.
    return Array.from(Map.groupBy(choices, ({ label }) => label).values(), ([choice]) => ({
      ...choice,
      textEdit: { range, newText: quote + choice.label + quote },
    }));
  };

  const call = tag || hasBareCalls(path) ? OPEN_CALL.exec(before) : null;
  if (call) {
    const [, name, , first, quote, typed] = call;
    return offer(ARGUMENTS[name](names, first), typed, quote ? "" : "'");
  }
  const isInString = /['"]/.test(before.replace(/'[^']*'|"[^"]*"/g, ""));
  if (!tag || isInString) return [];
  const [, owner, typed] = OPEN_NAME.exec(before)!;
  return offer(macrosIn(names, names.packageOf(path), owner), typed);
}

function inPackage(resources: readonly Resource[], owner?: string): Choice[] {
  return resources.filter((it) => owner === undefined || it.package_name === owner).map(choiceOf);
}

function macrosIn(
  { macros, manifest, parsed }: ProjectNames,
  from: string,
  owner?: string,
): Choice[] {
  const { root, packages } = parsed.workspace.projects;
  const callable = (owner === undefined ? [from, root.name, "dbt"] : [owner])
    .flatMap((name) => [...macros.package(name)?.values() ?? []])
    .filter((it) =>
      !NEVER_CALLED.test(it.name) && !(macros.isBuiltIn(it) && INTERNAL.test(it.name))
    )
    .map(({ unique_id: id }) => choiceOf(manifest.macros[id]));
  const owners = owner === undefined ? ["dbt", ...packages.map(({ name }) => name)] : [];
  return [
    ...callable,
    ...owners.map((label) => ({ label, kind: CompletionItemKind.Module, detail: "package" })),
  ];
}

function choiceOf({ name, resource_type: type, package_name, unique_id }: Resource): Choice {
  const kind = type === "macro" ? CompletionItemKind.Function : CompletionItemKind.Reference;
  return { label: name, kind, detail: `${type} of ${package_name}`, data: unique_id };
}
