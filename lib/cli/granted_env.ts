import { type Env, fixedEnv, processEnv } from "../files/mod.ts";
import { covers, type Grants, isGranted, missingGrants } from "../permissions/mod.ts";

/** The variables of a sandbox. */
export interface SandboxVariables {
  /** What a project may read by name. Drivers and terminals are allowed a few more. */
  visible: Grants;
  /** Every variable that the sandbox holds, since Deno lists them only when all are granted. */
  listed: Record<string, string>;
}

/** Returns the process's variables, where reading an ungranted one names the flag for it. */
export function grantedEnv(sandbox?: SandboxVariables): Env {
  const env = processEnv();
  const listable = isGranted("env") ? env : fixedEnv(sandbox?.listed ?? {});
  return {
    get(name: string): string | undefined {
      // No variable has such a name, so there is nothing to grant.
      if (/^$|[=\0]/.test(name)) return undefined;
      if (isGranted("env", name) && (!sandbox || covers(sandbox.visible, "env", name))) {
        return env.get(name);
      }
      throw missingGrants({ env: [name] }, `to read the environment variable "${name}"`);
    },
    withPrefix: listable.withPrefix,
  };
}
