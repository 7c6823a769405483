/**
 * The `sluice` command.
 *
 * ```sh
 * deno run -A main.ts build
 * ```
 *
 * @module
 */

import { launch } from "./lib/cli/launch.ts";

/**
 * Tells whether Sluice's own deno.json is in force, and with it Deno's `worker-options`. Using that
 * feature when it is off ends the process, and Deno offers no way to ask.
 */
function hasOwnConfig(): boolean {
  try {
    return import.meta.resolve("@sluice/sluice/cli") === import.meta.url &&
      import.meta.url.startsWith("file:") && !import.meta.url.includes("/node_modules/");
  } catch {
    return false;
  }
}

if (import.meta.main) {
  await launch({ hasWorkerOptions: Deno.build.standalone || hasOwnConfig(), exit: Deno.exit });
}
