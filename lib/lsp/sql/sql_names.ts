import type { Location, Range } from "vscode-languageserver";
import type { ProjectColumns } from "../../check/mod.ts";
import { fieldNamed, sameName, type VisibleColumn } from "../../lineage/mod.ts";
import { describeColumn, describeTable } from "../describe.ts";
import type { EditedFile } from "../edited_file.ts";
import { holds } from "../template_spans.ts";
import { type ColumnsAt, columnsAt, type Question } from "./columns_at.ts";
import type { Cte, Outline } from "./outline.ts";
import { is, isName, type Token } from "./tokens.ts";

/** A column, a CTE or an input's alias, where a statement names it. */
export interface SqlName {
  range: Range;
  /** Markdown. */
  describe(): Promise<string>;
  definition(): Promise<Location | undefined>;
}

/** Returns what the SQL name at a position stands for. */
export async function sqlNameAt(file: EditedFile, offset: number): Promise<SqlName | undefined> {
  const node = file.tagAt(offset) ? undefined : file.nodeAt(offset);
  if (!node) return undefined;
  const { outline } = file;
  const at = outline.tokens.findIndex((it) => isName(it) && holds(it, offset));
  const [before, token, after] = [-1, 0, 1].map((step) => outline.tokens[at + step]);
  const project = at === -1 ? undefined : await file.columnsFor(node);
  if (!project) return undefined;
  const ask = (question: Question): Promise<ColumnsAt> => columnsAt(file, project, node, question);
  const range = file.rangeOf(token);

  const table = tableNamedBy(outline, token, is(after, "."));
  if (table) {
    const { cte, name } = table;
    const question = cte
      ? { span: { start: cte.end, end: cte.end }, cte: file.textOf(cte.name) }
      : { span: token, input: name.text };
    const describe = async (): Promise<string> => {
      const { columns } = await ask(question);
      const described = columns.map((it) => ({ name: it.name, ...project.factsOf(it) }));
      return describeTable(cte ? "CTE" : "input", file.textOf(name), described);
    };
    return { range, describe, definition: () => Promise.resolve(file.locationOf(name)) };
  }
  if (is(after, ".", "(")) return undefined;

  const input = qualifierBefore(outline, token.start);
  const { columns, placeOf } = is(before, "as")
    ? { columns: project.of(node.unique_id), placeOf: () => file.placeOf(token) }
    : await ask({ span: token, input });
  const column = fieldNamed(columns, token.text);
  return column && {
    range,
    describe: () => markdownOf(project, column),
    async definition(): Promise<Location | undefined> {
      const upstream = is(before, "as") ? undefined : await project.madeAt(column);
      const place = upstream ?? placeOf(column);
      return place && file.navigation.locationOf(place);
    },
  };
}

/** Returns the `o` of `o.` that ends at an offset. */
export function qualifierBefore({ tokens }: Outline, offset: number): string | undefined {
  const at = tokens.findLastIndex(({ end }) => end <= offset);
  return is(tokens[at], ".") && isName(tokens[at - 1]) ? tokens[at - 1].text : undefined;
}

/** Finds the CTE that a name defines, reads or is an alias of, or else the alias that it uses. */
function tableNamedBy(
  outline: Outline,
  token: Token,
  isQualifier: boolean,
): { name: Token; cte?: Cte } | undefined {
  const { input: own, queries } = outline.around(token.start);
  const input = isQualifier
    ? queries.flat().find(({ alias, table }) => sameName((alias ?? table)?.text, token.text))
    : own?.table === token || own?.alias === token
    ? own
    : undefined;
  const cte = input?.table
    ? outline.cteNamed(input.table.text, input.table.start)
    : outline.ctes().find(({ name }) => name === token);
  if (cte) return { name: cte.name, cte };
  return isQualifier && input?.alias ? { name: input.alias } : undefined;
}

async function markdownOf(project: ProjectColumns, column: VisibleColumn): Promise<string> {
  const facts = project.factsOf(column);
  facts.type ||= await project.castOf(column);
  return describeColumn(project.analysis.manifest, column, facts);
}
