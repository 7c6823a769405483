import {
  bindValues,
  type BulkLoad,
  cancelledError,
  type Connection,
  type QueryOptions,
  type QueryResult,
  type RowRoom,
} from "../../adapters/mod.ts";
import { SluiceError } from "../../errors/mod.ts";
import { LinkError, lostError } from "./errors.ts";
import { insertRows } from "./insert_rows.ts";
import { literal } from "./literals.ts";
import { Operation, type Route, type Rows, type SessionHandle } from "./operation.ts";
import { firstRowsOnly, splitStatements } from "./statements.ts";

/** How long a server may take to acknowledge that the session ends. */
const CLOSE_MS = 2000;

/**
 * One session on a Thrift server. Every statement takes effect as it runs. It has no `reset`,
 * because a session remembers the files of each table that it has read, even once another session
 * has replaced them.
 */
export class SparkConnection implements Connection {
  readonly inTransaction = false;
  #operation?: Operation;
  #cancelled = false;

  constructor(private readonly route: Route, private readonly session: SessionHandle) {}

  get lost(): boolean {
    return this.route.link.lost;
  }

  async query(script: string, { keepRows, limit, bindings }: QueryOptions): Promise<QueryResult> {
    const statements = splitStatements(bindValues(script, bindings, literal));
    let last: Rows = { columns: [], rows: [] };
    for (const [at, sql] of statements.entries()) {
      const room = { keepRows: at === statements.length - 1 ? keepRows : 0, limit };
      last = await this.#run(limit ? firstRowsOnly(sql, room.keepRows) : sql, room);
    }
    // Spark does not count the rows that a statement writes.
    return { response: { _message: "OK" }, ...last };
  }

  async #run(sql: string, room: RowRoom): Promise<Rows> {
    if (this.#cancelled) throw cancelledError();
    this.#operation = new Operation(this.route);
    try {
      return await this.#operation.run(this.session, sql, room);
    } catch (error) {
      if (error instanceof SluiceError && error.report.position) error.report.position.sql = sql;
      throw error instanceof LinkError ? lostError(error) : error;
    } finally {
      this.#operation = undefined;
    }
  }

  load(into: BulkLoad): Promise<number> {
    return insertRows(into, (sql, room) => this.#run(sql, room));
  }

  commit(): Promise<void> {
    return Promise.resolve();
  }

  rollback(): Promise<void> {
    return Promise.resolve();
  }

  async cancel(): Promise<void> {
    this.#cancelled = true;
    await this.#operation?.cancel();
  }

  async close(): Promise<void> {
    const { link } = this.route;
    const overdue = setTimeout(() => link.close(), CLOSE_MS);
    try {
      await link.call((service) => service.closeSession({ sessionHandle: this.session }));
    } finally {
      clearTimeout(overdue);
      link.close();
    }
  }
}
