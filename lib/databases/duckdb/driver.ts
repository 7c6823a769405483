import { type DuckDBConnection, DuckDBInstance } from "@duckdb/node-api";
import { type Confinement, type Driver, quoteString } from "../../adapters/mod.ts";
import { SluiceError } from "../../errors/mod.ts";
import { checkLogging, confinedOptions, confinementOf, confiningSql } from "./confinement.ts";
import { DuckDbConnection } from "./connection.ts";
import { duckDbError, withAttempts } from "./errors.ts";
import type { DuckDbProfile } from "./profile.ts";

/** The settings that belong to a connection, and that DuckDB lets change after it is locked. */
const UNLOCKED_SETTING = /^(search_path|schema)$/i;

const setSql = (settings: [string, string][], scope = "") =>
  settings.map(([name, value]) => `set ${scope}${name} = ${quoteString(value)}`);

/** Opens the database of a target, within `grants` if there are any. */
export async function openDuckDb(profile: DuckDbProfile, grants?: Confinement): Promise<Driver> {
  const confinement = confinementOf(profile, grants);
  const settings = Object.entries(profile.settings);
  const { perConnection = [], locked = [] } = Object.groupBy(
    settings,
    ([name]) => !confinement || UNLOCKED_SETTING.test(name) ? "perConnection" : "locked",
  );
  const instance = await openInstance(profile, confinement).catch(rethrow);
  try {
    const setup = await instance.connect();
    try {
      await loadExtensions(setup, profile, !confinement);
      // What the profile asks for comes after the confinement, since a project may hold a profile.
      await runAll(setup, confinement ? confiningSql(confinement) : []);
      await createSecrets(setup, profile.secrets);
      await withAttempts(
        profile.connectAttempts,
        profile.retryable,
        () => runAll(setup, profile.attachments.map(({ sql }) => sql)),
      );
      await runAll(setup, setSql(locked, "global "));
      if (confinement) await setup.run("set lock_configuration = true");
    } finally {
      setup.closeSync();
    }
  } catch (error) {
    instance.closeSync();
    rethrow(error);
  }

  return {
    transactions: profile.transactions ? "explicit" : "none",
    async connect() {
      const native = await instance.connect().catch(rethrow);
      await runAll(native, setSql(perConnection)).catch((error) => {
        native.closeSync();
        rethrow(error);
      });
      return new DuckDbConnection(
        native,
        profile,
        confinement && ((sql) => checkLogging(confinement, sql)),
      );
    },
    close: () => Promise.resolve(instance.closeSync()),
  };
}

function rethrow(error: unknown): never {
  throw duckDbError(error);
}

function openInstance(profile: DuckDbProfile, grants?: Confinement): Promise<DuckDBInstance> {
  const { location, isFile } = profile.main;
  const options = {
    // A search path becomes part of every `filename`, so it is set only where it is needed.
    ...profile.folder !== Deno.cwd() && { file_search_path: profile.folder },
    ...profile.configOptions,
    ...grants && confinedOptions(profile, grants),
  };
  // A file's lock does not keep out its own process, so runs in one process share an instance.
  const open = isFile ? DuckDBInstance.fromCache : DuckDBInstance.create;
  return withAttempts(profile.connectAttempts, profile.retryable, () => open(location, options));
}

async function runAll(connection: DuckDBConnection, statements: string[]): Promise<void> {
  for (const sql of statements) await connection.run(sql);
}

async function createSecrets(connection: DuckDBConnection, statements: string[]): Promise<void> {
  for (const [at, sql] of statements.entries()) {
    await connection.run(sql).catch((error: Error) => {
      // The rest of the message quotes the statement.
      const [reason] = error.message.split("\n");
      throw new SluiceError("Database", `Cannot create the target's secret ${at + 1}: ${reason}`);
    });
  }
}

async function loadExtensions(
  connection: DuckDBConnection,
  { extensions }: DuckDbProfile,
  mayInstall: boolean,
): Promise<void> {
  if (extensions.length === 0) return;
  const found = await connection.runAndReadAll(
    "select unnest(list_append(aliases, extension_name)) from duckdb_extensions() where installed",
  );
  const installed = new Set(found.getRows().flat());
  for (const { name, repository } of extensions) {
    if (!installed.has(name)) {
      if (!mayInstall) {
        throw new SluiceError("Permission", `DuckDB may not install "${name}" in the sandbox`, {
          hint: "Install it once by running with -A",
        });
      }
      const source = repository &&
        (/^\w+$/.test(repository) ? repository : quoteString(repository));
      await connection.run(`install ${quoteString(name)}${source ? ` from ${source}` : ""}`);
    }
    await connection.run(`load ${quoteString(name)}`);
  }
}
