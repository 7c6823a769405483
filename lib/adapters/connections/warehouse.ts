import type { EventBus, NodeInfo } from "../../events/mod.ts";
import type { ConfiguredAdapter, Confinement, RunContext } from "../contract/adapter.ts";
import { Mutex } from "./mutex.ts";
import { ConnectionPool } from "./connection_pool.ts";
import type { FetchLimit } from "./fetch_limit.ts";
import { RelationCache } from "./relation_cache.ts";
import { Session, type Shared } from "./session.ts";

/** The settings of a warehouse that do not come from the profile. */
export interface WarehouseOptions extends FetchLimit {
  confinement?: Confinement;
  run?: RunContext;
}

/** One target's connections and relation cache. Nothing is opened until a session needs it. */
export class Warehouse {
  readonly #shared: Shared;

  constructor(configured: ConfiguredAdapter, events: EventBus, options: WarehouseOptions = {}) {
    const { secretSql } = configured.dialect;
    const locks = new Map<string, Mutex>();
    this.#shared = {
      type: configured.dialect.type,
      secretSql: secretSql ? new RegExp(secretSql, "gi") : undefined,
      events,
      options,
      pool: new ConnectionPool(() =>
        configured.connect(
          options.confinement,
          (message) => events.note(message, "warn"),
          options.run,
        )
      ),
      cache: new RelationCache(),
      usedKeys: new Set(),
      remembered: new Map(),
      cascades: new Mutex(),
      lock: (name) => locks.getOrInsertComputed(name, () => new Mutex()),
      cancellations: 0,
    };
  }

  /** What the queries so far have cost, where the database says. */
  get usage(): string | undefined {
    return this.#shared.pool.usage;
  }

  /** Starts one node's use of the database. The caller must release it. */
  session(name: string, node?: NodeInfo): Session {
    return new Session(this.#shared, name, node);
  }

  /** Gives `work` a session, and releases it afterwards. */
  async withSession<Result>(
    name: string,
    work: (session: Session) => Promise<Result>,
    node?: NodeInfo,
  ): Promise<Result> {
    const session = this.session(name, node);
    let result: Result;
    try {
      result = await work(session);
    } catch (error) {
      // The work's own error says more than a failure to tidy up after it.
      await session.release({ failed: true }).catch(() => {});
      throw error;
    }
    await session.release();
    return result;
  }

  /** Stops the running queries, and fails the further ones of every session that exists now. */
  cancelAll(): Promise<void> {
    this.#shared.cancellations++;
    return this.#shared.pool.cancel();
  }

  /** Closes every connection. What is not committed is rolled back. */
  close(): Promise<void> {
    this.#shared.cancellations++;
    return this.#shared.pool.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}
