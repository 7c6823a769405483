import { SluiceError } from "../errors/mod.ts";
import type { ManifestNode } from "../manifest/mod.ts";
import { perform } from "./ad_hoc_sql.ts";
import type { EditedFile } from "./edited_file.ts";
import type { LiveProject } from "./live_project.ts";
import type { QueryParams, Rows } from "./protocol.ts";
import { markCte, markSelection, readyForLimit, takesLimit } from "./sql/part_of_query.ts";
import { templateTags, withTagsMasked } from "./template_spans.ts";

/** A template to render, and the way to cut a query out of the result if that is not all of it. */
interface Query {
  node: ManifestNode;
  queryIn?(compiled: string): string;
}

/**
 * Renders a file as the editor has it, or a part, and with a `limit` fetches rows. Unlike in ad-hoc
 * SQL, `this` and `is_incremental()` are the file's own.
 */
export async function performFile(
  project: LiveProject,
  file: EditedFile,
  params: QueryParams,
  signal: AbortSignal,
  limit?: number,
): Promise<Rows> {
  const { parsed } = file.names;
  const { node, queryIn } = queryOf(project, file, params);
  // Run as it is written, its errors have their places in the file.
  const runsAsItIs = !queryIn && takesLimit(withTagsMasked(node.raw_code));
  const rendered = await perform(parsed, node, signal, runsAsItIs ? limit : undefined);
  const compiled = queryIn?.(rendered.compiled) ?? rendered.compiled.trim();
  if (runsAsItIs || limit === undefined) return { ...rendered, compiled };

  const query = project.parser.parseInline(
    readyForLimit(compiled).replace(/\{(?=[{%#])/g, '{{ "{" }}'),
  );
  const config = { ...query.config, sql_header: node.config.sql_header };
  return { ...await perform(parsed, { ...query, config }, signal, limit), compiled };
}

function queryOf(
  project: LiveProject,
  file: EditedFile,
  { position = { line: 0, character: 0 }, range, cte }: QueryParams,
): Query {
  const span = range && { start: file.offsetAt(range.start), end: file.offsetAt(range.end) };
  const node = file.nodeAt(file.offsetAt(cte ?? range?.start ?? position));
  // As for a query in a Jinja comment.
  const isInTag = (offset: number): boolean =>
    templateTags(file.text).some(({ start, end }) => start < offset && offset < end);
  if (span && (!node || isInTag(span.start) || isInTag(span.end))) {
    return { node: project.parser.parseInline(file.textOf(span)) };
  }
  if (!node) {
    const message = `"${file.path}" is no enabled SQL model, snapshot, analysis or test`;
    throw new SluiceError("Usage", message, { hint: "Select the SQL that you mean." });
  }
  const part = cte
    ? markCte(file, node.raw_code, file.offsetAt(cte))
    : span && markSelection(node.raw_code, span);
  return part ? { node: { ...node, raw_code: part.code }, queryIn: part.queryIn } : { node };
}
