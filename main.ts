/**
 * The `sluice` command.
 *
 * ```sh
 * deno run -A main.ts build
 * ```
 *
 * @module
 */

import { streamOutput } from "./lib/cli/output/stream.ts";
import { VERSION_FLAGS, versionText } from "./lib/cli/version_text.ts";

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
  if (Deno.args.length === 1 && VERSION_FLAGS.includes(Deno.args[0])) {
    streamOutput(Deno.stdout).write(versionText());
  } else {
    const { runProcess } = await import("./lib/cli/run_process.ts");
    const isExecutable = Deno.build.standalone;
    const hasWorkerOptions = isExecutable || hasOwnConfig();
    Deno.exit(await runProcess(Deno.args, { isExecutable, hasWorkerOptions, exit: Deno.exit }));
  }
}
