import type { AdapterHost, AdapterReply, Relation } from "../../adapters/mod.ts";
import type { NodeScope } from "../../context/mod.ts";
import type { ManifestNode } from "../../manifest/mod.ts";
import { Dict, toStr } from "../../python/mod.ts";
import { callBuiltIn, optIn } from "./private_macros.ts";
import type { Work } from "./work.ts";

type Cached = Relation["cached"];

/**
 * The lock that keeps other runs from building a node's relation. It lasts as long as the session's
 * transaction.
 */
export class RelationLock {
  readonly #relation: Relation;
  /** The relation, and what another run may have left beside it. */
  readonly #names: Cached[];

  private constructor(private readonly scope: NodeScope, node: ManifestNode) {
    this.#relation = scope.relationOf(node).asStored();
    this.#names = [this.#relation, ...companionsOf(scope, node, this.#relation)]
      .map(({ cached }) => cached);
  }

  /** Returns the node's lock, if the database has locks and the project wants them. */
  static of(work: Work, node: ManifestNode): RelationLock | undefined {
    if (work.thread.project.settings.projects.root.flags.lock_relations === false) return undefined;
    const scope = work.macroScope();
    return optIn(scope, "sluice_lock_sql") && new RelationLock(scope, node);
  }

  /**
   * Waits for the lock, and then reads afresh whether the relation exists. Returns whether that was
   * news. `alone` says that the session does nothing else.
   */
  take({ alone = false } = {}): boolean {
    const { adapterHost: host, project } = this.scope;
    const lockSql = optIn(this.scope, "sluice_lock_sql")!;
    const identifiers = this.#names.map((name) => name.identifier);
    for (let attempt = 0;; attempt++) {
      const sql = lockSql(this.#relation, identifiers, attempt > 0, alone);
      if (sql === null) return false;
      const request = { sql: host.comment(toStr(sql)), begin: false, fetch: true };
      const { rows } = host.request({ op: "execute", ...request }) as AdapterReply<"execute">;
      if (rows[0][0] === true) {
        const types = new Map(rows.map(([, name, type]) => [name, type as string]));
        return this.#names
          .map((name) => refresh(host, { ...name, type: types.get(name.identifier) ?? null }))
          .includes(true);
      }
      if (attempt === 0) {
        const name = this.#relation.render();
        project.host.log(`Waiting for another run that is building ${name}`, true);
      }
    }
  }

  /** Returns a statement that takes the lock, and fails if it would have to wait or brings news. */
  guardSql(): string | undefined {
    const host = this.scope.adapterHost;
    const types = new Dict(this.#names.map((name) => [name.identifier, cachedType(host, name)]));
    const sql = optIn(this.scope, "sluice_lock_guard_sql")?.(this.#relation, types) ?? null;
    return sql === null ? undefined : host.comment(toStr(sql));
  }
}

function companionsOf(scope: NodeScope, node: ManifestNode, relation: Relation): Relation[] {
  const companions = [callBuiltIn(scope, "make_backup_relation", [relation, "table"])];
  if (node.config.incremental_strategy === "microbatch") {
    companions.push(callBuiltIn(scope, "sluice_backfill_record", [relation]));
  }
  return companions as Relation[];
}

function cachedAs(host: AdapterHost, { database, schema, identifier }: Cached): Cached | undefined {
  const search = { op: "cachedRelations", database, schema, identifier: identifier! } as const;
  return (host.request(search) as AdapterReply<"cachedRelations">)?.[0];
}

function cachedType(host: AdapterHost, name: Cached): string | null {
  const cached = cachedAs(host, name);
  return cached?.identifier === name.identifier ? cached.type : null;
}

/** Corrects the cache, and returns whether it was wrong. */
function refresh(host: AdapterHost, relation: Cached): boolean {
  if (cachedType(host, relation) === relation.type) return false;
  host.request(
    relation.type === null ? { op: "cacheDrop", relation } : { op: "cacheAdd", relation },
  );
  return true;
}
