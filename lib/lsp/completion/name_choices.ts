import { CompletionItemKind } from "vscode-languageserver";
import { FILTERS } from "../../jinja/mod.ts";
import type { Macro } from "../../manifest/mod.ts";
import type { EditedFile } from "../edited_file.ts";
import type { ProjectNames } from "../project_names.ts";
import { templateSpans } from "../template_spans.ts";
import { type Choice, choiceOf, markdown } from "./choice.ts";
import { contextNames } from "./context_names.ts";

/** Macros that only `dispatch`, a property file or the engine calls. */
const NEVER_CALLED = /^(materialization_|test_)|\w__\w/;
/** The built-in macros for models are those that word SQL for every database, less their parts. */
const FOR_MODELS = /(^|\/)sql\/\w+\.sql$/;
const PARTS = /^(sluice_|_|get_|default_)|_backcompat$/;

const STATEMENTS =
  "if elif else endif for endfor set endset do macro endmacro call endcall filter endfilter raw endraw";
const DECLARATION =
  /^[-+]?\s*(?:set\s+([\w\s,]+)|for\s+([\w\s,]+?)\s+in\b|(?:macro|test)\s+\w+\s*\(([^]*))/;

/** Lists the names that can follow `code`, which is the start of a tag's inside. */
export function nameChoices(file: EditedFile, tagStart: number, code: string): Choice[] {
  const { names, text, path } = file;
  const keywords = (words: Iterable<string>): Choice[] =>
    Array.from(words, (label) => ({ label, kind: CompletionItemKind.Keyword }));
  if (text[tagStart - 1] === "%" && /^[-+]?\s*$/.test(code)) return keywords(STATEMENTS.split(" "));
  if (/\|\s*$/.test(code)) return keywords(FILTERS.keys());
  if (code.endsWith(".")) return membersOf(names, /(?<![\w.])\w+(?=\.$)/.exec(code)?.[0]);
  const { root, packages } = names.parsed.workspace.projects;
  return [
    ...fromContext(),
    ...variablesIn(text.slice(0, tagStart - 2)),
    ...macrosOf(names, names.packageOf(path)),
    ...macrosOf(names, root.name),
    ...[...packages.map(({ name }) => name), "dbt"]
      .map((label) => ({ label, kind: CompletionItemKind.Module, detail: "package" })),
  ];
}

function membersOf(names: ProjectNames, owner: string | undefined): Choice[] {
  if (owner === undefined) return [];
  const keys = owner === "target" ? Object.keys(names.parsed.workspace.settings.target) : [];
  return [
    ...fromContext(owner),
    ...keys.map((label) => ({ label, kind: CompletionItemKind.Property })),
    ...macrosOf(names, owner),
  ];
}

function fromContext(owner?: string): Choice[] {
  return contextNames(owner).map(({ name, head, about }) => ({
    label: name,
    kind: head ? CompletionItemKind.Function : CompletionItemKind.Variable,
    detail: head?.label,
    documentation: markdown(about),
  }));
}

function macrosOf({ macros, manifest }: ProjectNames, packageName: string): Choice[] {
  // An adapter may replace a macro from a file of its own.
  const isForModels = ({ name }: Macro): boolean =>
    FOR_MODELS.test(manifest.macros[`macro.dbt.${name}`]?.original_file_path ?? "") &&
    !PARTS.test(name);
  return Array.from(
    macros.package(packageName)?.values() ?? [],
    (it) => manifest.macros[it.unique_id],
  )
    .filter((it) => !NEVER_CALLED.test(it.name) && (!macros.isBuiltIn(it) || isForModels(it)))
    .map(choiceOf);
}

/** Lists what `set`, `for` and parameters have named since the last macro ended, the latest first. */
function variablesIn(before: string): Choice[] {
  const text = before.split(/\{%[-+]?\s*end(?:macro|test)\b/).at(-1)!;
  return templateSpans(text).reverse().flatMap(({ start, end }) => {
    const [, set, looped, parameters] = DECLARATION.exec(text.slice(start, end)) ?? [];
    const listed = set ?? (looped && `${looped}, loop`) ?? parameters ?? "";
    return Array.from(
      listed.matchAll(/(?:^|,)\s*([A-Za-z_]\w*)/g),
      ([, label]) => ({ label, kind: CompletionItemKind.Variable }),
    );
  });
}
