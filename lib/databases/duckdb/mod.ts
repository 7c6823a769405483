import { resolve } from "node:path";
import type { Adapter, Dialect, Permissions } from "../../adapters/mod.ts";
import { MACROS } from "../../generated/macros/duckdb.ts";
import { maskCredentials } from "./credentials.ts";
import { DUCKDB_DIALECT } from "./dialect.ts";
import { type DuckDbProfile, isMotherDuck, readDuckDbProfile } from "./profile.ts";
import { interpretersOf, reasonForPython } from "./python/interpreter.ts";

/** The settings that templates see as they are, or as None. */
const TARGET_KEYS = [
  "config_options",
  "extensions",
  "extension_repositories",
  "use_credential_provider",
  "attach",
  "filesystems",
  "plugins",
];

/** DuckDB writes relative to the folder of the process, which a library's caller may not share. */
function externalRootOf({ externalRoot, folder }: DuckDbProfile): string {
  const asWritten = externalRoot.includes("://") || resolve(folder) === resolve();
  return asWritten ? externalRoot : resolve(folder, externalRoot);
}

function dialectOf(profile: DuckDbProfile): Dialect {
  const catalogs = [profile.main, ...profile.attachments];
  return {
    ...DUCKDB_DIALECT,
    catalogs: Object.fromEntries(catalogs.map((each) => [each.name.toLowerCase(), each.abilities])),
    constantMethods: {
      ...DUCKDB_DIALECT.constantMethods,
      external_root: externalRootOf(profile),
      is_motherduck: catalogs.some(({ location }) => isMotherDuck(location)),
      disable_transactions: !profile.transactions,
    },
  };
}

function permissionsOf({ main, attachments }: DuckDbProfile): Permissions {
  const files = [main, ...attachments].filter(({ isFile }) => isFile);
  return {
    net: [],
    ffi: true,
    read: files.map(({ location }) => location),
    write: files.filter(({ readOnly }) => !readOnly).map(({ location }) => location),
    env: [],
  };
}

/** The adapter for `type: duckdb`. */
export const ADAPTER: Adapter = {
  dialect: DUCKDB_DIALECT,
  macros: [MACROS],
  profileTemplate: { fixed: { type: "duckdb", path: "dev.duckdb", threads: 4 } },
  configure(output, folder) {
    const profile = readDuckDbProfile(output, folder);
    const { database, schema } = profile;
    const { masked, secrets } = maskCredentials(output);
    return {
      dialect: dialectOf(profile),
      target: {
        database,
        schema,
        path: masked.path ?? ":memory:",
        ...Object.fromEntries(TARGET_KEYS.map((key) => [key, masked[key] ?? null])),
        settings: masked.settings ?? {},
        external_root: profile.externalRoot,
        disable_transactions: !profile.transactions,
        type: "duckdb",
      },
      database,
      schema,
      secrets,
      permissions: permissionsOf(profile),
      programs: (run) =>
        reasonForPython(run) ? interpretersOf(run, folder).commands.slice(0, 1) : [],
      connect: async (confinement, _tell, run) =>
        (await import("./driver.ts")).openDuckDb(profile, confinement, run),
    };
  },
};
