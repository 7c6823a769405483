import {
  bindValues,
  type BulkLoad,
  cancelledError,
  type Connection,
  KeptRows,
  type QueryOptions,
  type QueryResult,
  type RowRoom,
} from "../../adapters/mod.ts";
import { SluiceError } from "../../errors/mod.ts";
import type { Data, DataRecord } from "../../python/mod.ts";
import type { JobOptions, Jobs } from "./jobs.ts";
import { literal } from "./literals.ts";
import type { LoadSource } from "./load_sources.ts";
import type { JobSettings, Request, Requests } from "./requests.ts";
import { countOf, responseOf } from "./response.ts";
import type { BigQueryApi } from "./rest/api.ts";
import { rowData } from "./rest/cells.ts";
import { hasStatus } from "./rest/errors.ts";
import type { JobRun } from "./rest/job.ts";
import {
  type Field,
  type Job,
  type Path,
  tablePath,
  type TableResource,
} from "./rest/resources.ts";
import { upload } from "./rest/upload.ts";

/** The statements that give no rows. */
const CHANGES = /^(?:CREATE|ALTER|DROP|INSERT|UPDATE|DELETE|MERGE|TRUNCATE|GRANT|REVOKE)/;

/** Well below the hundred requests a second that BigQuery takes from one user. */
const CALLS_AT_ONCE = 8;

async function severalAtOnce<Result>(
  paths: Path[],
  call: (path: Path) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  // The callers share one iterator, so each takes the next path that is left.
  const pending = paths.entries();
  const callers = Array.from({ length: CALLS_AT_ONCE }, async () => {
    for (const [at, path] of pending) results[at] = await call(path);
  });
  await Promise.all(callers);
  return results;
}

