import { Stream } from "node:stream";
import { pipeline } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
import postgres from "postgres";
import {
  bindValues,
  type BulkLoad,
  type Connection,
  type QueryOptions,
  type QueryResult,
} from "../../adapters/mod.ts";
import { SluiceError } from "../../errors/mod.ts";
import { copyText } from "./copy_text.ts";
import { lostError, queryError } from "./errors.ts";
import { literal } from "./literals.ts";
import { inTransactionAfter, type Outcome, resultOf } from "./result.ts";

/** How long a server may take to acknowledge that the connection ends. */
const CLOSE_SECONDS = 2;
const CANCEL_ATTEMPTS = 40;
const CANCEL_PAUSE_MS = 50;

/** A connection that speaks the simple-query protocol, so that SQL may hold many statements. */
export class PostgresConnection implements Connection {
  inTransaction = false;
  #running?: { cancel(): unknown };

  constructor(
    private readonly client: postgres.Sql,
    private readonly reserved: postgres.ReservedSql,
    private readonly link: { lost: boolean },
    private readonly role: string | null,
  ) {}

  get lost(): boolean {
    return this.link.lost;
  }

  /** Sends a statement without waiting for those before it, which saves their round trips. */
  #send(sql: string): Promise<unknown> {
    return this.reserved.unsafe(sql).simple().then();
  }

  #begin(): void {
    this.inTransaction = true;
    // It can only fail with the connection, and the statement after it reports that.
    this.#send("begin").catch(() => {});
  }

  #explain(error: unknown, sql: string): unknown {
    if (error instanceof SluiceError) return error;
    const fromServer = error instanceof postgres.PostgresError;
    if (fromServer && error.severity === "ERROR") return queryError(error, sql);
    if (!fromServer && !this.lost) return error;
    this.link.lost = true;
    const cause = fromServer ? error : (error as Error).cause;
    return lostError(cause, this.inTransaction && !/\bcommit\b/i.test(sql));
  }

  async assumeRole(): Promise<void> {
    if (this.role) await this.#send(`set role ${this.role}`);
  }

  async query(text: string, { begin, keepRows, bindings }: QueryOptions): Promise<QueryResult> {
    const sql = bindValues(text, bindings, literal);
    if (begin) this.#begin();
    let rows: (string | null)[][] = [];
    let owner: unknown;
    try {
      const query = this.reserved.unsafe(sql).simple().raw();
      this.#running = query;
      const reply: unknown = await query.forEach((row, statement) => {
        if (statement !== owner) [owner, rows] = [statement, []];
        if (rows.length < keepRows) rows.push(row.map((cell) => cell?.toString() ?? null));
      });
      if (reply instanceof Stream) throw await this.#refuseCopy(reply);
      // One statement gives its outcome, and several give a plain list of them.
      const outcomes = ("command" in (reply as object) ? [reply] : reply) as Outcome[];
      this.inTransaction = inTransactionAfter(this.inTransaction, outcomes);
      const last = outcomes[outcomes.length - 1];
      return resultOf(last, last === owner ? rows : []);
    } catch (error) {
      const explained = this.#explain(error, sql);
      // The failed SQL may have begun a transaction of its own, which is now in need of a rollback.
      this.inTransaction ||= /\b(begin|start)\b/i.test(sql);
      throw explained;
    } finally {
      this.#running = undefined;
    }
  }

  async #refuseCopy(stream: Stream): Promise<SluiceError> {
    stream.on("error", () => {});
    await this.client.end({ timeout: 0 });
    this.link.lost = true;
    return new SluiceError("Database", "SQL in a project cannot copy from stdin or to stdout", {
      hint: "Use a seed, or copy a file that is on the server.",
    });
  }

  async load(rows: BulkLoad, { begin }: Pick<QueryOptions, "begin">): Promise<number> {
    const sql = `copy ${rows.table} (${rows.columns}) from stdin`;
    const text = await copyText(rows, this);
    if (begin) this.#begin();
    const stop = new AbortController();
    try {
      const query = this.reserved.unsafe(sql);
      this.#running = { cancel: () => (stop.abort(), query.cancel()) };
      await pipeline(text.chunks, await query.writable(), { signal: stop.signal });
      return text.rowCount();
    } catch (error) {
      throw this.#explain(error, sql);
    } finally {
      this.#running = undefined;
    }
  }

  async commit(): Promise<void> {
    await this.query("commit", { begin: false, keepRows: 0 });
  }

  async rollback(): Promise<void> {
    await this.query("rollback", { begin: false, keepRows: 0 });
    this.inTransaction = false;
  }

  async cancel(): Promise<void> {
    const running = this.#running;
    // The server ignores a request that overtakes the query, so ask until the query ends.
    for (let asked = 0; running && running === this.#running; asked++) {
      if (asked === CANCEL_ATTEMPTS) return await this.client.end({ timeout: 0 });
      await running.cancel();
      if (running === this.#running) await sleep(CANCEL_PAUSE_MS);
    }
  }

  async reset(): Promise<void> {
    const steps = [...this.inTransaction ? ["rollback"] : [], "discard all"];
    this.inTransaction = false;
    await Promise.all([...steps.map((sql) => this.#send(sql)), this.assumeRole()]);
  }

  async close(): Promise<void> {
    this.reserved.release();
    await this.client.end({ timeout: CLOSE_SECONDS });
  }
}
