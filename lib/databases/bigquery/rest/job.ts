import { backOffMs, type HttpReply, NoAnswerError, pause } from "../../../adapters/network/mod.ts";
import { SluiceError } from "../../../errors/mod.ts";
import type { BigQueryApi } from "./api.ts";
import { BigQueryError, errorIn, hasStatus } from "./errors.ts";
import type { Job, JobConfiguration, JobReference, Path, ResultPage } from "./resources.ts";

/** How long the server is asked to hold a request for results. */
const HOLD_MS = 10_000;
const POLLS = { firstMs: 200, longestMs: 5000 };
/** How long after a job's own time limit Sluice stops waiting for the server to enforce it. */
const GRACE_MS = 30_000;
const CANCEL = { retries: 2, firstMs: 200, silenceMs: 3000, deadlineMs: 3000 };

/** Sends a job's description to the server, and returns the job. */
export type Submit = (job: { jobReference: JobReference }, signal: AbortSignal) => Promise<Job>;

/** One job, from sending it to reading its last row. Its id is ours, so it cannot start twice. */
export class JobRun {
  readonly reference: JobReference;
  /** The job as the server last described it. */
  job?: Job;
  #page?: ResultPage;

  constructor(
    private readonly api: BigQueryApi,
    private readonly configuration: JobConfiguration,
    private readonly signal: AbortSignal,
  ) {
    const { executionProject: projectId, location } = api.profile;
    this.reference = { projectId, jobId: crypto.randomUUID(), ...location && { location } };
  }

  /** Runs the job to its end, or cancels it. `keepRows` sizes the first page of a query's result. */
  async finish(keepRows: number, submit: Submit = this.#insert): Promise<Job> {
    const overdue = new AbortController();
    const limit = Number(this.configuration.jobTimeoutMs ?? 0);
    const timer = limit
      ? setTimeout(() => overdue.abort(timeout(limit)), limit + GRACE_MS)
      : undefined;
    const signal = AbortSignal.any([this.signal, overdue.signal]);
    let job: Job;
    try {
      job = await this.#wait(await this.#start(submit, signal), keepRows, signal);
    } catch (error) {
      throw await this.#abandon(error);
    } finally {
      clearTimeout(timer);
    }
    const { errorResult, errors = [] } = job.status ?? {};
    if (errorResult) throw new BigQueryError([errorResult, ...errors]);
    return job;
  }

  /** Gives the pages of a finished query's result, until they hold `keepRows`. There is at least one. */
  async *results(keepRows: number): AsyncIterable<ResultPage> {
    let page = this.#page ?? await this.#fetch(keepRows, this.signal);
    const total = page.totalRows;
    let count = 0;
    for (;;) {
      yield page;
      count += page.rows?.length ?? 0;
      if (!page.pageToken || count >= keepRows) break;
      page = await this.#fetch(keepRows - count, this.signal, page.pageToken);
    }
    const isSelect = this.job?.statistics?.query?.statementType === "SELECT";
    if (isSelect && count < Math.min(keepRows, Number(total ?? 0))) {
      const message = `BigQuery sent ${count} rows of a result that has ${total}`;
      throw new SluiceError("Database", message, { hint: "Run the command again." });
    }
  }

  #path(collection: "jobs" | "queries"): Path {
    return ["projects", this.reference.projectId, collection, this.reference.jobId];
  }

  readonly #insert: Submit = (job, signal) => {
    const { creationTimeout } = this.api.profile;
    const silenceMs = creationTimeout ? creationTimeout * 1000 : undefined;
    return this.api.call(this.#path("jobs").slice(0, -1), { json: job, signal, silenceMs });
  };

  async #start(submit: Submit, signal: AbortSignal): Promise<Job> {
    const description = { jobReference: this.reference, configuration: this.configuration };
    try {
      return this.#note(await submit(description, signal));
    } catch (error) {
      if (!hasStatus(error, 409) || !error.message.includes(this.reference.jobId)) throw error;
      // An earlier attempt got through. Only this message says where the job runs.
      this.reference.location ??= /:([\w-]+)\.[\da-f-]{36}/.exec(error.message)?.[1];
      return await this.#describe(signal);
    }
  }

  #note(job: Job): Job {
    this.reference.location = job.jobReference?.location ?? this.reference.location;
    return this.job = job;
  }

  async #describe(signal: AbortSignal): Promise<Job> {
    const query = { location: this.reference.location };
    return this.#note(await this.api.watch(this.#path("jobs"), { query, signal }));
  }

  async #wait(job: Job, keepRows: number, signal: AbortSignal): Promise<Job> {
    for (let polls = 0; job.status?.state !== "DONE" && !this.configuration.dryRun; polls++) {
      const next = performance.now() + backOffMs(POLLS, polls);
      if (this.configuration.query) await this.#holdOn(keepRows, signal);
      job = await this.#describe(signal);
      // A server that held the request has done the waiting.
      if (job.status?.state !== "DONE") await pause(Math.max(0, next - performance.now()), signal);
    }
    return job;
  }

  /** Asks for a query's result, which the server holds back until the query ends or time is up. */
  async #holdOn(keepRows: number, signal: AbortSignal): Promise<void> {
    try {
      const page = await this.#fetch(keepRows, signal, undefined, true);
      if (page.jobComplete) this.#page = page;
    } catch (error) {
      // This may be the job's own failure, which only its status can tell.
      if (!(error instanceof BigQueryError)) throw error;
    }
  }

  #fetch(
    rows: number,
    signal: AbortSignal,
    pageToken?: string,
    running = false,
  ): Promise<ResultPage> {
    const query = {
      "location": this.reference.location,
      "timeoutMs": HOLD_MS,
      "maxResults": rows < 2 ** 31 ? rows : undefined,
      "formatOptions.useInt64Timestamp": true,
      pageToken,
    };
    const once = running && { triesAgain: (reply: HttpReply) => errorIn(reply) && false };
    return this.api.watch(this.#path("queries"), { query, signal, ...once });
  }

  /** Cancels a job that nobody waits for any more, and returns the error to report. */
  async #abandon(error: unknown): Promise<unknown> {
    const refused = !this.api.loggedIn || error instanceof BigQueryError && error.status < 500 ||
      error instanceof NoAnswerError && !error.sent;
    if (!this.job && refused || this.configuration.dryRun) return error;
    const { location, jobId } = this.reference;
    const signal = AbortSignal.timeout(CANCEL.deadlineMs);
    const call = { method: "POST", query: { location }, signal, ...CANCEL };
    await this.api.call([...this.#path("jobs"), "cancel"], call).catch(() => {});
    if (this.signal.aborted || !(error instanceof SluiceError)) return error;
    const outcome = `The job ${jobId} may have taken effect or still be running.`;
    return SluiceError.from({ ...error.report, message: `${error.message}\n${outcome}` });
  }
}

function timeout(ms: number): SluiceError {
  const message = `The job did not end within the timeout of ${ms / 1000} s`;
  return new BigQueryError([{ reason: "timeout", message }]);
}
