import { SluiceError } from "../errors/mod.ts";
import { isEphemeral, type ManifestNode, parentIds } from "../manifest/mod.ts";
import { untag } from "../python/mod.ts";
import { presentError } from "../runners/mod.ts";
import { openEngine, withNode } from "../workspace/engine/mod.ts";
import { requireDatabaseAccess } from "../workspace/mod.ts";
import type { LiveProject, Parsed } from "./live_project.ts";
import type { Rows } from "./protocol.ts";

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
  parsed: Parsed,
  node: ManifestNode,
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
