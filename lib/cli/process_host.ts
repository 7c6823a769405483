import { grantedEnv } from "./granted_env.ts";
import type { Host } from "./host.ts";
import { streamOutput } from "./output/stream.ts";

/** Returns this process's folder, variables and streams. */
export function processHost(): Host {
  return {
    cwd: Deno.cwd(),
    env: grantedEnv(),
    stdout: streamOutput(Deno.stdout),
    stderr: streamOutput(Deno.stderr),
  };
}
