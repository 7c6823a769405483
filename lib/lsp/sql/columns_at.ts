import type { ProjectColumns } from "../../check/mod.ts";
import type { Place } from "../../errors/mod.ts";
import type { VisibleColumn } from "../../lineage/mod.ts";
import type { ManifestNode } from "../../manifest/mod.ts";
import type { EditedFile } from "../edited_file.ts";
import { type Span, templateTags } from "../template_spans.ts";
import { Patchwork } from "./patchwork.ts";
import { MARK, probeOf } from "./probe.ts";

/** What to look up: the name in `span`, which may follow an `input`, or all columns of a `cte`. */
export interface Question {
  span: Span;
  input?: string;
  cte?: string;
}

/** The columns that a name could stand for. */
export interface ColumnsAt {
  columns: VisibleColumn[];
  /** Returns where the file, or a macro that it calls, first writes the name of one of them. */
  placeOf(column: VisibleColumn): Place | undefined;
}

/** A file's SQL, and where a span of it is written. */
interface Rendered {
  sql: string;
  placeOf(span: Span): Place | undefined;
}

/** Stands for a tag whose text cannot be known. */
const HOLE = "sluice_unknown__";

/** Looks a name up in a file as it stands, however much of it is still missing. */
export async function columnsAt(
  file: EditedFile,
  project: ProjectColumns,
  node: ManifestNode,
  { span, input, cte }: Question,
): Promise<ColumnsAt> {
  const mark = cte ? ` /*${MARK}*/` : MARK;
  const marked = new Patchwork(node.raw_code).copy({ start: 0, end: span.start }).add(mark)
    .copy({ start: span.end, end: node.raw_code.length });
  const draft = { ...node, raw_code: marked.text };
  const { sql, placeOf } = rendered(file, project, draft, marked) ??
    sketched(file, project, draft, marked);

  let found = cte ? undefined : await project.visibleAt(node, sql, MARK, input);
  let inSql = (span: Span): Span | undefined => span;
  if (!found) {
    const sound = async (text: string) => await project.visibleAt(node, text, MARK) !== undefined;
    const probe = await probeOf(sql, sound, cte);
    found = await project.visibleAt(node, probe.text, MARK, input);
    inSql = (span) => probe.inOriginal(span);
  }
  return {
    columns: (found ?? []).filter(({ name }) => !/sluice_(cursor|unknown)__/i.test(name)),
    placeOf({ naming }): Place | undefined {
      const span = naming && inSql(naming.span);
      return span && placeOf(span);
    },
  };
}

/** Renders as for a first build, or else as for a later one, whichever reaches the mark. */
function rendered(
  file: EditedFile,
  { analysis }: ProjectColumns,
  node: ManifestNode,
  marked: Patchwork,
): Rendered | undefined {
  for (const exists of [false, true]) {
    const draft = analysis.sql.draft(node, exists);
    if (!draft?.sql.includes(MARK)) continue;
    const placeOf = (span: Span): Place | undefined => {
      const place = draft.originOf(span)?.place;
      if (place?.path !== file.path) return place;
      const start = offsetOf(marked.text, place);
      return file.placeOf(marked.inOriginal({ start, end: start + (place.length ?? 0) }));
    };
    return { sql: draft.sql, placeOf };
  }
  return undefined;
}

/** For a template that is half typed or needs the database: renders each `{{ }}` on its own. */
function sketched(
  file: EditedFile,
  { analysis }: ProjectColumns,
  node: ManifestNode,
  marked: Patchwork,
): Rendered {
  const sketch = new Patchwork(marked.text);
  const textOf = (raw_code: string): string => {
    if (raw_code.includes(MARK)) return MARK;
    if (!raw_code.startsWith("{{") || /^\{\{\W*config\s*\(/.test(raw_code)) return " ";
    return analysis.sql.draft({ ...node, raw_code }, true)?.sql.trim() || HOLE;
  };
  let start = 0;
  for (const tag of templateTags(marked.text)) {
    sketch.copy({ start, end: tag.start }).add(textOf(marked.text.slice(tag.start, tag.end)));
    start = tag.end;
  }
  sketch.copy({ start, end: marked.text.length });
  const placeOf = (span: Span): Place | undefined => {
    const inTemplate = sketch.inOriginal(span);
    return file.placeOf(inTemplate && marked.inOriginal(inTemplate));
  };
  return { sql: sketch.text, placeOf };
}

function offsetOf(text: string, { line = 1, column = 1 }: Place): number {
  return text.split("\n", line - 1).reduce((sum, { length }) => sum + length + 1, column - 1);
}
