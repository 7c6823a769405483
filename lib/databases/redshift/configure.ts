import type { ConfiguredAdapter } from "../../adapters/mod.ts";
import type { Env } from "../../files/mod.ts";
import type { DataRecord } from "../../python/mod.ts";
import { REDSHIFT_DIALECT } from "./dialect.ts";
import { permissionsOf } from "./login/permissions.ts";
import { readRedshiftProfile } from "./profile.ts";

/** Checks a Redshift target. `env` holds the variables of AWS. */
export function configureRedshift(output: DataRecord, env: Env): ConfiguredAdapter {
  const profile = readRedshiftProfile(output);
  const { target, password, secretAccessKey } = profile;
  return {
    dialect: { ...REDSHIFT_DIALECT, crossDatabase: target.ra3_node || target.datasharing },
    target: { ...target, dbname: target.database, type: "redshift" },
    database: target.database,
    schema: target.schema,
    secrets: [password, secretAccessKey].flatMap((secret) => secret || []),
    permissions: permissionsOf(profile, env),
    connect: async () => (await import("./driver.ts")).openRedshift(profile, env),
  };
}
