import { ProfileFields } from "../../adapters/mod.ts";
import type { DataRecord } from "../../python/mod.ts";
import { type Keywords, SSL_MODES } from "../postgres/libpq/settings.ts";

const METHODS = [
  "database",
  "iam",
  "iam_role",
  "browser_identity_center",
  "oauth_token_identity_center",
] as const;

/** The settings that templates see in `target`. */
export type RedshiftTarget = {
  host: string;
  port: number;
  user: string | null;
  database: string;
  schema: string;
  method: typeof METHODS[number];
  cluster_id: string | null;
  iam_profile: string | null;
  region: string | null;
  access_key_id: string | null;
  autocreate: boolean;
  db_groups: string[];
  is_serverless: boolean | null;
  serverless_work_group: string | null;
  serverless_acct_id: string | null;
  sslmode: typeof SSL_MODES[number];
  connect_timeout: number | null;
  tcp_keepalive: boolean;
  tcp_keepalive_idle: number | null;
  tcp_keepalive_interval: number | null;
  tcp_keepalive_count: number | null;
  role: string | null;
  query_group: string | null;
  retries: number;
  retry_all: boolean;
  autocommit: boolean;
  ra3_node: boolean;
  datasharing: boolean;
  allow_concurrent_drops: boolean;
  drop_without_cascade: boolean;
};

/** A checked target. */
export interface RedshiftProfile {
  target: RedshiftTarget;
  password: string | null;
  secretAccessKey: string | null;
  /** For errors about a setting that only logging in needs. */
  fields: ProfileFields;
}

/** Checks a target and fills in its defaults. */
export function readRedshiftProfile(output: DataRecord): RedshiftProfile {
  const fields = new ProfileFields(output, { dbname: "database", pass: "password" });
  const target: RedshiftTarget = {
    host: fields.required("host"),
    port: fields.integer("port", 65535) ?? fields.missing("port"),
    user: fields.text("user"),
    database: fields.text("database") ?? fields.missing("dbname"),
    schema: fields.required("schema"),
    method: fields.choice("method", METHODS) ?? "database",
    cluster_id: fields.text("cluster_id"),
    iam_profile: fields.text("iam_profile"),
    region: fields.text("region"),
    access_key_id: fields.text("access_key_id"),
    autocreate: fields.flag("autocreate") ?? false,
    db_groups: fields.list("db_groups").map(String),
    is_serverless: fields.flag("is_serverless"),
    serverless_work_group: fields.text("serverless_work_group"),
    serverless_acct_id: fields.text("serverless_acct_id"),
    sslmode: fields.choice("sslmode", SSL_MODES) ?? "prefer",
    connect_timeout: fields.integer("connect_timeout", 2_000_000),
    tcp_keepalive: fields.flag("tcp_keepalive") ?? true,
    tcp_keepalive_idle: fields.integer("tcp_keepalive_idle", 32767),
    tcp_keepalive_interval: fields.integer("tcp_keepalive_interval"),
    tcp_keepalive_count: fields.integer("tcp_keepalive_count"),
    role: fields.text("role"),
    query_group: fields.text("query_group"),
    retries: fields.integer("retries") ?? 1,
    retry_all: fields.flag("retry_all") ?? false,
    autocommit: fields.flag("autocommit") ?? true,
    ra3_node: fields.flag("ra3_node") ?? false,
    datasharing: fields.flag("datasharing") ?? false,
    allow_concurrent_drops: fields.flag("allow_concurrent_drops") ?? false,
    drop_without_cascade: fields.flag("drop_without_cascade") ?? false,
  };
  const secretAccessKey = fields.text("secret_access_key");
  return { target, password: fields.text("password"), secretAccessKey, fields };
}

/** Returns what a target tells the Postgres driver, apart from the login. */
export function keywordsOf(target: RedshiftTarget): Keywords {
  const { sslmode } = target;
  return {
    host: target.host,
    port: `${target.port}`,
    dbname: target.database,
    // As in dbt, every mode that has TLS at all checks the certificate.
    sslmode: sslmode === "disable" || sslmode === "verify-full" ? sslmode : "verify-ca",
    connect_timeout: `${target.connect_timeout ?? 0}`,
    keepalives: target.tcp_keepalive ? "1" : "0",
    keepalives_idle: `${target.tcp_keepalive_idle ?? 0}`,
  };
}
