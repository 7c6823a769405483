import { streamOutput } from "./output/stream.ts";
import type { ProcessOptions } from "./run_process.ts";
import { VERSION_FLAGS, versionText } from "./version_text.ts";

/** Runs this process's command line, and ends the process. `--version` loads nothing else. */
export async function launch(options: Omit<ProcessOptions, "isExecutable">): Promise<void> {
  if (Deno.args.length === 1 && VERSION_FLAGS.includes(Deno.args[0])) {
    streamOutput(Deno.stdout).write(versionText());
    return options.exit(0);
  }
  const { runProcess } = await import("./run_process.ts");
  options.exit(await runProcess(Deno.args, { ...options, isExecutable: Deno.build.standalone }));
}
