import { openBigQuery } from "../../../lib/databases/bigquery/driver.ts";
import { readBigQueryProfile } from "../../../lib/databases/bigquery/profile.ts";
import { type MockRequest, mockService } from "../../support/mock_service.ts";

/** Deno refuses any other host, should a mistake ever lead a login to Google's. */
export const LOOPBACK_ONLY = {
  permissions: { net: ["127.0.0.1"], read: true, write: true, env: true, sys: true },
};

/** How a job goes. */
export interface Outcome {
  /** How many requests for its status find it still running. */
  polls?: number;
  error?: { reason: string; message: string };
  statistics?: object;
  fields?: object[];
  rows?: unknown[][];
  /** The count that results claim, if it is not that of `rows`. */
  totalRows?: number;
}

export function googleError(status: number, reason: string, message = reason): Response {
  return Response.json({ error: { code: status, message, errors: [{ reason, message }] } }, {
    status,
  });
}

const PAGE_ROWS = 3;
const LOCATION = "europe-west2";

/**
 * Serves jobs and uploads as BigQuery's API reference describes them. `plan` is given each new
 * job's configuration, and `other` any other request.
 */
export async function mockBigQuery(
  plan: (configuration, count: number) => Outcome = () => ({}),
  other: (request: MockRequest) => unknown = () => googleError(404, "notFound"),
) {
  const jobs = new Map();
  const upload = { job: undefined, received: [] as Uint8Array[], size: 0, keepsAtMost: Infinity };

  function describe({ jobReference, configuration, outcome }) {
    const done = outcome.polls-- <= 0;
    const query = { statementType: "SELECT", totalBytesProcessed: "0", ...outcome.statistics };
    return {
      jobReference,
      configuration,
      status: done ? { state: "DONE", errorResult: outcome.error } : { state: "RUNNING" },
      statistics: { query, load: { outputRows: "7" } },
    };
  }

  function insert({ jobReference: { projectId, jobId }, configuration }) {
    if (jobs.has(jobId)) {
      return googleError(409, "duplicate", `Already Exists: Job ${projectId}:${LOCATION}.${jobId}`);
    }
    const outcome = { polls: 1, ...plan(configuration, jobs.size) };
    jobs.set(jobId, {
      jobReference: { projectId, jobId, location: LOCATION },
      configuration,
      outcome,
    });
    return describe(jobs.get(jobId));
  }

  function results({ outcome }, query: URLSearchParams) {
    if (outcome.polls > 0) return { jobComplete: false };
    if (outcome.error) return googleError(400, outcome.error.reason, outcome.error.message);
    const { fields = [], rows = [], totalRows = rows.length } = outcome;
    const from = Number(query.get("pageToken") ?? 0);
    const to = from + Math.min(PAGE_ROWS, Number(query.get("maxResults") ?? Infinity));
    return {
      jobComplete: true,
      schema: { fields },
      totalRows: `${totalRows}`,
      rows: rows.slice(from, to).map((row) => ({ f: row.map((v) => ({ v })) })),
      pageToken: to < rows.length ? `${to}` : undefined,
    };
  }

  function receive({ method, json, headers, bytes }: MockRequest) {
    if (method === "POST") {
      Object.assign(upload, { job: json, received: [], size: 0 });
      return new Response("", { headers: { location: "https://elsewhere.invalid/u?upload_id=1" } });
    }
    const [, from, total] = /^bytes (?:(\d+)-\d+|\*)\/(.*)/.exec(headers.get("content-range")!)!;
    if (from !== undefined) {
      if (Number(from) !== upload.size) return googleError(400, "invalid", "Wrong offset");
      upload.received.push(bytes.subarray(0, upload.keepsAtMost));
      upload.size += upload.received.at(-1)!.length;
      upload.keepsAtMost = Infinity;
    }
    if (upload.size === Number(total)) {
      const known = jobs.get(upload.job!.jobReference.jobId);
      return known ? describe(known) : insert(upload.job!);
    }
    return new Response("", {
      status: 308,
      headers: upload.size ? { range: `bytes=0-${upload.size - 1}` } : {},
    });
  }

  const service = await mockService((request) => {
    const { pathname, searchParams } = request.url;
    if (pathname.startsWith("/upload/")) return receive(request);
    const [, collection, id, verb] = /\/(jobs|queries)(?:\/([^/]+))?(\/cancel)?$/.exec(pathname) ??
      [];
    if (!collection) return other(request);
    if (!id) return insert(request.json);
    const job = jobs.get(id);
    if (!job || searchParams.get("location") !== LOCATION) return googleError(404, "notFound");
    if (verb) return { job: describe(job) };
    return collection === "jobs" ? describe(job) : results(job, searchParams);
  });
  const output = {
    type: "bigquery",
    method: "oauth-secrets",
    token: "given-token",
    project: "shop",
    dataset: "analytics",
    api_endpoint: service.url,
  };
  return Object.assign(service, { jobs, upload, output });
}

/** Opens a target. It sees only the variables in `env`, and looks for no metadata server unless told. */
export async function connect(output, env: Record<string, string> = {}, amend = (_profile) => {}) {
  const variables = env.GCE_METADATA_HOST ? env : { ...env, NO_GCE_CHECK: "true" };
  const profile = readBigQueryProfile(output, { folder: "/", env: (name) => variables[name] });
  amend(profile);
  const driver = openBigQuery(profile, "/");
  const connection = await driver.connect();
  return {
    driver,
    connection,
    query: (sql = "select 1", more = {}) =>
      connection.query(sql, { begin: false, keepRows: Infinity, ...more }),
    [Symbol.asyncDispose]: () => driver.close(),
  };
}
