import { setTimeout as sleep } from "node:timers/promises";
import {
  type DuckDBConnection,
  type DuckDBResult,
  ResultReturnType,
  StatementType,
} from "@duckdb/node-api";
import {
  type BulkLoad,
  cancelledError,
  type Connection,
  type QueryOptions,
  type QueryResult,
  type ResultColumn,
} from "../../adapters/mod.ts";
import { SluiceError } from "../../errors/mod.ts";
import type { Data } from "../../python/mod.ts";
import { duckDbError, withAttempts } from "./errors.ts";
import { fetchRows } from "./fetch_rows.ts";
import type { DuckDbProfile } from "./profile.ts";
import { boundValue } from "./values.ts";

const STAGING = "sluice_seed_rows";
/** How many rows of a seed are held as text before they are moved to their table. */
const STAGED_ROWS = 500_000;
const INTERRUPT_PAUSE_MS = 10;
const NO_ROWS: QueryResult = { response: { _message: "OK" }, columns: [], rows: [] };
/** DuckDB expands some statements into several, and wraps those in a transaction. */
const MAYBE_SEVERAL = /;\s*\S|\b(pivot|pivot_wider|pragma|import|alter|copy)\b/i;
const NO_STATEMENT = /^(?:[\s;]|--[^\n]*(?:\n|$)|\/\*(?:(?!\*\/).)*\*\/)*$/s;

/** A connection to an open DuckDB database. They are cheap, so each node gets a new one. */
export class DuckDbConnection implements Connection {
  inTransaction = false;
  lost = false;
  #busy = false;
  #cancelled = false;

  /** `screen` throws for SQL that must not be run. */
  constructor(
    private readonly native: DuckDBConnection,
    private readonly profile: DuckDbProfile,
    private readonly screen?: (sql: string) => void,
  ) {}

