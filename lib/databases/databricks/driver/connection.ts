import {
  bindValues,
  type BulkLoad,
  cancelledError,
  type Connection,
  type QueryOptions,
  type QueryResult,
  type RowRoom,
} from "../../../adapters/mod.ts";
import { SluiceError } from "../../../errors/mod.ts";
import type { Data } from "../../../python/mod.ts";
import { insertRows } from "../../spark/insert_rows.ts";
import { literal } from "../../spark/literals.ts";
import { splitStatements } from "../../spark/statements.ts";
import type { Compute, DatabricksProfile } from "../profile.ts";
import type { Placement } from "../templates/placement.ts";
import { readResult } from "./results.ts";
import type { Service } from "./service.ts";
import { Session } from "./session.ts";
import { Statement } from "./statement.ts";

const NO_ROWS: RowRoom = { keepRows: 0 };
/** A compound statement, whose semicolons are its own. */
const SCRIPT =
  /^(?:\s|--.*\n|\/\*(?:(?!\*\/)[^])*\*\/)*(?:\w+\s*:\s*)?begin\s+(?!transaction\b)\w/i;

/**
 * One node's session, which opens with its first statement. It has no `reset`, because nothing
 * makes a session forget its temporary views and variables.
 */
export class DatabricksConnection implements Connection {
  readonly inTransaction = false;
  readonly #stopping = new AbortController();
  #compute: Compute;
  #tags: Record<string, string>;
  #session?: Session;
  #running?: Statement;
  #cancelling?: Promise<void>;
  #unsettled = false;

  constructor(private readonly service: Service, private readonly profile: DatabricksProfile) {
    this.#compute = service.access.compute(null);
    this.#tags = profile.queryTags;
  }

  get lost(): boolean {
    return this.#unsettled || this.#stopping.signal.aborted;
  }

  async query(script: string, { bindings, ...room }: QueryOptions): Promise<QueryResult> {
    const sql = bindValues(script, bindings, literal);
    const statements = SCRIPT.test(sql) ? [sql] : splitStatements(sql);
    let last: QueryResult = { response: { _message: "OK" }, columns: [], rows: [] };
    for (const [at, statement] of statements.entries()) {
      last = await this.#run(statement, at === statements.length - 1 ? room : NO_ROWS);
    }
    return last;
  }

  async #run(sql: string, room: RowRoom): Promise<QueryResult> {
    const { signal } = this.#stopping;
    const session = this.#session ?? await this.#open();
    signal.throwIfAborted();
    if (this.#unsettled) {
      throw new SluiceError("Database", "An earlier statement may still be running", {
        hint: "Run `sluice retry`.",
      });
    }
    const running = this.#running = new Statement(session, sql);
    try {
      const answer = await running.run(room, this.#tags);
      return await readResult(session, answer, room, signal);
    } finally {
      this.#unsettled = running.unsettled;
      this.#running = undefined;
    }
  }

  async #open(): Promise<Session> {
    const session = await Session.open(
      this.service,
      this.#compute,
      this.profile,
      this.#stopping.signal,
    );
    this.#session = session;
    try {
      for (const sql of session.setUp) await this.#run(sql, NO_ROWS);
      return session;
    } catch (error) {
      await this.#endSession();
      throw error;
    }
  }

  async #endSession(): Promise<void> {
    const session = this.#session;
    this.#session = undefined;
    await session?.close();
  }

  load(rows: BulkLoad): Promise<number> {
    return insertRows(rows, (sql, room) => this.#run(sql, room));
  }

  /** Takes a `Placement`, which holds for the statements that follow. */
  async request(message: Data): Promise<Data> {
    const placement = message as Placement;
    const compute = this.service.access.compute(placement.compute);
    if (compute.id !== this.#compute.id) await this.#endSession();
    this.#compute = compute;
    this.#tags = { ...this.profile.queryTags, ...placement.tags };
    return null;
  }

  commit(): Promise<void> {
    return Promise.resolve();
  }

  rollback(): Promise<void> {
    return Promise.resolve();
  }

  async cancel(): Promise<void> {
    this.#stopping.abort(cancelledError());
    await (this.#cancelling ??= this.#running?.cancel());
  }

  async close(): Promise<void> {
    await this.cancel();
    await this.#endSession();
  }
}
