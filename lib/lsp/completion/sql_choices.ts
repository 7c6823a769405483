import { CompletionItemKind } from "vscode-languageserver";
import { quoteIdentifier } from "../../adapters/mod.ts";
import type { ProjectColumns } from "../../check/mod.ts";
import type { VisibleColumn } from "../../lineage/mod.ts";
import { isRefable, parentIds, searchName } from "../../manifest/mod.ts";
import type { EditedFile } from "../edited_file.ts";
import { columnsAt } from "../sql/columns_at.ts";
import { qualifierBefore } from "../sql/sql_names.ts";
import { is } from "../sql/tokens.ts";
import type { Span } from "../template_spans.ts";
import { type Choice, choiceOf, markdown } from "./choice.ts";

/** Lists what the SQL word in `span` can be: a table after `from`, and else a column or an input. */
export async function sqlChoices(file: EditedFile, span: Span): Promise<Choice[]> {
  const { outline } = file;
  if (!/\.sql$/i.test(file.path) || outline.isInText(span.start)) return [];
  const { input, ctes, queries } = outline.around(span.start);
  if (input) {
    // After the table comes its alias, which is new.
    if (input.tokens.length > 0 && input.tokens[0].start < span.start) return [];
    const named = ctes.map(({ name }) => ({
      label: file.textOf(name),
      kind: CompletionItemKind.Struct,
      detail: "CTE",
    }));
    return [...named.reverse(), ...relations(file)];
  }
  const last = outline.tokens.findLast(({ end }) => end <= span.start);
  const endsText = last?.end === span.start && (last.kind === "string" || last.kind === "quoted");
  if (endsText || is(last, "as", "with")) return [];
  const qualifier = qualifierBefore(outline, span.start);
  const columns = await columnChoices(file, span, qualifier);
  if (/["`]/.test(file.text[span.start - 1] ?? "")) return columns.map(unquoted);
  const inputs = queries.flat().flatMap(({ alias, table }) => alias ?? table ?? [])
    .map((name) => ({ label: file.textOf(name), kind: CompletionItemKind.Struct, detail: "input" }))
    .filter(({ label }) => !label.includes("{{"));
  return qualifier === undefined ? [...columns, ...inputs] : columns;
}

/** Lists the columns that can be named in `span`, or those of one input. */
export async function columnChoices(
  file: EditedFile,
  span: Span,
  input?: string,
): Promise<Choice[]> {
  const node = file.nodeAt(span.start);
  const project = node && await file.columnsFor(node);
  if (!project) return [];
  const { columns } = await columnsAt(file, project, node, { span, input });
  // Until there is a `from`, any parent may be meant.
  const isAlone = input === undefined && file.outline.around(span.start).queries.length === 0;
  const inParents = isAlone ? parentIds(node).flatMap((id) => project.of(id)) : [];
  return [...columns, ...inParents].map((column) => columnChoice(project, column));
}

/** Lists the columns of the resource at a position. */
export async function ownColumns(file: EditedFile, offset: number): Promise<Choice[]> {
  const node = file.nodeAt(offset);
  const project = node && await file.columnsFor(node);
  return project?.of(node!.unique_id).map((it) => unquoted(columnChoice(project, it))) ?? [];
}

/** For a place that is in quotes already. */
export function unquoted(choice: Choice): Choice {
  return { ...choice, text: undefined };
}

function columnChoice(project: ProjectColumns, column: VisibleColumn): Choice {
  const { name, quoted, input } = column;
  const { analyser, workspace } = project.analysis;
  const { type, description } = project.factsOf(column);
  const isPlain = /^[\p{L}_][\p{L}\p{N}_]*$/u.test(name) && !quoted &&
    !(analyser.syntax.lowersNames && name !== name.toLowerCase());
  return {
    label: name,
    text: isPlain ? undefined : quoteIdentifier(name, workspace.settings.dialect.quoteCharacter),
    kind: CompletionItemKind.Field,
    detail: [type, input && `from ${input}`].filter(Boolean).join(" ") || undefined,
    documentation: description ? markdown(description) : undefined,
  };
}

function relations({ names: { manifest } }: EditedFile): Choice[] {
  return [
    ...Object.values(manifest.nodes).filter(isRefable)
      .map((node) => ({ ...choiceOf(node), text: `{{ ref('${node.name}') }}` })),
    ...Object.values(manifest.sources).map((table) => ({
      ...choiceOf(table),
      label: searchName(table),
      text: `{{ source('${table.source_name}', '${table.name}') }}`,
    })),
  ];
}
