import { holdsRows, type Manifest, type ManifestNode } from "../manifest/mod.ts";
import type { Engine } from "./engine.ts";
import type { NodeRun } from "./node_run.ts";

const COMMITS = /\bcommit\b/i;

/**
 * Whether a node's own transaction cannot hold the lock on its relation, because it may end between
 * the rendering of the query and the storing of the rows.
 */
export function needsLockApart({ options }: Engine, node: ManifestNode): boolean {
  if (options.settings.target.autocommit === true) return true;
  if (!holdsRows(node)) return false;
  const hooks = (node.config["pre-hook"] ?? []) as { sql: string; transaction: boolean }[];
  return hooks.some((hook) => !hook.transaction || COMMITS.test(hook.sql)) ||
    COMMITS.test(node.raw_code) ||
    callsCommit(options.manifest, node, options.settings.builtinPackages);
}

function callsCommit({ macros }: Manifest, node: ManifestNode, builtIn: string[]): boolean {
  const called = new Set(node.depends_on.macros);
  for (const id of called) {
    const macro = macros[id];
    if (!macro || builtIn.includes(macro.package_name)) continue;
    if (COMMITS.test(macro.macro_sql)) return true;
    for (const next of macro.depends_on.macros) called.add(next);
  }
  return false;
}

/** Does `work` while a session of its own holds the lock on a node's relation, if there are locks. */
export function withLockApart<Result>(
  engine: Engine,
  run: NodeRun,
  node: ManifestNode,
  work: () => Promise<Result>,
): Promise<Result> {
  return engine.warehouse.withSession(node.unique_id, async (session) => {
    await engine.run("lock", { node }, { member: node, started: run.started, session });
    return await work();
  });
}
