import { basename, join, resolve } from "node:path";
import type { RunContext } from "../../../adapters/mod.ts";
import { SluiceError } from "../../../errors/mod.ts";

/** The interpreters to try, in order, and the variable that named them, if one did. */
export interface Interpreters {
  commands: string[];
  variable?: string;
}

const IS_WINDOWS = Deno.build.os === "windows";

/** Says why a run needs Python whatever its database holds, if it does. */
export function reasonForPython(run: RunContext): string | undefined {
  const host = run.setting("SLUICE_DUCKDB") || "auto";
  if (host !== "auto" && host !== "python") {
    throw new SluiceError("Usage", `SLUICE_DUCKDB must be "auto" or "python", but is "${host}"`);
  }
  if (run.hasPythonModels) return "because this run has Python models";
  return host === "python" ? "because SLUICE_DUCKDB asks for it" : undefined;
}

/** Returns the user's Python. A relative path starts from `folder`. */
export function interpretersOf(run: RunContext, folder: string): Interpreters {
  const named = run.setting("SLUICE_PYTHON");
  if (named) {
    const command = basename(named) === named ? named : resolve(folder, named);
    return { commands: [command], variable: "SLUICE_PYTHON" };
  }
  const environment = run.setting("VIRTUAL_ENV");
  if (!environment) return { commands: IS_WINDOWS ? ["python", "py"] : ["python3", "python"] };
  const program = IS_WINDOWS ? join("Scripts", "python.exe") : join("bin", "python");
  return { commands: [resolve(folder, environment, program)], variable: "VIRTUAL_ENV" };
}

/** Returns the command that installs a package for an interpreter. */
export function installCommand(executable: string, name: string): string {
  return `${
    /^[\w/\\:.+-]+$/.test(executable) ? executable : `"${executable}"`
  } -m pip install ${name}`;
}

/** Returns the error for interpreters of which none exists. `reason` reads "because …". */
export function missingPython({ commands, variable }: Interpreters, reason: string): SluiceError {
  const where = variable ? `at "${commands[0]}", which ${variable} names` : "on the PATH";
  const activate = IS_WINDOWS ? ".venv\\Scripts\\activate" : ". .venv/bin/activate";
  const fix = `${IS_WINDOWS ? "py" : "python3"} -m venv .venv && ${activate} && pip install duckdb`;
  return new SluiceError("Runtime", `Sluice needs Python ${reason}, and there is none ${where}`, {
    hint: `${variable ? `Correct ${variable}, or unset it` : "Install Python 3"} and run: ${fix}`,
  });
}
