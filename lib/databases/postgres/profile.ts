import { ProfileFields } from "../../adapters/mod.ts";
import type { DataRecord } from "../../python/mod.ts";
import { type Keywords, SSL_MODES } from "./libpq/settings.ts";

/** A Postgres target, under the names that profiles and the `target` variable use. */
export type PostgresProfile = {
  host: string;
  port: number;
  user: string;
  password: string;
  database: string;
  schema: string;
  connect_timeout: number;
  role: string | null;
  search_path: string | null;
  keepalives_idle: number;
  sslmode: typeof SSL_MODES[number] | null;
  sslcert: string | null;
  sslkey: string | null;
  sslrootcert: string | null;
  application_name: string | null;
  autocommit: boolean;
  retries: number;
};

/** Checks a target and fills in its defaults. */
export function readPostgresProfile(output: DataRecord): PostgresProfile {
  const fields = new ProfileFields(output, { dbname: "database", pass: "password" });
  return {
    host: fields.required("host"),
    port: fields.integer("port", 65535) ?? fields.missing("port"),
    user: fields.required("user"),
    password: fields.text("password") ?? "",
    database: fields.text("database") ?? fields.missing("dbname"),
    schema: fields.required("schema"),
    connect_timeout: fields.integer("connect_timeout", 2_000_000) ?? 10,
    role: fields.text("role"),
    search_path: fields.text("search_path"),
    keepalives_idle: fields.integer("keepalives_idle", 32767) ?? 0,
    sslmode: fields.text("sslmode") ? fields.choice("sslmode", SSL_MODES) : null,
    sslcert: fields.text("sslcert"),
    sslkey: fields.text("sslkey"),
    sslrootcert: fields.text("sslrootcert"),
    application_name: "application_name" in fields.values ? fields.text("application_name") : "dbt",
    autocommit: fields.flag("autocommit") ?? false,
    retries: fields.integer("retries") ?? 1,
  };
}

/** Returns what a target tells libpq. The service and the variables fill in the rest. */
export function keywordsOf(profile: PostgresProfile): Keywords {
  return {
    host: profile.host,
    port: `${profile.port}`,
    user: profile.user,
    dbname: profile.database,
    password: profile.password || undefined,
    connect_timeout: `${profile.connect_timeout}`,
    keepalives_idle: profile.keepalives_idle ? `${profile.keepalives_idle}` : undefined,
    application_name: profile.application_name || undefined,
    // dbt passes the search path as libpq's options, which then take the place of PGOPTIONS.
    options: profile.search_path ? "" : undefined,
    sslmode: profile.sslmode ?? undefined,
    sslcert: profile.sslcert ?? undefined,
    sslkey: profile.sslkey ?? undefined,
    sslrootcert: profile.sslrootcert ?? undefined,
  };
}
