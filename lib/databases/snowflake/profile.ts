import { ProfileFields } from "../../adapters/mod.ts";
import type { DataRecord } from "../../python/mod.ts";
import { type LoginMethod, readLoginMethod } from "./login/method.ts";

/** A Snowflake target. */
export interface SnowflakeProfile {
  /** As in "https://acme-prod.snowflakecomputing.com". */
  origin: string;
  proxy: string | null;
  /** The name that a login gives, which has no region. */
  account: string;
  user: string | null;
  login: LoginMethod;
  database: string;
  schema: string;
  warehouse: string | null;
  role: string | null;
  sessionParameters: DataRecord;
  reusesSessions: boolean;
  connectRetries: number;
  /** The seconds between attempts to log in. Without it, they grow. */
  connectPause: number | null;
  /** Whether a login that Snowflake refuses is tried again too. */
  retriesRefusals: boolean;
  /** What templates see of it. */
  target: DataRecord;
  secrets: string[];
}

/** Longer waits overflow a timer. */
const MAX_SECONDS = 2_000_000;
const SECRET_KEYS = "password private_key private_key_passphrase token oauth_client_secret";
const TEXT_KEYS = `user warehouse role authenticator oauth_client_id query_tag host proxy_host
  protocol s3_stage_vpce_dns_name workload_identity_provider workload_identity_entra_resource`;
const HOST_NAME = /^(?:[\w.-]+|\[[\da-f:]+\])$/i;

/** Checks a target and fills in its defaults. Its relative paths start from `folder`. */
export function readSnowflakeProfile(output: DataRecord, folder: string): SnowflakeProfile {
  const fields = new ProfileFields(output);
  // A host name cannot hold an underscore, so Snowflake also answers to the name with hyphens.
  const account = fields.required("account").replaceAll("_", "-");
  const keepsAlive = fields.flag("client_session_keep_alive") ?? false;
  const target = {
    account,
    database: fields.required("database"),
    schema: fields.required("schema"),
    ...Object.fromEntries(TEXT_KEYS.split(/\s+/).map((key) => [key, fields.text(key)])),
    client_session_keep_alive: keepsAlive,
    port: fields.integer("port", 65535),
    proxy_port: fields.integer("proxy_port", 65535),
    connect_retries: fields.integer("connect_retries") ?? 1,
    connect_timeout: fields.integer("connect_timeout", MAX_SECONDS),
    retry_on_database_errors: fields.flag("retry_on_database_errors") ?? false,
    retry_all: fields.flag("retry_all") ?? false,
    insecure_mode: fields.flag("insecure_mode") ?? false,
    reuse_connections: fields.flag("reuse_connections") ?? (keepsAlive ? null : true),
    platform_detection_timeout_seconds: fields.values.platform_detection_timeout_seconds ?? 0,
    type: "snowflake",
  };
  const parameters = {
    AUTOCOMMIT: true,
    CLIENT_SESSION_KEEP_ALIVE: keepsAlive,
    QUERY_TAG: fields.text("query_tag"),
    S3_STAGE_VPCE_DNS_NAME: fields.text("s3_stage_vpce_dns_name"),
  };
  return {
    origin: originOf(fields, account),
    proxy: proxyOf(fields),
    account: withoutRegion(account),
    user: fields.text("user"),
    login: readLoginMethod(fields, folder),
    database: target.database,
    schema: target.schema,
    warehouse: fields.text("warehouse"),
    role: fields.text("role"),
    sessionParameters: Object.fromEntries(Object.entries(parameters).filter(([, value]) => value)),
    reusesSessions: target.reuse_connections === true,
    connectRetries: target.connect_retries,
    connectPause: target.connect_timeout,
    retriesRefusals: target.retry_all || target.retry_on_database_errors,
    target,
    secrets: SECRET_KEYS.split(" ").flatMap((key) => fields.text(key) || []),
  };
}

function withoutRegion(account: string): string {
  const [name, region] = account.split(".");
  // A global address ends its first label with the id of a replication group.
  return region === "global" ? name.replace(/-[^-]*$/, "") : name;
}

function originOf(fields: ProfileFields, account: string): string {
  const domain = /\.cn-/i.test(account) ? "snowflakecomputing.cn" : "snowflakecomputing.com";
  const given = fields.text("host");
  const host = given || `${account}.${domain}`;
  const port = fields.integer("port", 65535);
  const protocol = fields.choice("protocol", ["https", "http"]) ?? "https";
  const url = HOST_NAME.test(host) && URL.parse(`${protocol}://${host}${port ? `:${port}` : ""}`);
  if (url) return url.origin;
  throw given
    ? fields.error("host", "is not a host name", 'Give any "protocol" or "port" separately.')
    : fields.error("account", "is not an account identifier", "Write it as in myorg-myaccount.");
}

function proxyOf(fields: ProfileFields): string | null {
  const host = fields.text("proxy_host")?.replace(/^https?:\/\//, "");
  if (!host) return null;
  const port = fields.integer("proxy_port", 65535) ?? fields.missing("proxy_port");
  if (HOST_NAME.test(host)) return `http://${host}:${port}`;
  throw fields.error("proxy_host", "is not a host name", 'Give its "proxy_port" separately.');
}
