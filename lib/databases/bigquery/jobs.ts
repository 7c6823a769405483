import { backOffMs, pause } from "../../adapters/network/mod.ts";
import type { DataRecord } from "../../python/mod.ts";
import type { JobSettings } from "./requests.ts";
import { countOf, formatBytes } from "./response.ts";
import type { BigQueryApi } from "./rest/api.ts";
import { BigQueryError } from "./rest/errors.ts";
import { JobRun, type Submit } from "./rest/job.ts";
import type { Job, JobConfiguration } from "./rest/resources.ts";

/** BigQuery counts the updates of a table over ten seconds, so a shorter pause rarely helps. */
const PAUSES = { firstMs: 2000, longestMs: 60_000 };

/** How to run one job. */
export interface JobOptions {
  settings?: JobSettings;
  signal: AbortSignal;
  keepRows?: number;
  submit?: Submit;
}

/** A job that failed has changed nothing, unless it is a script whose first statements ran. */
function isAtomic({ statistics }: Job): boolean {
  return statistics?.query?.statementType !== "SCRIPT" && !countOf(statistics?.numChildJobs);
}

/** Runs the jobs of one target, and adds up what they read. */
export class Jobs {
  #processed = 0;
  #billed = 0;
  #queries = 0;

  constructor(private readonly api: BigQueryApi) {}

  /** What all queries so far have read, or nothing if there were none. */
  get usage(): string | undefined {
    if (this.#queries === 0) return undefined;
    const [processed, billed] = [this.#processed, this.#billed]
      .map((bytes) => bytes ? formatBytes(bytes) : "0 Bytes");
    const queries = this.#queries === 1 ? "1 query" : `${this.#queries} queries`;
    return `BigQuery processed ${processed} in ${queries}, and billed ${billed}`;
  }

  /** Runs SQL. `more` adds to the query's configuration. */
  query(sql: string, options: JobOptions, more: DataRecord = {}, dryRun = false): Promise<JobRun> {
    const { priority, maximumBytesBilled: most } = this.api.profile;
    const limit = most && { maximumBytesBilled: `${most}` };
    const query = { query: sql, useLegacySql: false, priority, ...limit, ...more };
    return this.run({ query, ...dryRun && { dryRun } }, options);
  }

  /** Runs a job, and again under a new id if it failed for a passing reason and changed nothing. */
  async run(task: JobConfiguration, options: JobOptions): Promise<JobRun> {
    const { settings = {}, signal, keepRows = 0, submit } = options;
    const { jobRetries, retryDeadline, executionTimeout, reservation: usual } = this.api.profile;
    const seconds = settings.timeoutSeconds ?? executionTimeout;
    const reservation = task.query && (settings.reservation ?? usual);
    const configuration = {
      ...task,
      ...settings.labels && { labels: settings.labels },
      ...seconds && { jobTimeoutMs: `${Math.round(seconds * 1000)}` },
      ...reservation ? { reservation } : {},
    };
    const deadline = performance.now() + (retryDeadline ?? Infinity) * 1000;
    for (let failures = 0;; failures++) {
      const run = new JobRun(this.api, configuration, signal);
      try {
        await run.finish(keepRows, submit);
        return run;
      } catch (error) {
        const failed = error instanceof BigQueryError && error.isPassing &&
          run.job?.status?.errorResult;
        const again = failed && isAtomic(run.job!) && failures < jobRetries;
        if (!again || performance.now() > deadline) throw error;
      } finally {
        if (task.query && !task.dryRun && run.job) this.#count(run.job);
      }
      await pause(backOffMs(PAUSES, failures), signal);
    }
  }

  #count({ statistics }: Job): void {
    this.#queries++;
    this.#processed += countOf(statistics?.query?.totalBytesProcessed) ?? 0;
    this.#billed += countOf(statistics?.query?.totalBytesBilled) ?? 0;
  }
}