  async #work<Result>(begin: boolean, work: () => Promise<Result>, sql?: string): Promise<Result> {
    this.#busy = true;
    try {
      if (begin) await this.#statement(() => this.native.run("begin"));
      return await work();
    } catch (error) {
      throw duckDbError(error, sql);
    } finally {
      this.#busy = this.#cancelled = false;
    }
  }

  /**
   * Runs each statement in turn, because DuckDB would give the result of the first. If it
   * `streams`, the last makes its rows only as they are read.
   */
  async #run(sql: string, bindings?: Data, streams = false): Promise<DuckDBResult | undefined> {
    if (NO_STATEMENT.test(sql)) return undefined;
    this.screen?.(sql);
    const values = Array.isArray(bindings) && bindings.length > 0 ? bindings : undefined;
    if (!values && !MAYBE_SEVERAL.test(sql)) {
      return this.#statement(() => streams ? this.native.stream(sql) : this.native.run(sql));
    }

    const statements = await this.native.extractStatements(sql);
    let result: DuckDBResult | undefined;
    for (let at = 0; at < statements.count; at++) {
      result = await this.#statement(async () => {
        const prepared = await statements.prepare(at);
        try {
          const isLast = at === statements.count - 1;
          if (values && isLast) prepared.bind(values.map(boundValue));
          return await (streams && isLast ? prepared.stream() : prepared.run());
        } finally {
          prepared.destroySync();
        }
      });
    }
    return result;
  }

  async #statement(
    run: () => Promise<DuckDBResult>,
  ): Promise<DuckDBResult> {
    // Outside a transaction a failed statement has changed nothing. Inside one, it has ended it.
    const attempts = this.inTransaction ? 1 : this.profile.queryAttempts;
    const result = await withAttempts(attempts, this.profile.retryable, () => {
      this.#checkCancelled();
      return run();
    });
    // Transactions do not nest, so each such statement that succeeds either opens or ends one.
    if (result.statementType === StatementType.TRANSACTION) {
      this.inTransaction = !this.inTransaction;
    }
    return result;
  }

  #checkCancelled(): void {
    if (this.#cancelled) throw cancelledError();
  }

  query(
    sql: string,
    { begin, keepRows, limit, mayPack, bindings }: QueryOptions,
  ): Promise<QueryResult> {
    return this.#work(begin, async () => {
      const result = await this.#run(sql, bindings, keepRows > 0);
      if (!result) return NO_ROWS;
      const counted = result.returnType === ResultReturnType.CHANGED_ROWS ||
        result.statementType === StatementType.CREATE && result.columnCount === 1;
      const kept = await fetchRows(
        result,
        counted ? { keepRows: 1 } : { keepRows, limit, mayPack },
      );
      if (!kept) throw await this.#failureOf(sql, bindings);
      const count = Number(kept.rows[0]?.[0] ?? 0);
      return {
        response: counted && kept.rows.length > 0
          ? { _message: `OK ${count}`, rows_affected: count }
          : NO_ROWS.response,
        columns: result.columnNames().map((name, at) => ({
          name,
          type: `${result.columnType(at)}`,
        })),
        rows: kept.rows.slice(0, keepRows),
        ...kept.pages.length > 0 && { pages: kept.pages },
      };
    }, sql);
  }

  /** Finds out why a stream failed, by running its query again where that changes nothing. */
  async #failureOf(sql: string, bindings?: Data): Promise<unknown> {
    this.#checkCancelled();
    const { count } = await this.native.extractStatements(sql);
    if (count === 1 && !this.inTransaction) await this.#run(sql, bindings);
    return new SluiceError("Database", "The query failed after its first rows", {
      hint: "To see DuckDB's reason, run the query alone, or build it as a table.",
    });
  }

  async describe(sql: string, { begin }: Pick<QueryOptions, "begin">): Promise<ResultColumn[]> {
    const { rows } = await this.query(`describe (${sql}\n)`, { begin, keepRows: Infinity });
    return rows.map(([name, type]) => ({ name: String(name), type: String(type) }));
  }

  // The rows pass through a table of text, so that `insert` casts them and fills other columns.
  load(
    { table, columns, batches }: BulkLoad,
    { begin }: Pick<QueryOptions, "begin">,
  ): Promise<number> {
    return this.#work(begin, async () => {
      let count = 0;
      let staged = 0;
      const move = async () => {
        if (staged === 0) return;
        await this.#run(`insert into ${table} (${columns}) from ${STAGING}; drop table ${STAGING}`);
        staged = 0;
      };
      for await (const rows of batches) {
        if (rows.length === 0) continue;
        await this.#stage(rows, staged === 0);
        count += rows.length;
        staged += rows.length;
        if (staged >= STAGED_ROWS) await move();
      }
      await move();
      return count;
    });
  }

  async #stage(rows: (string | null)[][], create: boolean): Promise<void> {
    this.#checkCancelled();
    if (create) {
      const columns = rows[0].map((_, at) => `c${at} varchar`);
      await this.#run(`create or replace temp table ${STAGING} (${columns.join(", ")})`);
    }
    const appender = await this.native.createAppender(STAGING, "main", "temp");
    try {
      for (const row of rows) {
        for (const cell of row) {
          cell === null ? appender.appendNull() : appender.appendVarchar(cell);
        }
        appender.endRow();
      }
    } finally {
      appender.closeSync();
    }
  }

  async commit(): Promise<void> {
    await this.#end("commit");
  }

  async rollback(): Promise<void> {
    await this.#end("rollback");
  }

  async #end(sql: string): Promise<void> {
    // A commit that fails has ended the transaction too.
    await this.#work(false, () => this.native.run(sql)).finally(() => this.inTransaction = false);
  }

  async cancel(): Promise<void> {
    this.#cancelled = this.#busy;
    // DuckDB forgets an interrupt that comes before the statement has started.
    while (this.#cancelled) {
      this.native.interrupt();
      await sleep(INTERRUPT_PAUSE_MS);
    }
  }

  async close(): Promise<void> {
    try {
      if (this.inTransaction) await this.rollback();
    } finally {
      this.lost = true;
      this.native.closeSync();
    }
  }
}
