import { streamOutput } from "./output/stream.ts";
import type { ProcessOptions } from "./run_process.ts";
import { SERIES_VARIABLE, VERSION_FLAGS, versionText } from "./version_text.ts";

/** Runs this process's command line, and ends the process. `--version` loads nothing else. */
export async function launch(options: Omit<ProcessOptions, "isExecutable">): Promise<void> {
  if (Deno.args.length === 1 && VERSION_FLAGS.includes(Deno.args[0])) {
    const { state } = Deno.permissions.querySync({ name: "env", variable: SERIES_VARIABLE });
    const series = state === "granted" ? Deno.env.get(SERIES_VARIABLE) : undefined;
    streamOutput(Deno.stdout).write(versionText(series));
    return options.exit(0);
  }
  const { runProcess } = await import("./run_process.ts");
  options.exit(await runProcess(Deno.args, { ...options, isExecutable: Deno.build.standalone }));
}
