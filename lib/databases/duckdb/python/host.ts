import type { RunContext } from "../../../adapters/mod.ts";
import { SluiceError } from "../../../errors/mod.ts";
import { isGranted, missingGrants } from "../../../permissions/mod.ts";
import type { DuckDbHost } from "../connection.ts";
import { withAttempts } from "../errors.ts";

import type { DuckDbProfile } from "../profile.ts";
import { PythonConnection } from "./connection.ts";
import { installCommand, interpretersOf, missingPython } from "./interpreter.ts";
import { PythonProcess } from "./python_process.ts";

/** The newest format that the embedded DuckDB reads. Up to that version, the default is older. */
const EMBEDDED_STORAGE = { major: 1, minor: 5 };

/** Opens the database in the user's Python. `reason` reads "because …". */
export async function openInPython(
  profile: DuckDbProfile,
  options: Record<string, string>,
  run: RunContext,
  reason: string,
): Promise<DuckDbHost> {
  const variables = run.hasPythonModels ? run.fileVariables() : {};
  const python = startPython(profile.folder, run, reason);
  try {
    await python.ready;
    const modulePaths = run.hasPythonModels ? profile.modulePaths : [];
    const { executable, version } = await python.ask("start", { modulePaths, variables });
    if (version === null) {
      throw new SluiceError(
        "Runtime",
        `Sluice needs Python's duckdb module ${reason}, and ${executable} has none`,
        { hint: `Run: ${installCommand(executable, "duckdb")}` },
      );
    }
    run.note(`Using DuckDB ${version} in ${executable}, ${reason}`);
    const request = {
      location: profile.main.location,
      options: { ...storageOptions(version), ...options },
    };
    await withAttempts(
      profile.connectAttempts,
      profile.retryable,
      () => python.ask("open", request),
    );
    let sessions = 0;
    return {
      async connect(settings): Promise<PythonConnection> {
        const session = ++sessions;
        await python.ask("connect", { session, settings: settings.statements });
        return new PythonConnection(python, executable, session, settings);
      },
      close: () => python.close(),
    };
  } catch (error) {
    await python.close();
    throw error;
  }
}

function storageOptions(version: string): Record<string, string> {
  const [major, minor] = version.split(".").map(Number);
  const isNewer = (major - EMBEDDED_STORAGE.major || minor - EMBEDDED_STORAGE.minor) > 0;
  const storage_compatibility_version = `v${EMBEDDED_STORAGE.major}.${EMBEDDED_STORAGE.minor}.0`;
  return isNewer ? { storage_compatibility_version } : {};
}

function startPython(cwd: string, run: RunContext, reason: string): PythonProcess {
  const interpreters = interpretersOf(run, cwd);
  const granted = interpreters.commands.filter((command) => isGranted("run", command));
  if (granted.length === 0) {
    throw missingGrants({ run: interpreters.commands.slice(0, 1) }, `to run Python, ${reason}`);
  }
  for (const command of granted) {
    try {
      return new PythonProcess(command, { cwd, env: run.variables(), print: run.print });
    } catch (error) {
      if (!(error instanceof Deno.errors.NotFound)) throw error;
    }
  }
  throw missingPython(interpreters, reason);
}
