import { resolve } from "node:path";
import type { Adapter, Permissions } from "../../adapters/mod.ts";
import { MACROS } from "../../generated/macros/postgres.ts";
import { POSTGRES_DIALECT } from "./dialect.ts";
import { type PostgresProfile, readPostgresProfile } from "./profile.ts";

function permissionsOf(profile: PostgresProfile, folder: string): Permissions {
  const { host, port, sslcert, sslkey, sslrootcert } = profile;
  const files = [sslcert, sslkey, sslrootcert === "system" ? null : sslrootcert];
  const sockets = host.startsWith("/") ? [`${host}/.s.PGSQL.${port}`] : [];
  const addresses = host.split(",").map((name) => name.includes(":") ? `[${name}]` : name);
  return {
    net: sockets.length > 0
      ? sockets.map((path) => `unix:${path}`)
      : addresses.map((address) => `${address}:${port}`),
    ffi: false,
    read: [...sockets, ...files.flatMap((file) => file ? [resolve(folder, file)] : [])],
    write: sockets,
    env: ["PG*"],
  };
}

/** The adapter for `type: postgres`. */
export const ADAPTER: Adapter = {
  dialect: POSTGRES_DIALECT,
  macros: [MACROS],
  profileTemplate: {
    fixed: { type: "postgres" },
    prompts: {
      host: { default: "localhost" },
      port: { default: 5432, type: "int" },
      user: { default: "postgres" },
      password: { default: "{{ env_var('DBT_ENV_SECRET_PASSWORD') }}", hide_input: true },
      dbname: { default: "postgres" },
      schema: { default: "analytics" },
      threads: { default: 4, type: "int" },
    },
  },
  configure(output, folder) {
    const profile = readPostgresProfile(output);
    const { password, ...visible } = profile;
    return {
      dialect: POSTGRES_DIALECT,
      target: { ...visible, dbname: profile.database, type: "postgres" },
      database: profile.database,
      schema: profile.schema,
      secrets: password ? [password] : [],
      permissions: permissionsOf(profile, folder),
      connect: async () => (await import("./driver.ts")).openPostgres(profile, folder),
    };
  },
};
