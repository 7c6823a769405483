import { cancelledError, KeptRows, type QueryResult, type RowRoom } from "../../../adapters/mod.ts";
import { SluiceError } from "../../../errors/mod.ts";
import type { Data } from "../../../python/mod.ts";
import {
  type ConnectionSettings,
  DuckDbConnection,
  MAYBE_SEVERAL,
  responseOf,
} from "../connection.ts";
import type { ModelJob } from "../model_job.ts";
import { installCommand } from "./interpreter.ts";
import type { ModelFailure, Requests } from "./protocol.ts";
import type { PythonProcess } from "./python_process.ts";

const BATCH_ROWS = 2048;
const MAYBE_TRANSACTION = /\b(begin|start|commit|end|rollback|abort)\b/i;
/** A model that sleeps, or is in native code, does not notice an interrupt. */
const PATIENCE_MS = 1000;

/** A connection to a database that a Python process holds. */
export class PythonConnection extends DuckDbConnection {
  #giveUp?: (error: SluiceError) => void;
  #firstInterruptAt?: number;

  constructor(
    private readonly python: PythonProcess,
    private readonly executable: string,
    private readonly session: number,
    settings: ConnectionSettings,
  ) {
    super(settings);
  }

  async #ask<Op extends keyof Requests>(
    op: Op,
    fields: Omit<Requests[Op][0], "session">,
  ): Promise<Requests[Op][1]> {
    if (this.lost) throw cancelledError();
    this.#firstInterruptAt = undefined;
    try {
      return await new Promise((resolve, reject) => {
        this.#giveUp = reject;
        const request = { ...fields, session: this.session } as Requests[Op][0];
        this.python.ask(op, request).then(resolve, reject);
      });
    } finally {
      this.lost ||= this.python.hasEnded;
    }
  }

  async #learnTransaction(): Promise<void> {
    if (!this.lost) this.inTransaction = await this.#ask("in_transaction", {});
  }

  protected async execute(sql: string, bindings: Data[], room: RowRoom): Promise<QueryResult> {
    const count = Math.min(room.keepRows, BATCH_ROWS);
    try {
      const run = () => this.#ask("run", { sql, bindings, count });
      // Python's client takes all the statements at once, and some may have been done.
      const first = await (MAYBE_SEVERAL.test(sql) ? run() : this.attempt(run));
      const kept = new KeptRows(room, true);
      for (let { rows } = first;; rows = await this.#ask("fetch", { count })) {
        for (const row of rows) kept.add(row);
        if (kept.isFull || rows.length < count || first.counted) break;
        this.checkCancelled();
      }
      return {
        response: responseOf(first.counted ? first.rows : []),
        columns: first.columns,
        rows: kept.rows,
        ...kept.pages.length > 0 && { pages: kept.pages },
      };
    } finally {
      if (MAYBE_TRANSACTION.test(sql)) await this.#learnTransaction();
    }
  }

  protected async append(table: string, rows: (string | null)[][]): Promise<void> {
    const cells = rows[0].map((_, at) => `cells[${at + 1}]`).join(", ");
    const sql = `insert into ${table} select ${cells}
      from (select unnest(from_json(?, '[["varchar"]]')) as cells)`;
    await this.#ask("run", { sql, bindings: [JSON.stringify(rows)], count: 0 });
  }

  protected override async runModel({ ownLines, ...job }: ModelJob): Promise<void> {
    const failure = await this.#ask("model", job);
    await this.#learnTransaction();
    if (failure) throw this.#modelError(failure, job.code, ownLines);
  }

  #modelError(failure: ModelFailure, code: string, ownLines: number): SluiceError {
    const { message, lines, calls, missingModule } = failure;
    const line = lines.findLast((each) => each <= ownLines);
    const column = line && code.split("\n")[line - 1].search(/\S/) + 1;
    return new SluiceError("Runtime", [`Python model failed: ${message}`, ...calls].join("\n"), {
      position: line && column ? { line, column, sql: code } : undefined,
      hint: missingModule
        ? `Install the package that has it, as in: ${
          installCommand(this.executable, missingModule.split(".")[0])
        }`
        : undefined,
    });
  }

  protected interrupt(): void {
    this.python.interrupt(this.session);
    if (performance.now() - (this.#firstInterruptAt ??= performance.now()) < PATIENCE_MS) return;
    // It stores nothing now, and ends with the process.
    this.lost = true;
    this.#giveUp?.(cancelledError());
  }

  protected async disconnect(): Promise<void> {
    await this.#ask("close", {});
  }
}
