import { type CompletionItem, CompletionItemKind } from "vscode-languageserver";
import { varsInScope } from "../../config/mod.ts";
import { isRefable, type Resource } from "../../manifest/mod.ts";
import { toJson } from "../../python/mod.ts";
import type { EditedFile } from "../edited_file.ts";
import { hasBareCalls, type Span } from "../template_spans.ts";
import { type Choice, choiceOf } from "./choice.ts";
import { configKeys, configValues, NAMES_COLUMNS } from "./config_choices.ts";
import { nameChoices } from "./name_choices.ts";
import { keywordOf, type OpenCall, typedIn } from "./open_call.ts";
import { calleeOf } from "./signature_help.ts";
import { columnChoices, ownColumns, sqlChoices, unquoted } from "./sql_choices.ts";

/** Outside a tag, a call is looked for on its own line alone. */
const BARE_CALL = /\b(ref|source|doc)\s*\([^()\n]*$/;
/** How far before the cursor a name or such a call can start. */
const REACH = 400;
const LONGEST_VALUE = 60;

/** What can be an argument of each function, given its first argument if that is complete. */
const ARGUMENTS: Record<string, (file: EditedFile, first?: string) => Choice[]> = {
  ref: ({ names }, owner) =>
    inPackage(Object.values(names.manifest.nodes).filter(isRefable), owner),
  doc: ({ names }, owner) => inPackage(Object.values(names.manifest.docs), owner),
  function: ({ names }, owner) => inPackage(Object.values(names.manifest.functions), owner),
  metric: ({ names }, owner) => inPackage(Object.values(names.manifest.metrics), owner),
  source({ names }, source): Choice[] {
    const tables = Object.values(names.manifest.sources);
    if (source !== undefined) return tables.filter((it) => it.source_name === source).map(choiceOf);
    return tables.map(({ source_name: label }) => ({
      label,
      kind: CompletionItemKind.Module,
      detail: "source",
    }));
  },
  var({ names, path }, first): Choice[] {
    const { projects, cliVars } = names.parsed.workspace.settings;
    const vars = first === undefined ? varsInScope(projects, names.packageOf(path), cliVars) : {};
    const scopes = [projects.root, ...projects.packages].map(({ name }) => name);
    const { events } = names.parsed.workspace;
    return Object.entries(vars).filter(([name]) => !scopes.includes(name)).map((
      [label, value],
    ) => ({
      label,
      kind: CompletionItemKind.Variable,
      // A secret that is cut short would not be recognised.
      detail: toJson(events.scrubData(value)).slice(0, LONGEST_VALUE),
    }));
  },
};

/** Returns what can be typed at a position, the likeliest first. */
export async function completionsAt(file: EditedFile, offset: number): Promise<CompletionItem[]> {
  const before = file.text.slice(Math.max(0, offset - REACH), offset);
  const typed = (pattern: RegExp): Span => ({
    start: offset - pattern.exec(before)![0].length,
    end: offset,
  });
  const word = typed(/[\p{L}\p{N}_]*$/u);
  const tag = file.tagAt(offset);
  const bare = hasBareCalls(file.path) ? BARE_CALL.exec(before)?.[0] : undefined;
  if (!tag && !bare) return offered(file, word, await sqlChoices(file, wholeWord(file, word)));
  const code = tag ? file.textOf(tag) : bare!;
  const { call, string } = typedIn(code);
  const inString = string !== undefined;
  // A quote sets completion off, even one that closes a string.
  if (!inString && /['"]$/.test(code)) return [];
  if (call && Object.hasOwn(ARGUMENTS, call.name) && !call.keyword && !call.isNested) {
    const choices = ARGUMENTS[call.name](file, call.before[0]?.replace(/^[\\'"]+|[\\'"]+$/g, ""));
    const quoted = inString ? choices : choices.map((it) => ({ ...it, text: `'${it.label}'` }));
    if (choices.length > 0 || inString) return offered(file, typed(/[^'"\\\s(),=]*$/), quoted);
  }
  if (!tag) return [];
  if (call?.name === "config" && !call.owner) {
    const choices = await inConfig(file, offset, call, inString);
    const span = inString ? typed(/[^'"\s]*$/) : word;
    if (choices.length > 0 || inString) return offered(file, span, choices);
  }
  if (inString) {
    // A macro's arguments are often SQL.
    const isSql = call && calleeOf(file, call)?.described;
    const input = /(\w+)\.\w*$/.exec(string)?.[1];
    const columns = isSql ? await columnChoices(file, wholeWord(file, word), input) : [];
    return offered(file, word, columns.map(unquoted));
  }
  const lead = code.slice(0, word.start - tag.start);
  const keywords = call && /[(,]\s*$/.test(lead) && !call.isNested
    ? parametersLeft(file, call)
    : [];
  return offered(file, word, [...keywords, ...nameChoices(file, tag.start, lead)]);
}

async function inConfig(
  file: EditedFile,
  offset: number,
  call: OpenCall,
  inString: boolean,
): Promise<Choice[]> {
  const { keyword, isNested } = call;
  if (!keyword) return inString || isNested ? [] : configKeys(file, offset, call);
  if (inString && NAMES_COLUMNS.test(keyword)) return await ownColumns(file, offset);
  return configValues(file, offset, keyword, inString);
}

function parametersLeft(file: EditedFile, call: OpenCall): Choice[] {
  const given = call.before.map(keywordOf);
  const positional = given.filter((keyword) => !keyword).length;
  return (calleeOf(file, call)?.parameters ?? []).slice(positional)
    .filter(({ name }) => !given.includes(name) && !name.startsWith("*"))
    .map(({ name }) => ({ label: `${name}=`, kind: CompletionItemKind.Property }));
}

function inPackage(resources: readonly Resource[], owner?: string): Choice[] {
  return resources.filter((it) => owner === undefined || it.package_name === owner).map(choiceOf);
}

function wholeWord({ text }: EditedFile, { start, end }: Span): Span {
  return { start, end: end + /^[\p{L}\p{N}_]*/u.exec(text.slice(end, end + REACH))![0].length };
}

/** Of the choices that share a name, the first is the one that the name means. */
function offered(file: EditedFile, span: Span, choices: readonly Choice[]): CompletionItem[] {
  const range = file.rangeOf(span);
  const distinct = Map.groupBy(choices, ({ label }) => label).values();
  return Array.from(distinct, ([{ text, ...choice }], at) => ({
    ...choice,
    sortText: String(at).padStart(5, "0"),
    textEdit: { range, newText: text ?? choice.label },
  }));
}
