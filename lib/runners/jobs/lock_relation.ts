import type { AdapterHost, AdapterReply, Relation } from "../../adapters/mod.ts";
import type { NodeScope } from "../../context/mod.ts";
import type { ManifestNode } from "../../manifest/mod.ts";
import { toStr } from "../../python/mod.ts";
import { callBuiltIn, optIn } from "./private_macros.ts";
import type { Work } from "./work.ts";

/**
 * Waits until no other run builds a node's relation, and then reads afresh whether it exists. The
 * lock lasts as long as the session's transaction. `alone` says that the session does nothing else.
 */
export function lockRelation(work: Work, node: ManifestNode, alone: boolean): void {
  const scope = work.macroScope();
  const lockSql = optIn(scope, "sluice_lock_sql");
  if (!lockSql || scope.project.settings.projects.root.flags.lock_relations === false) return;
  const host = scope.adapterHost;
  const relation = scope.relationOf(node).asStored();
  const names = [relation, ...companionsOf(scope, node, relation)].map(({ cached }) => cached);

  for (let attempt = 0;; attempt++) {
    const sql = lockSql(relation, names.map((name) => name.identifier), attempt > 0, alone);
    if (sql === null) return;
    const request = { sql: host.comment(toStr(sql)), begin: false, fetch: true };
    const { rows } = host.request({ op: "execute", ...request }) as AdapterReply<"execute">;
    if (rows[0][0] === true) {
      const types = new Map(rows.map(([, name, type]) => [name, type as string]));
      for (const name of names) {
        refresh(host, { ...name, type: types.get(name.identifier) ?? null });
      }
      return;
    }
    if (attempt === 0) {
      scope.project.host.log(`Waiting for another run that is building ${relation.render()}`, true);
    }
  }
}

/** What another run may have left beside the relation, if it was killed. */
function companionsOf(scope: NodeScope, node: ManifestNode, relation: Relation): Relation[] {
  const companions = [callBuiltIn(scope, "make_backup_relation", [relation, "table"])];
  if (node.config.incremental_strategy === "microbatch") {
    companions.push(callBuiltIn(scope, "sluice_backfill_record", [relation]));
  }
  return companions as Relation[];
}

function refresh(host: AdapterHost, relation: Relation["cached"]): void {
  const { database, schema, identifier } = relation;
  const search = { op: "cachedRelations", database, schema, identifier: identifier! } as const;
  const [cached] = host.request(search) as AdapterReply<"cachedRelations"> ?? [];
  if (relation.type === null) {
    if (cached?.identifier === identifier) host.request({ op: "cacheDrop", relation });
  } else if (relation.type !== cached?.type) host.request({ op: "cacheAdd", relation });
}
