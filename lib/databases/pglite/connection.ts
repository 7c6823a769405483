import {
  bindValues,
  type BulkLoad,
  cancelledError,
  type Connection,
  type Mutex,
  type QueryOptions,
  type QueryResult,
  TooManyRowsError,
} from "../../adapters/mod.ts";
import { copyText } from "../postgres/copy_text.ts";
import { queryError } from "../postgres/errors.ts";
import { literal } from "../postgres/literals.ts";
import { resultOf } from "../postgres/result.ts";
import type { Engine } from "./engine.ts";
import type { Reply, Request } from "./messages.ts";

/** How long a cancelled query may still take before PGlite is stopped. */
const CANCEL_GRACE_MS = 500;

/**
 * One session's share of PGlite's only connection. It has the connection to itself for a statement
 * or a transaction, and from its first `set` until it closes, so that no one else sees its settings.
 */
export class PgliteConnection implements Connection {
  inTransaction = false;
  #turn?: Disposable;
  #changedSettings = false;
  #cancelled = false;
  #running?: Promise<Reply>;

  constructor(private readonly engine: Engine, private readonly turns: Mutex) {}

  get lost(): boolean {
    return this.engine.stopped;
  }

  async #ask(request: Request & { sql: string }): Promise<Reply> {
    this.#turn ??= await this.turns.acquire();
    try {
      if (this.#cancelled) throw cancelledError();
      const reply = await (this.#running = this.engine.ask(request));
      this.inTransaction = reply.inTransaction;
      this.#changedSettings ||= reply.outcomes.some(({ command }) => command === "SET");
      if (reply.rowsWithinLimit !== undefined) throw new TooManyRowsError(reply.rowsWithinLimit);
      if (reply.error) throw queryError(reply.error, request.sql);
      return reply;
    } finally {
      this.#running = undefined;
      if (this.lost || !this.inTransaction && !this.#changedSettings) this.#endTurn();
    }
  }

  #endTurn(): void {
    this.#turn?.[Symbol.dispose]();
    this.#turn = undefined;
  }

  async #run(sql: string): Promise<void> {
    await this.#ask({ op: "query", sql, room: { keepRows: 0 } });
  }

  async query(
    text: string,
    { begin, bindings, ...room }: QueryOptions,
  ): Promise<QueryResult> {
    const sql = bindValues(text, bindings, literal);
    if (begin) await this.#run("begin");
    const { outcomes, rows } = await this.#ask({ op: "query", sql, room });
    return resultOf(outcomes.at(-1) ?? { command: null, count: null }, rows);
  }

  async load(rows: BulkLoad, { begin }: Pick<QueryOptions, "begin">): Promise<number> {
    if (begin) await this.#run("begin");
    const sql = `copy ${rows.table} (${rows.columns}) from '/dev/blob'`;
    const { chunks, rowCount } = await copyText(rows, this);
    for await (const text of chunks) await this.#ask({ op: "copy", sql, text });
    return rowCount();
  }

  commit(): Promise<void> {
    return this.#run("commit");
  }

  rollback(): Promise<void> {
    return this.#run("rollback");
  }

  // Nothing can interrupt a query in WebAssembly, short of ending its thread.
  async cancel(): Promise<void> {
    this.#cancelled = true;
    const timer = setTimeout(() => this.engine.stop("PGlite was stopped"), CANCEL_GRACE_MS);
    await this.#running?.catch(() => {});
    clearTimeout(timer);
  }

  async close(): Promise<void> {
    this.#cancelled = false;
    try {
      if (this.inTransaction) await this.rollback();
      if (this.#changedSettings) await this.#run("reset all; reset role");
    } finally {
      this.#endTurn();
    }
  }
}
