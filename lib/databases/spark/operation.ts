import { setTimeout as sleep } from "node:timers/promises";
import type { HiveDriver } from "hive-driver";
import { cancelledError, KeptRows, type QueryResult, type RowRoom } from "../../adapters/mod.ts";
import { SluiceError } from "../../errors/mod.ts";
import { LinkError, statementError } from "./errors.ts";
import { type Link, PROTOCOL } from "./link.ts";
import type { SparkProfile } from "./profile.ts";
import { columnsOf, rowsOf } from "./results.ts";

/** Names a session on the server. */
export type SessionHandle = Parameters<HiveDriver["closeSession"]>[0]["sessionHandle"];
type OperationHandle = Parameters<HiveDriver["closeOperation"]>[0]["operationHandle"];

/** The way to a server, which an operation replaces if it breaks. */
export interface Route {
  link: Link;
  profile: SparkProfile;
  /** Opens another link to the same server. */
  dial(): Promise<Link>;
}

const PAGE_ROWS = 10_000;
const FIRST_PAUSE_MS = 5;
/** Longer than the five seconds for which a server holds a poll. */
const CANCEL_MS = 7000;
const STATES = PROTOCOL.TOperationState;
const AT_WORK = [STATES.INITIALIZED_STATE, STATES.PENDING_STATE, STATES.RUNNING_STATE];

/** A statement's columns, and the rows that were kept. */
export type Rows = Omit<QueryResult, "response">;

/** One statement, from sending it to reading its last page. */
export class Operation {
  readonly #stop = new AbortController();
  readonly #ended = Promise.withResolvers<void>();
  #handle?: OperationHandle;

  constructor(private readonly route: Route) {}

  async run(sessionHandle: SessionHandle, statement: string, room: RowRoom): Promise<Rows> {
    const timer = this.#limitTime();
    try {
      const { operationHandle } = await this.route.link.call((service) =>
        service.executeStatement({ sessionHandle, statement, runAsync: true })
      );
      this.#handle = operationHandle;
      await this.#finished(operationHandle);
      clearTimeout(timer);
      return await this.#read(operationHandle, room);
    } catch (error) {
      throw this.#stop.signal.reason ?? error;
    } finally {
      clearTimeout(timer);
      await this.#close();
      this.#ended.resolve();
    }
  }

  /** Frees the rows that the server holds, and stops whatever is still running. */
  async #close(): Promise<void> {
    const operationHandle = this.#handle;
    if (!operationHandle) return;
    await this.route.link.call((service) => service.closeOperation({ operationHandle }))
      .catch(() => {});
  }

  /** Stops the statement, and makes `run` throw `reason`, even if the server has gone silent. */
  async cancel(reason: SluiceError = cancelledError()): Promise<void> {
    this.#stop.abort(reason);
    const overdue = setTimeout(() => this.route.link.close(), CANCEL_MS);
    // Should this fail, `run` closes the operation once its poll returns.
    this.#cancelOnServer().catch(() => {});
    await this.#ended.promise;
    clearTimeout(overdue);
  }

  /** It takes a second link, because the server reads nothing from the first while it holds a poll. */
  async #cancelOnServer(): Promise<void> {
    const operationHandle = this.#handle;
    if (!operationHandle) return;
    const link = await this.route.dial();
    await link.call((service) => service.cancelOperation({ operationHandle }))
      .finally(() => link.close());
  }

  #limitTime(): ReturnType<typeof setTimeout> | undefined {
    const seconds = this.route.profile.queryTimeout;
    if (seconds === null) return undefined;
    const message = `The query was stopped after the query_timeout of ${seconds} s`;
    const hint = 'Raise "query_timeout" in profiles.yml, or make the query cheaper.';
    const stop = () => this.cancel(new SluiceError("Database", message, { hint }));
    return setTimeout(stop, seconds * 1000);
  }

  async #finished(operationHandle: OperationHandle): Promise<void> {
    const { signal } = this.#stop;
    const longestPause = Math.max(this.route.profile.pollInterval * 1000, FIRST_PAUSE_MS);
    for (let pause = FIRST_PAUSE_MS;; pause = Math.min(pause * 1.5, longestPause)) {
      signal.throwIfAborted();
      const asked = performance.now();
      const { operationState: state, errorMessage } = await this.#poll(operationHandle);
      if (state === STATES.FINISHED_STATE) return;
      if (!AT_WORK.includes(state)) {
        throw statementError(errorMessage || "The query was stopped on the server");
      }
      // A server that held the poll has done the waiting.
      await sleep(Math.max(0, asked + pause - performance.now()), undefined, { signal });
    }
  }

  /**
   * Over HTTP a statement outlives a broken link, so a new one can go on waiting for it. Over a
   * socket it does not: Spark ends the session when the socket closes.
   */
  async #poll(operationHandle: OperationHandle): ReturnType<HiveDriver["getOperationStatus"]> {
    const { route } = this;
    const retries = route.profile.method === "http" ? route.profile.queryRetries : 0;
    for (let retry = 0;; retry++) {
      try {
        if (retry > 0) route.link = await route.dial();
        return await route.link.call((service) => service.getOperationStatus({ operationHandle }));
      } catch (error) {
        if (!(error instanceof LinkError) || retry >= retries) throw error;
      }
      await sleep(route.profile.pollInterval * 1000, undefined, { signal: this.#stop.signal });
    }
  }

  async #read(
    operationHandle: OperationHandle,
    room: RowRoom,
  ): Promise<Rows> {
    if (!operationHandle.hasResultSet) return { columns: [], rows: [] };
    const { link } = this.route;
    const { schema } = await link.call((service) =>
      service.getResultSetMetadata({ operationHandle })
    );
    const columns = columnsOf(schema);
    const kept = new KeptRows(room);
    // Spark never says that more rows follow, so only an empty page marks the end.
    while (!kept.isFull) {
      this.#stop.signal.throwIfAborted();
      const maxRows = Math.min(PAGE_ROWS, room.keepRows - kept.rows.length);
      const orientation = PROTOCOL.TFetchOrientation.FETCH_NEXT;
      const { results } = await link.call((service) =>
        service.fetchResults({ operationHandle, orientation, maxRows })
      );
      const page = rowsOf(results, columns);
      if (page.length === 0) break;
      for (const row of page) kept.add(row);
    }
    return { columns, rows: kept.rows };
  }
}
