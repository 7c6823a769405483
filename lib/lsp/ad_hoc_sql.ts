import { SluiceError } from "../errors/mod.ts";
import { isEphemeral, type ManifestNode, parentIds } from "../manifest/mod.ts";
import { untag } from "../python/mod.ts";
import { presentError } from "../runners/mod.ts";
import { openEngine, withNode } from "../workspace/engine/mod.ts";
import { requireDatabaseAccess } from "../workspace/mod.ts";
import type { EditedFile } from "./edited_file.ts";
import type { LiveProject, Parsed } from "./live_project.ts";
import type { QueryParams, Rows } from "./protocol.ts";
import { markCte, markSelection, readyForLimit } from "./sql/part_of_query.ts";
import { templateTags } from "./template_spans.ts";

/** A template to render against the project. */
export interface AdHocQuery {
  parsed: Parsed;
  node: ManifestNode;
  /** Makes the query from what was rendered, if that is not the query itself. */
  queryIn?(compiled: string): string;
}

/** Returns the query of SQL that belongs to no file. */
export async function inlineQuery(project: LiveProject, sql: string): Promise<AdHocQuery> {
  const parsed = await lastParse(project);
  return { parsed, node: project.parser.parseInline(sql) };
}

/** Returns the query of a file as the editor has it, or of a part. `this` is the file's own relation. */
export async function fileQuery(
  project: LiveProject,
  file: EditedFile,
  { position = { line: 0, character: 0 }, range, cte }: QueryParams,
): Promise<AdHocQuery> {
  const span = range && { start: file.offsetAt(range.start), end: file.offsetAt(range.end) };
  const node = file.nodeAt(file.offsetAt(cte ?? range?.start ?? position));
  const { parsed } = file.names;
  // As for a query in a Jinja comment.
  const startsInTag = span &&
    templateTags(file.text).some(({ start, end }) =>
      [span.start, span.end].some((it) => start < it && it < end)
    );
  if (span && (!node || startsInTag)) {
    return { ...await inlineQuery(project, file.textOf(span)), queryIn: (sql) => sql };
  }
  if (!node) {
    throw new SluiceError(
      "Usage",
      `"${file.path}" is no enabled SQL model, snapshot, analysis or test`,
      {
        hint: "Select the SQL that you mean.",
      },
    );
  }
  const { code, queryIn } = cte
    ? markCte(file, node.raw_code, file.offsetAt(cte))
    : span
    ? markSelection(node.raw_code, span)
    : { code: node.raw_code, queryIn: (sql: string) => sql.trim() };
  return { parsed, node: { ...node, raw_code: code }, queryIn };
}

/** Returns the project as it last parsed. Throws if it never has. */
export async function lastParse(project: LiveProject): Promise<Parsed> {
  const { parsed, findings } = await project.snapshot();
  if (!parsed) throw unparsed(findings.find(({ isError }) => isError)?.place?.path);
  return parsed;
}

/**
 * Renders a query, and with a `limit` fetches at most that many of its rows. Each has its own
 * connection, so that between them an embedded database is not locked.
 */
export async function perform(
  { parsed, node, queryIn }: AdHocQuery,
  signal: AbortSignal,
  limit?: number,
): Promise<Rows> {
  const missing = blankBehind(node, parsed);
  if (missing !== undefined) throw unparsed(missing);
  const { workspace, manifest } = parsed;
  const invocation = { ...workspace.invocation, signal };
  if (limit !== undefined) requireDatabaseAccess(workspace);
  await using engine = openEngine({ ...workspace, invocation }, withNode(manifest, node), {
    targetPath: undefined,
  });
  const rendered = (): string => engine.compiled.get(node.unique_id).compiled!.code;
  try {
    const watch = { member: node };
    if (queryIn || limit === undefined) await engine.run("compile", engine.inputOf(node), watch);
    const part = queryIn?.(rendered());
    // As a string, the SQL is not rendered a second time.
    const shown = part === undefined
      ? node
      : { ...node, raw_code: `{{ ${JSON.stringify(readyForLimit(part))} }}` };
    const { columns = [], rows = [] } = limit === undefined
      ? {}
      : await engine.run("show", { ...engine.inputOf(shown), limit: limit + 1 }, watch);
    return {
      compiled: part ?? rendered(),
      columns: columns.map(({ name }) => name),
      rows: rows.slice(0, limit).map((row) => row.map(untag)),
      truncated: rows.length > (limit ?? 0),
    };
  } catch (thrown) {
    throw SluiceError.from(presentError(thrown, node, workspace.settings));
  }
}

/** Returns a broken file that the query's SQL may depend on, and that has never parsed. */
function blankBehind(node: ManifestNode, { manifest, standIns }: Parsed): string | undefined {
  const read = new Set(parentIds(node));
  for (const id of read) {
    const parent = manifest.nodes[id];
    const path = parent?._origin?.path;
    if (path !== undefined && standIns.blanks.has(path)) return path;
    if (parent && isEphemeral(parent)) { for (const other of parentIds(parent)) read.add(other); }
  }
  return standIns.gaps.values().next().value;
}

function unparsed(path?: string): SluiceError {
  return new SluiceError("Parsing", "The project has an error that this SQL depends on", {
    place: path === undefined ? undefined : { path },
    hint: "Fix what the diagnostics show, and try again.",
  });
}
