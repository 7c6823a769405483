import type { ConfiguredAdapter } from "../../adapters/mod.ts";
import type { Env } from "../../files/mod.ts";
import type { DataRecord } from "../../python/mod.ts";
import { POSTGRES_DIALECT } from "./dialect.ts";
import { permissionsOf } from "./libpq/permissions.ts";
import { Settings } from "./libpq/settings.ts";
import { keywordsOf, readPostgresProfile } from "./profile.ts";

/** Checks a Postgres target. `env` holds libpq's variables. */
export function configurePostgres(output: DataRecord, folder: string, env: Env): ConfiguredAdapter {
  const profile = readPostgresProfile(output);
  const { password, ...visible } = profile;
  const { role, search_path: searchPath, autocommit, retries } = profile;
  const keywords = keywordsOf(profile);
  const settings = (): Settings => new Settings(keywords, env, folder);
  return {
    dialect: POSTGRES_DIALECT,
    target: { ...visible, dbname: profile.database, type: "postgres" },
    database: profile.database,
    schema: profile.schema,
    secrets: password ? [password] : [],
    permissions: permissionsOf(keywords, env, folder),
    connect: async () =>
      (await import("./driver.ts")).openPostgres({
        settings,
        role,
        searchPath,
        autocommit,
        retries,
      }),
  };
}
