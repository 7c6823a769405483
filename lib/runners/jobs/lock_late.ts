import { SluiceError } from "../../errors/mod.ts";
import type { ManifestNode } from "../../manifest/mod.ts";
import { RelationLock } from "./lock_relation.ts";
import type { Work } from "./work.ts";

/**
 * Compiles and builds a node under its lock. For a plain table or view, the lock travels with the
 * statements that build it, which saves a round trip. Nothing reaches the database before the lock,
 * so `build` can simply start again when another run turns out to have been there.
 */
export function underLock<Compiled, Built>(
  work: Work,
  node: ManifestNode,
  compile: () => Compiled,
  build: (compiled: Compiled) => Built,
): Built {
  const lock = RelationLock.of(work, node);
  if (!lock || !isPlain(work, node)) {
    // Before the query is rendered, which depends on whether its table exists.
    lock?.take();
    return build(compile());
  }
  try {
    work.relay = (request, send) => {
      work.relay = undefined;
      lock.take();
      return send(request);
    };
    const compiled = compile();
    if (!work.relay) return build(compiled);
    const attempt = hopefully(work, lock, () => build(compiled));
    return attempt ? attempt.built : build(compiled);
  } finally {
    work.relay = undefined;
  }
}

/** Builds from what the cache says. Gives nothing if that was wrong. The lock is held either way. */
function hopefully<Built>(
  work: Work,
  lock: RelationLock,
  build: () => Built,
): { built: Built } | undefined {
  let isOutdated = false;
  work.relay = (request, send) => {
    if (request.op === "cachedRelations") return send(request);
    work.relay = undefined;
    const guard = request.op === "executeAll" ? lock.guardSql() : undefined;
    if (request.op === "executeAll" && guard !== undefined) {
      const results = send({ ...request, guard });
      if (results) return results;
      lock.take();
    } else if (!lock.take()) return send(request);
    isOutdated = true;
    throw new SluiceError("Runtime", "Another run has changed this relation");
  };
  try {
    return { built: build() };
  } catch (error) {
    if (!isOutdated) throw error;
  }
}

/** Whether no template of the project's own runs before the node's main statement is written. */
function isPlain({ thread: { project: { macros } } }: Work, { config }: ManifestNode): boolean {
  return (config.materialized === "table" || config.materialized === "view") &&
    (config["pre-hook"] as unknown[]).length === 0 &&
    macros.isBuiltIn(macros.materialization(config.materialized));
}
