import { backOffMs, NoAnswerError, pause } from "../../../adapters/network/mod.ts";
import { SluiceError } from "../../../errors/mod.ts";
import { lostError, statementError } from "./errors.ts";
import type { ResultData } from "./results.ts";
import type { Answer } from "./service.ts";
import { HASTY, type Session } from "./session.ts";
import type { Statement } from "./statements.ts";

const IN_PROGRESS = /^33333[34]$/;
/** The server holds each poll for most of a minute. This only guards against one that does not. */
const POLLING = { firstMs: 10, longestMs: 2000 };
/** Giving up on a query that has run for hours costs more than waiting out an outage. */
const WHILE_RUNNING = { retries: 30 };

/** One statement on its way through the server. */
export class RunningStatement {
  /** Whether it ended without word of its outcome. */
  unsettled = false;
  readonly #requestId = crypto.randomUUID();
  #queryId?: string;

  constructor(private readonly session: Session, private readonly statement: Statement) {}

  /** Runs it to its end, however long that takes. */
  async run(sequenceId: number, signal: AbortSignal): Promise<ResultData> {
    const answer = await this.#outcome(sequenceId, signal).catch(async (error) => {
      const neverSent = error instanceof NoAnswerError && !error.sent && !this.#queryId;
      if (signal.aborted || neverSent || !(error instanceof SluiceError)) throw error;
      this.unsettled = true;
      await this.abort();
      throw lostError(error.message, this.#queryId);
    });
    if (!answer.success) {
      const error = statementError(answer, this.statement);
      throw this.session.gone && this.#queryId ? lostError(error.message, this.#queryId) : error;
    }
    if (!answer.data?.command) return answer.data ?? {};
    throw new SluiceError("Runtime", "Cannot transfer files with `put` or `get`", {
      hint: "Move the files with Snowflake's own command line, or use an external stage.",
    });
  }

  /** Asks the server to stop it. */
  async abort(): Promise<void> {
    const json = { sqlText: this.statement.sql, requestId: this.#requestId };
    // The session is closed next, which also stops whatever runs in it.
    await this.session.call({ path: "/queries/v1/abort-request", json, patience: HASTY })
      .catch(() => {});
  }

  async #outcome(sequenceId: number, signal: AbortSignal): Promise<Answer<ResultData>> {
    const { session, statement: { sql: sqlText } } = this;
    let answer = await session.call<ResultData>({
      path: "/queries/v1/query-request",
      json: { sqlText, asyncExec: false, sequenceId, querySubmissionTime: Date.now() },
      requestId: this.#requestId,
      signal,
    });
    for (let polls = 0; IN_PROGRESS.test(answer.code ?? ""); polls++) {
      this.#queryId = answer.data?.queryId ?? this.#queryId;
      const path = answer.data?.getResultUrl ?? `/queries/${this.#queryId}/result`;
      await pause(backOffMs(POLLING, polls), signal);
      answer = await session.call({ path, patience: WHILE_RUNNING, signal });
    }
    return answer;
  }
}
