import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { run } from "./spark_server.ts";

/** A launcher on PATH may exist and still not run, as pyenv's do for a version that is not active. */
async function findPython(version: string): Promise<string> {
  const versions = join(Deno.env.get("PYENV_ROOT") ?? join(homedir(), ".pyenv"), "versions");
  const fromPyenv = Array.from(existsSync(versions) ? Deno.readDirSync(versions) : [])
    .filter(({ name }) => name.startsWith(`${version}.`))
    .map(({ name }) => join(versions, name, "bin", "python"));
  for (const candidate of [`python${version}`, ...fromPyenv]) {
    if (await run(candidate, ["-c", "import venv"]).then(() => true, () => false)) return candidate;
  }
  throw new Error(`These tests need Python ${version}, on PATH or from pyenv`);
}

/**
 * Returns the interpreter of an environment that holds exactly the packages in `pins`. It is made
 * once, in the user's cache folder.
 */
export async function pythonEnvironment(
  name: string,
  version: string,
  pins: string[],
  signal: AbortSignal,
): Promise<string> {
  const cache = join(Deno.env.get("XDG_CACHE_HOME") || join(homedir(), ".cache"), "sluice");
  const digest = createHash("sha256").update([version, ...pins].join()).digest("hex");
  const folder = join(cache, `${name}-${digest.slice(0, 12)}`);
  const python = join(folder, "bin", "python");
  // An environment cannot be moved into place, so a mark tells a whole one from an interrupted one.
  const mark = join(folder, "installed");
  if (existsSync(mark) && existsSync(python)) return python;
  await run(await findPython(version), ["-m", "venv", "--clear", folder], { signal });
  const options = ["--quiet", "--no-deps", "--no-compile", "--disable-pip-version-check"];
  await run(python, ["-m", "pip", "install", ...options, ...pins], { signal });
  await Deno.writeTextFile(mark, "");
  return python;
}