/** One node's jobs and calls. BigQuery keeps no session: each takes effect as it runs. */
export class BigQueryConnection implements Connection {
  readonly inTransaction = false;
  readonly lost = false;
  #stop = new AbortController();
  #work: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly api: BigQueryApi,
    private readonly jobs: Jobs,
    private readonly resolvePath: (path: string) => string,
  ) {}

  query(script: string, { bindings, settings, ...room }: QueryOptions): Promise<QueryResult> {
    const sql = bindValues(script, bindings, literal);
    return this.#track(this.#query(sql, room, settings as JobSettings | undefined));
  }

  /** Serves what templates ask for besides SQL. */
  request(request: Data): Promise<Data> {
    return this.#track(this.#serve(request as unknown as Request)) as Promise<Data>;
  }

  async load({ table, columns, batches }: BulkLoad): Promise<number> {
    const unquoted = (sql: string, separator: string) =>
      sql.replaceAll("`", "").split(separator).map((part) => part.trim());
    const { project, dataset } = this.api.profile;
    const [tableId, datasetId = dataset, ...owner] = unquoted(table, ".").reverse();
    const projectId = owner.reverse().join(".") || project;
    const load = {
      destinationTable: { projectId, datasetId, tableId },
      createDisposition: "CREATE_NEVER",
    };
    const { jsonRows } = await import("./load_sources.ts");
    let read = false;
    const source = jsonRows(unquoted(columns, ","), () => {
      if (read) {
        throw new SluiceError("Database", "BigQuery failed to load the rows, and kept none");
      }
      read = true;
      return batches;
    });
    return await this.#track(this.#load(load, source, {}));
  }

  commit(): Promise<void> {
    return Promise.resolve();
  }

  rollback(): Promise<void> {
    return Promise.resolve();
  }

  /** Resolves once the server has been told, so that the process does not end before that. */
  async cancel(): Promise<void> {
    this.#stop.abort(cancelledError());
    await this.#work;
  }

  reset(): Promise<void> {
    this.#stop = new AbortController();
    return Promise.resolve();
  }

  close(): Promise<void> {
    return this.cancel();
  }

  #track<Result>(work: Promise<Result>): Promise<Result> {
    this.#work = work.catch(() => {});
    return work;
  }

  #options(settings?: JobSettings, keepRows = 0): JobOptions {
    return { settings, keepRows, signal: this.#stop.signal };
  }

  async #query(
    sql: string,
    room: RowRoom,
    settings?: JobSettings,
    more?: DataRecord,
  ): Promise<QueryResult> {
    const run = await this.jobs.query(sql, this.#options(settings, room.keepRows), more);
    const job = run.job!;
    const type = job.statistics?.query?.statementType ?? "";
    if (CHANGES.test(type)) {
      return { response: responseOf(job, await this.#rowsWritten(job)), columns: [], rows: [] };
    }
    const kept = new KeptRows(room);
    let [fields, totalRows]: [Field[], string?] = [[]];
    for await (const page of run.results(room.keepRows)) {
      fields = page.schema?.fields ?? fields;
      totalRows ??= page.totalRows;
      for (const row of page.rows ?? []) kept.add(rowData(row, fields));
    }
    return {
      response: responseOf(job, type === "SELECT" ? countOf(totalRows) : undefined),
      columns: fields.map(({ name, type }) => ({ name, type })),
      rows: kept.rows,
    };
  }

  async #rowsWritten({ statistics }: Job): Promise<number | undefined> {
    const { statementType, ddlTargetTable: table, numDmlAffectedRows } = statistics?.query ?? {};
    if (statementType !== "CREATE_TABLE_AS_SELECT" || !table) return countOf(numDmlAffectedRows);
    // The table is built, so its count is not worth a failure.
    const call = { signal: this.#stop.signal, retries: 1 };
    const made = await this.api.call<TableResource>(tablePath(table), call).catch(() => undefined);
    return countOf(made?.numRows);
  }

  async #load(load: DataRecord, source: LoadSource, settings: JobSettings): Promise<number> {
    const options = { ...this.#options(settings), submit: upload(this.api, source.open) };
    const { job }: JobRun = await this.jobs.run({ load: { ...source.format, ...load } }, options);
    return countOf(job?.statistics?.load?.outputRows) ?? 0;
  }

  async #serve(request: Request): Promise<Requests[keyof Requests][1]> {
    const { api, jobs } = this;
    const { signal } = this.#stop;
    switch (request.kind) {
      case "get":
        return await severalAtOnce(
          request.paths,
          (path) => api.find<DataRecord>(path, { query: request.query, signal }),
        );
      case "list":
        return await severalAtOnce(
          request.paths,
          (path) =>
            api.list(path, signal).catch((error) => {
              const denied = hasStatus(error, 403) && error.reason === "accessDenied";
              if (denied && request.orForbidden) return null;
              throw error;
            }),
        );
      case "patch": {
        const headers: Record<string, string> = request.etag ? { "if-match": request.etag } : {};
        const call = { method: "PATCH", json: request.body, headers, signal };
        return await api.call(request.path, call).then(() => true, (error) => {
          if (hasStatus(error, 412)) return false;
          throw error;
        });
      }
      case "delete":
        await api.find(request.path, { method: "DELETE", query: request.query, signal });
        return null;
      case "fields": {
        const run = await jobs.query(request.sql, this.#options(request.settings));
        const [page] = await Array.fromAsync(run.results(0));
        return page.schema?.fields ?? [];
      }
      case "dryRun": {
        const { job } = await jobs.query(request.sql, this.#options(request.settings), {}, true);
        const type = job?.statistics?.query?.statementType;
        const _message = `Ran dry run query for statement of type ${type}`;
        return { ...responseOf(job!), _message, code: "DRY RUN" };
      }
      case "legacyQuery":
        return await this.#query(request.sql, { keepRows: Infinity }, request.settings, {
          useLegacySql: true,
        });
      case "copy":
        await jobs.run({ copy: request.copy }, this.#options(request.settings));
        return null;
      case "load": {
        const { plainFile, seedSource } = await import("./load_sources.ts");
        const { file } = request;
        const source = typeof file === "string"
          ? plainFile(this.resolvePath(file), file)
          : seedSource(file.seed, file.delimiter);
        return await this.#load(request.load, source, request.settings);
      }
    }
  }
}
