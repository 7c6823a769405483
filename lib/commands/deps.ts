import { installDependencies, type InstalledPackage } from "../packages/mod.ts";
import { type Invocation, loadSettings } from "../workspace/mod.ts";

/** Installs the project's packages. */
export async function deps(
  invocation: Invocation,
): Promise<{ success: boolean; result: InstalledPackage[] }> {
  const result = await installDependencies(loadSettings(invocation), invocation.signal);
  return { success: true, result };
}
