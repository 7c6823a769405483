import { parseYamlOption } from "../config/mod.ts";
import { installDependencies, type InstalledPackage } from "../packages/mod.ts";
import type { Invocation } from "./invocation.ts";

/** Installs the project's packages. */
export async function deps(
  { flags, events, env, id, startedAt, signal }: Invocation,
): Promise<{ success: boolean; result: InstalledPackage[] }> {
  const cliVars = parseYamlOption("--vars", flags.vars);
  const settings = { flags, events, env, cliVars, invocationId: id, runStartedAt: startedAt };
  return { success: true, result: await installDependencies(settings, signal) };
}
