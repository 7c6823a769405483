import { ProfileFields } from "../../adapters/mod.ts";
import type { DataRecord } from "../../python/mod.ts";
import { ALIASES } from "./dialect.ts";
import { type Login, readLogin, type Surroundings } from "./login/settings.ts";

/** A BigQuery target. Times are in seconds. */
export interface BigQueryProfile {
  login: Login;
  /** The API's address, without a slash at the end. */
  endpoint: string;
  project: string;
  dataset: string;
  /** The project that runs the jobs, and pays for them. */
  executionProject: string;
  quotaProject: string | null;
  location: string | null;
  priority: "INTERACTIVE" | "BATCH";
  maximumBytesBilled: number | null;
  reservation: string | null;
  jobRetries: number;
  retryDeadline: number | null;
  creationTimeout: number | null;
  executionTimeout: number | null;
  /** What templates see of it. */
  target: DataRecord;
}

/** Longer waits overflow a timer. */
const MAX_SECONDS = 2_000_000;

function endpointOf(fields: ProfileFields): string {
  const given = fields.text("api_endpoint") || "bigquery.googleapis.com";
  const url = URL.parse(given.includes("://") ? given : `https://${given}`);
  if (url && /^https?:$/.test(url.protocol)) return url.href.replace(/\/+$/, "");
  throw fields.error("api_endpoint", "is not an HTTP address");
}

/** Checks a target and fills in its defaults. */
export function readBigQueryProfile(output: DataRecord, around: Surroundings): BigQueryProfile {
  const fields = new ProfileFields(output, ALIASES);
  const login = readLogin(fields, around);
  const project = fields.text("database") ?? login.defaultProject() ?? fields.missing("project");
  const dataset = fields.text("schema") || fields.missing("dataset");
  const seconds = (name: string) => fields.integer(name, MAX_SECONDS);
  const texts = (names: string) =>
    Object.fromEntries(names.split(" ").map((name) => [name, fields.text(name)]));
  const shown = {
    method: login.method,
    database: project,
    execution_project: fields.text("execution_project") ?? project,
    schema: dataset,
    location: fields.text("location"),
    priority: fields.choice("priority", ["interactive", "batch"]),
    maximum_bytes_billed: fields.integer("maximum_bytes_billed", Number.MAX_SAFE_INTEGER),
    reservation: fields.text("reservation"),
    impersonate_service_account: login.impersonated,
    job_retry_deadline_seconds: seconds("job_retry_deadline_seconds"),
    job_retries: fields.integer("job_retries") ?? 1,
    job_creation_timeout_seconds: seconds("job_creation_timeout_seconds"),
    job_execution_timeout_seconds: seconds("job_execution_timeout_seconds"),
    job_link_info_level_log: fields.flag("job_link_info_level_log") ?? false,
    ...texts("client_id token_uri compute_region dataproc_cluster_name gcs_bucket"),
    dataproc_batch: fields.values.dataproc_batch ?? null,
  };
  const values: DataRecord = shown;
  const aliased = Object.entries(ALIASES).map(([alias, name]) => [alias, values[name]]);
  return {
    login,
    endpoint: endpointOf(fields),
    project,
    dataset,
    executionProject: shown.execution_project,
    quotaProject: fields.text("quota_project"),
    location: shown.location || null,
    priority: shown.priority === "batch" ? "BATCH" : "INTERACTIVE",
    maximumBytesBilled: shown.maximum_bytes_billed || null,
    reservation: shown.reservation,
    jobRetries: shown.job_retries,
    retryDeadline: shown.job_retry_deadline_seconds || null,
    creationTimeout: shown.job_creation_timeout_seconds || null,
    executionTimeout: shown.job_execution_timeout_seconds || null,
    target: { ...shown, ...Object.fromEntries(aliased), type: "bigquery" },
  };
}
