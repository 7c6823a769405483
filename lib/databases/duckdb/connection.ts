import { setTimeout as sleep } from "node:timers/promises";
import {
  type AdapterResponse,
  type BulkLoad,
  cancelledError,
  type Connection,
  type QueryOptions,
  type QueryResult,
  type ResultColumn,
  type RowRoom,
} from "../../adapters/mod.ts";
import { SluiceError } from "../../errors/mod.ts";
import type { Data } from "../../python/mod.ts";
import { duckDbError, withAttempts } from "./errors.ts";
import type { ModelJob } from "./model_job.ts";
import type { DuckDbProfile } from "./profile.ts";

/** Where a database is open: in this process, or in the user's Python. */
export interface DuckDbHost {
  connect(settings: ConnectionSettings): Promise<DuckDbConnection>;
  close(): Promise<void>;
}

/** What a new connection starts with. */
export interface ConnectionSettings extends Pick<DuckDbProfile, "queryAttempts" | "retryable"> {
  /** What it runs first. */
  statements: string[];
  /** Throws for SQL that must not be run. */
  screen?(sql: string): void;
  /** Whether templates may have it run Python. */
  runsModels?: boolean;
}

const STAGING = "sluice_seed_rows";
/** How many rows of a seed are held as text before they are moved to their table. */
const STAGED_ROWS = 500_000;
const INTERRUPT_PAUSE_MS = 10;
const NO_STATEMENT = /^(?:[\s;]|--[^\n]*(?:\n|$)|\/\*(?:(?!\*\/).)*\*\/)*$/s;

/** The result of SQL that holds no statement. */
export const NO_ROWS: QueryResult = { response: { _message: "OK" }, columns: [], rows: [] };
/** DuckDB expands some statements into several, and wraps those in a transaction. */
export const MAYBE_SEVERAL = /;\s*\S|\b(pivot|pivot_wider|pragma|import|alter|copy)\b/i;

/** Returns the response of a statement, given the row in which it counts what it wrote, if any. */
export function responseOf([counts]: Data[][]): AdapterResponse {
  if (!counts) return NO_ROWS.response;
  const count = Number(counts[0] ?? 0);
  return { _message: `OK ${count}`, rows_affected: count };
}

/** A connection to an open DuckDB database. They are cheap, so each node gets a new one. */
export abstract class DuckDbConnection implements Connection {
  inTransaction = false;
  lost = false;
  #busy = false;
  #cancelled = false;

  constructor(private readonly settings: ConnectionSettings) {}

  /** Runs statements, gives the result of the last, and keeps `inTransaction` true. */
  protected abstract execute(sql: string, bindings: Data[], room: RowRoom): Promise<QueryResult>;
  /** Adds rows to a temporary table of text. */
  protected abstract append(table: string, rows: (string | null)[][]): Promise<void>;
  protected abstract interrupt(): void;
  protected abstract disconnect(): Promise<void> | void;
  protected runModel?(job: ModelJob): Promise<void>;

  /** Runs one statement, as often as the profile's `retries` allow. */
  protected attempt<Result>(run: () => Promise<Result>): Promise<Result> {
    // Outside a transaction a failed statement has changed nothing. Inside one, it has ended it.
    const attempts = this.inTransaction ? 1 : this.settings.queryAttempts;
    return withAttempts(attempts, this.settings.retryable, () => {
      this.checkCancelled();
      return run();
    });
  }

  protected checkCancelled(): void {
    if (this.#cancelled) throw cancelledError();
  }

  async #work<Result>(begin: boolean, work: () => Promise<Result>, sql?: string): Promise<Result> {
    this.#busy = true;
    try {
      if (begin) await this.run("begin");
      return await work();
    } catch (error) {
      throw duckDbError(error, sql);
    } finally {
      this.#busy = this.#cancelled = false;
    }
  }

  /** Runs SQL, and throws DuckDB's errors as they are. */
  async run(sql: string, room: RowRoom = { keepRows: 0 }, bindings?: Data): Promise<QueryResult> {
    if (NO_STATEMENT.test(sql)) return NO_ROWS;
    this.settings.screen?.(sql);
    this.checkCancelled();
    return await this.execute(sql, Array.isArray(bindings) ? bindings : [], room);
  }

  query(sql: string, options: QueryOptions): Promise<QueryResult> {
    return this.#work(options.begin, () => this.run(sql, options, options.bindings), sql);
  }

  async describe(sql: string, { begin }: Pick<QueryOptions, "begin">): Promise<ResultColumn[]> {
    const { rows } = await this.query(`describe (${sql}\n)`, { begin, keepRows: Infinity });
    return rows.map(([name, type]) => ({ name: String(name), type: String(type) }));
  }

  request(job: Data): Promise<Data> {
    return this.#work(false, async () => {
      if (!this.runModel || !this.settings.runsModels) {
        throw new SluiceError("Runtime", "Python runs only while Python models are being built", {
          hint: 'Put the code in a Python model, and select it in "run" or "build".',
        });
      }
      await this.runModel(job as ModelJob);
      return null;
    });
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
        await this.run(`insert into ${table} (${columns}) from ${STAGING}; drop table ${STAGING}`);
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
    this.checkCancelled();
    if (create) {
      const columns = rows[0].map((_, at) => `c${at} varchar`);
      await this.run(`create or replace temp table ${STAGING} (${columns.join(", ")})`);
    }
    await this.append(STAGING, rows);
  }

  async commit(): Promise<void> {
    await this.#end("commit");
  }

  async rollback(): Promise<void> {
    await this.#end("rollback");
  }

  async #end(sql: string): Promise<void> {
    // A commit that fails has ended the transaction too.
    await this.#work(false, () => this.run(sql)).finally(() => this.inTransaction = false);
  }

  async cancel(): Promise<void> {
    this.#cancelled = this.#busy;
    // DuckDB forgets an interrupt that comes before the statement has started.
    while (this.#cancelled) {
      this.interrupt();
      await sleep(INTERRUPT_PAUSE_MS);
    }
  }

  async close(): Promise<void> {
    try {
      if (this.inTransaction) await this.rollback();
    } finally {
      const disconnected = this.disconnect();
      this.lost = true;
      await disconnected;
    }
  }
}
