import { type Confinement, type Driver, quoteString, type RunContext } from "../../adapters/mod.ts";
import { SluiceError } from "../../errors/mod.ts";
import { checkLogging, confinedOptions, confinementOf, confiningSql } from "./confinement.ts";
import type { DuckDbConnection, DuckDbHost } from "./connection.ts";
import { duckDbError, isFromNewerDuckDb, withAttempts } from "./errors.ts";
import type { DuckDbProfile } from "./profile.ts";
import { reasonForPython } from "./python/interpreter.ts";

type OpenHost = (profile: DuckDbProfile, options: Record<string, string>) => Promise<DuckDbHost>;

/** The settings that belong to a connection, and that DuckDB lets change after it is locked. */
const UNLOCKED_SETTING = /^(search_path|schema)$/i;

const setSql = (settings: [string, string][], scope = "") =>
  settings.map(([name, value]) => `set ${scope}${name} = ${quoteString(value)}`);

/** Opens the database of a target, within `grants` if there are any. */
export function openDuckDb(
  profile: DuckDbProfile,
  grants?: Confinement,
  run?: RunContext,
): Promise<Driver> {
  return openInEitherHost(profile, grants, run).catch(rethrow);
}

async function openInEitherHost(
  profile: DuckDbProfile,
  grants?: Confinement,
  run?: RunContext,
): Promise<Driver> {
  let reason = run && reasonForPython(run);
  if (!run || !reason) {
    try {
      return await openIn((await import("./embedded/host.ts")).openEmbedded, profile, grants);
    } catch (error) {
      if (!run || !isFromNewerDuckDb(error)) throw error;
      reason = "because a newer DuckDB wrote the database";
    }
  }
  const { openInPython } = await import("./python/host.ts");
  const open: OpenHost = (profile, options) => openInPython(profile, options, run, reason);
  // Confining DuckDB would hold back nothing that a model can do, and keep it from reading frames.
  return await openIn(open, profile, run.hasPythonModels ? undefined : grants, run.hasPythonModels);
}

async function openIn(
  open: OpenHost,
  profile: DuckDbProfile,
  grants?: Confinement,
  runsModels?: boolean,
): Promise<Driver> {
  const confinement = confinementOf(profile, grants);
  const { perConnection = [], locked = [] } = Object.groupBy(
    Object.entries(profile.settings),
    ([name]) => !confinement || UNLOCKED_SETTING.test(name) ? "perConnection" : "locked",
  );
  const host = await open(profile, {
    ...profile.configOptions,
    ...confinement && confinedOptions(profile, confinement),
  });
  const { queryAttempts, retryable } = profile;
  try {
    const setup = await host.connect({ queryAttempts: 1, retryable, statements: [] });
    try {
      await loadExtensions(setup, profile, !confinement);
      // What the profile asks for comes after the confinement, since a project may hold a profile.
      await runAll(setup, confinement ? confiningSql(confinement) : []);
      await createSecrets(setup, profile.secrets);
      await withAttempts(
        profile.connectAttempts,
        retryable,
        () => runAll(setup, profile.attachments.map(({ sql }) => sql)),
      );
      await runAll(setup, setSql(locked, "global "));
      if (confinement) await setup.run("set lock_configuration = true");
    } finally {
      await setup.close();
    }
  } catch (error) {
    await host.close();
    throw error;
  }

  const screen = confinement && ((sql: string) => checkLogging(confinement, sql));
  const settings = {
    queryAttempts,
    retryable,
    statements: setSql(perConnection),
    screen,
    runsModels,
  };
  return {
    transactions: profile.transactions ? "explicit" : "none",
    connect: () => host.connect(settings).catch(rethrow),
    close: () => host.close(),
  };
}

function rethrow(error: unknown): never {
  throw duckDbError(error);
}

async function runAll(connection: DuckDbConnection, statements: string[]): Promise<void> {
  for (const sql of statements) await connection.run(sql);
}

async function createSecrets(connection: DuckDbConnection, statements: string[]): Promise<void> {
  for (const [at, sql] of statements.entries()) {
    await connection.run(sql).catch((error: Error) => {
      // The rest of the message quotes the statement.
      const [reason] = error.message.split("\n");
      throw new SluiceError("Database", `Cannot create the target's secret ${at + 1}: ${reason}`);
    });
  }
}

async function loadExtensions(
  connection: DuckDbConnection,
  { extensions }: DuckDbProfile,
  mayInstall: boolean,
): Promise<void> {
  if (extensions.length === 0) return;
  const found = await connection.run(
    "select unnest(list_append(aliases, extension_name)) from duckdb_extensions() where installed",
    { keepRows: Infinity },
  );
  const installed = new Set(found.rows.flat());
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
