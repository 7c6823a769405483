import { SluiceError } from "../errors/mod.ts";
import { isEphemeral, parentIds } from "../manifest/mod.ts";
import type { InlineQuery } from "../parser/mod.ts";
import { type Data, untag } from "../python/mod.ts";
import { presentError } from "../runners/mod.ts";
import { openEngine, withNode } from "../workspace/engine/mod.ts";
import { requireDatabaseAccess } from "../workspace/mod.ts";
import type { LiveProject, Parsed } from "./live_project.ts";

/** The answer to `sluice/runSql`. */
export interface Rows {
  compiled: string;
  columns: string[];
  rows: Data[][];
  /** There were more rows than the limit. */
  truncated: boolean;
}

const DEFAULT_LIMIT = 500;

/** Renders the `sql` of a request against the project. */
export async function compileSql(
  project: LiveProject,
  params: unknown,
  signal: AbortSignal,
): Promise<Pick<Rows, "compiled">> {
  const { compiled } = await perform(project, readParams(params).sql, signal);
  return { compiled };
}

/** Renders the `sql` of a request, and fetches at most `limit` of its rows. */
export function runSql(project: LiveProject, params: unknown, signal: AbortSignal): Promise<Rows> {
  const { sql, limit } = readParams(params);
  return perform(project, sql, signal, limit);
}

function readParams(params: unknown): { sql: string; limit: number } {
  const { sql, limit = DEFAULT_LIMIT } = (params ?? {}) as Record<string, unknown>;
  if (typeof sql === "string" && Number.isSafeInteger(limit) && Number(limit) >= 0) {
    return { sql, limit: Number(limit) };
  }
  throw new SluiceError("Usage", "The request has the wrong parameters", {
    hint: 'Send {"sql": text}, and if you like a "limit" that is a whole number.',
  });
}

/** Each request has its own connection, so that between them an embedded database is not locked. */
async function perform(
  project: LiveProject,
  sql: string,
  signal: AbortSignal,
  limit?: number,
): Promise<Rows> {
  const { parsed, findings } = await project.snapshot();
  if (!parsed) throw unparsed(findings.find(({ isError }) => isError)?.place?.path);
  const node = project.parser.parseInline(sql);
  const missing = blankBehind(node, parsed);
  if (missing !== undefined) throw unparsed(missing);

  const { workspace, manifest } = parsed;
  const invocation = { ...workspace.invocation, signal };
  if (limit !== undefined) requireDatabaseAccess(workspace);
  await using engine = openEngine({ ...workspace, invocation }, withNode(manifest, node), {
    targetPath: undefined,
  });
  try {
    const [input, watch] = [engine.inputOf(node), { member: node }];
    const result = limit === undefined
      ? void await engine.run("compile", input, watch)
      : await engine.run("show", { ...input, limit: limit + 1 }, watch);
    const { columns = [], rows = [] } = result ?? {};
    return {
      compiled: engine.compiled.get(node.unique_id).compiled!.code,
      columns: columns.map(({ name }) => name),
      rows: rows.slice(0, limit).map((row) => row.map(untag)),
      truncated: rows.length > (limit ?? 0),
    };
  } catch (thrown) {
    throw SluiceError.from(presentError(thrown, node, workspace.settings));
  }
}

/** Returns a broken file that the query's SQL may depend on, and that has never parsed. */
function blankBehind(node: InlineQuery, { manifest, standIns }: Parsed): string | undefined {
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
